// The code of --small on simulated chips, exchanging packs with the command, and what it takes of their flash and stack.
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../helpers/arbitrary.js';
import { hexOf, valuesOf } from '../helpers/convert.js';
import { scratch } from '../helpers/tools.js';
import { footprints, THERMOSTAT } from './footprints.js';
import { isMissing, packOf, schemaFor } from './harness.js';
import { AVR, CORTEX_M0, useSmallDriver, valuesOfPack } from './small-harness.js';
import { HINTED, hintedBytes, packOfText, SETTINGS } from './types.js';
import { MISFITS, NEWER, newerText, OLD, OLD_TEXT } from './versions.js';

describe.each([
  { ...AVR, chip: 'ATmega328P', budget: 4500 },
  { ...CORTEX_M0, chip: 'Cortex-M0', budget: 3000 },
])('$name', (device) => {
  describe.skipIf(isMissing(device))('the small mode', () => {
    const run = useSmallDriver(device, [THERMOSTAT, SETTINGS, HINTED, NEWER]);

    it.each([THERMOSTAT, SETTINGS, HINTED])('loads, prints, assigns and saves $name', (type) => {
      const pack = type === HINTED ? packOf(hintedBytes(seededRandom(7)), schemaFor(type)) : packOfText(type);
      const text = valuesOfPack(pack);
      const lines = text.split('\n').map((line) => ['assign', line]);
      const steps = [...lines, ['print'], ['load', pack], ['save'], ['print'], ['load', pack.subarray(0, -1)]];
      const results = run(type, steps);
      expect(results.map(({ status }) => status)).toEqual([...Array(steps.length - 1).fill('OK'), 'CUT_SHORT']);
      const [assigned, loaded, saved, printed] = results.slice(lines.length);
      expect([`${assigned.output}`, hexOf(saved.output), `${printed.output}`]).toEqual([text, hexOf(pack), text]);
      if (type !== THERMOSTAT) return;
      const most = Math.max(...results.slice(0, lines.length).map(({ stack }) => stack));
      console.log(
        `${device.chip} stack: save ${saved.stack}, load ${loaded.stack}, print ${printed.stack}, assign ${most}`,
      );
      for (const { stack } of [saved, loaded]) expect(stack).toSatisfy((bytes) => bytes > 40 && bytes < 256);
    });

    it('loads an older version', () => {
      const packs = [['', ''], ...MISFITS.slice(0, 4)].map((edit) => packOfText(OLD, OLD_TEXT.replace(...edit)));
      const results = run(NEWER, [...packs.map((pack) => ['load', pack]), ['save']]);
      expect(results.map(({ status }) => status)).toEqual(['OK', 'RANGE', 'RANGE', 'RANGE', 'RANGE', 'OK']);
      expect(valuesOf(results.at(-1).output)).toBe(newerText(0));
    });

    it(`saves and loads in ${device.budget} bytes of flash, and keeps nothing in RAM`, () => {
      const sizes = footprints(device.chip, scratch());
      expect(sizes['save and load'].flash).toSatisfy((bytes) => bytes > 1000 && bytes <= device.budget);
      expect(Object.values(sizes).map(({ ram }) => ram)).toEqual([0, 0, 0]);
    });
  });
});
