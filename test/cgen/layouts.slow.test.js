// Random structs, with bit-fields, packing and anonymous members, as each compiler lays them out.
import { describe, expect, it } from 'vitest';
import { randomStructs } from '../c/random-structs.js';
import { lifelikeBytes, runs, seededRandom } from '../helpers/arbitrary.js';
import { toText } from '../helpers/convert.js';
import { LIVE } from '../helpers/tools.js';
import { isMissing, outputOf, packOf, schemaFor, TOOLCHAINS, useDriver } from './harness.js';

function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error.code !== 'value-range') throw error;
    return undefined;
  }
}

describe.each(TOOLCHAINS)('$name', (toolchain) => {
  const { seed, numRuns: count } = runs(LIVE ? 60 : 12);
  const { header, cases } = randomStructs({
    target: toolchain.target,
    seed,
    count,
    rare: toolchain.compiler !== 'clang',
  });
  // The structs themselves draw warnings, which a system header may.
  const source = `#pragma once\n#pragma GCC system_header\n${header}`;
  const types = cases
    .filter(({ declaration }) => !/: (6[5-9]|[7-9]\d|1\d\d)\b/.test(declaration))
    .map(({ name }) => ({ name, type: name, source, header: 'random.h' }));

  describe.skipIf(isMissing(toolchain))('generated code', () => {
    const run = useDriver(toolchain, types, { generatedFor: toolchain, flags: ['-std=c11'] });

    it('writes the same pack as the command does from the same bytes, whatever is in the padding', () => {
      const random = seededRandom(seed);
      const records = types.flatMap((type) => {
        const schema = schemaFor(type, toolchain);
        return Array.from({ length: 4 }, () => {
          const input = lifelikeBytes(schema.schema.roots[0].size, random);
          return { type, input, from: 'memory', to: 'pack', pack: attempt(() => packOf(input, schema)) };
        });
      });
      const outcome = ({ status, output }) => (status === 'OK' ? output.toString('hex') : status);
      expect(run(records).map(outcome)).toEqual(records.map(({ pack }) => pack?.toString('hex') ?? 'RANGE'));

      const sound = records.filter(({ pack }) => pack !== undefined);
      const texts = run(sound.map((record) => ({ ...record, to: 'text' }))).map((result) => `${outputOf(result)}`);
      expect(texts).toEqual(sound.map(({ pack }) => toText(pack)));

      // Noise can also be a bool that is neither true nor false.
      const readable = sound
        .map((record, i) => ({ ...record, input: texts[i], from: 'text' }))
        .filter(({ input }) => !/: bool/.test(input));
      expect(readable.length).toBeGreaterThan(count / 2);
      expect(run(readable).map(outcome)).toEqual(readable.map(({ pack }) => pack.toString('hex')));
    });
  });
});
