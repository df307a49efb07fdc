// Random structs, with bit-fields, packing and anonymous members, as each compiler lays them out.
import { describe, expect, it } from 'vitest';
import { generateC } from '../../src/cgen/generate.js';
import { randomStructs } from '../c/random-structs.js';
import { lifelikeBytes, runs, seededRandom } from '../helpers/arbitrary.js';
import { hexOf, toText } from '../helpers/convert.js';
import { LIVE } from '../helpers/tools.js';
import { isMissing, outputOf, packOf, SANITIZED, schemaFor, TOOLCHAINS, useDriver } from './harness.js';
import { HOST, useSmallDriver, valuesOfPack } from './small-harness.js';

function attempt(action, code = 'value-range') {
  try {
    return action();
  } catch (error) {
    if (error.code !== code) throw error;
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

describe.skipIf(isMissing(HOST))('the small mode', () => {
  const { seed, numRuns: count } = runs(LIVE ? 120 : 30);
  const { header, cases } = randomStructs({ target: SANITIZED.target, seed, count, rare: false });
  const source = `#pragma once\n#pragma GCC system_header\n${header}`;
  const options = { include: 'random.h', isSmall: true, warn: () => {} };
  const types = cases
    .map(({ name }) => ({ name, type: name, source, header: 'random.h' }))
    .filter((type) => attempt(() => generateC(schemaFor(type).schema, options), 'unsupported'));
  const run = useSmallDriver(HOST, types);

  it('saves and prints as the command does, whatever is in the padding', () => {
    expect(types.length).toBeGreaterThan(count / 3);
    const random = seededRandom(seed);
    for (const type of types) {
      const schema = schemaFor(type);
      const record = lifelikeBytes(schema.schema.roots[0].size, random);
      const pack = packOf(record, schema);
      const [, saved, printed] = run(type, [['set', record], ['save'], ['print']]);
      expect([hexOf(saved.output), `${printed.output}`]).toEqual([hexOf(pack), valuesOfPack(pack)]);
    }
  });
});
