// The code of --small against the command, under the sanitizers.
import { describe, expect, it } from 'vitest';
import { lifelikeBytes, mutateBytes, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, hexOf, toText } from '../helpers/convert.js';
import { packHeader, unpack } from '../helpers/packs.js';
import { LIVE } from '../helpers/tools.js';
import { isMissing, packOf, schemaFor } from './harness.js';
import { HOST, splitPack, useSmallDriver, valuesOfPack, valuesOfPacks } from './small-harness.js';
import { HINTED_LINES, TYPED_LINES } from './typed-lines.js';
import { FLOATS, HINTED, hintedBytes, packOfText, SETTINGS } from './types.js';

const assigns = (text) => text.split('\n').map((line) => ['assign', line]);

describe.skipIf(isMissing(HOST))('the small mode', () => {
  const run = useSmallDriver(HOST, [SETTINGS, HINTED, FLOATS]);
  const pack = packOfText(SETTINGS);
  const loadAll = (packs) =>
    run(
      SETTINGS,
      packs.map((each) => ['load', each]),
    ).map(({ status }) => status);

  /** What each line comes to, after `start` is loaded: its status, or the printed lines that it changed. */
  function effectsOf(type, start, lines) {
    const results = run(
      type,
      lines.flatMap((line) => [['load', start], ['assign', line], ['print']]),
    );
    const before = valuesOfPack(start).split('\n');
    return lines.map((_, i) => {
      const [, { status }, { output }] = results.slice(i * 3);
      return status === 'OK'
        ? `${output}`
            .split('\n')
            .filter((line) => !before.includes(line))
            .join('; ')
        : status;
    });
  }

  it('loads, saves, prints and assigns every kind of value as the command does', () => {
    const loaded = run(SETTINGS, [['load', pack], ['save'], ['print']]);
    expect(loaded.map(({ status, output }) => status + hexOf(output))).toEqual([
      'OK',
      `OK${hexOf(pack)}`,
      `OK${hexOf(SETTINGS.text)}`,
    ]);
    const assigned = run(SETTINGS, [...assigns(SETTINGS.text), ['save']]);
    expect(new Set(assigned.map(({ status }) => status))).toEqual(new Set(['OK']));
    expect(hexOf(assigned.at(-1).output)).toBe(hexOf(pack));
  });

  it.each([SETTINGS, HINTED, FLOATS])(
    'gives the pack and the text of the command for random bytes of $name',
    (type) => {
      const { seed, numRuns } = runs(60);
      const [random, schema] = [seededRandom(seed), schemaFor(type)];
      const { size } = schema.schema.roots[0];
      const records = Array.from({ length: numRuns }, (_, i) =>
        type === HINTED
          ? hintedBytes(random)
          : i % 2
            ? lifelikeBytes(size, random)
            : Buffer.alloc(size).map(() => random(256)),
      );
      const packs = splitPack(packOf(Buffer.concat(records), schema));
      const results = run(
        type,
        records.flatMap((record) => [['set', record], ['save'], ['print']]),
      );
      expect(results.filter((_, i) => i % 3 === 1).map(({ output }) => hexOf(output))).toEqual(packs.map(hexOf));
      const texts = valuesOfPacks(packs);
      expect(results.filter((_, i) => i % 3 === 2).map(({ output }) => `${output}`)).toEqual(texts);

      // Noise can also be a bool that is neither true nor false, which is refused.
      if (type === SETTINGS) return;
      const { members } = schema.schema.roots[0];
      // A line may not take the last NUL of a string.
      const ends = members
        .filter(({ name }) => name === 'env' || name === 'code')
        .map(({ offset, type: own }) => offset + own.size - 1);
      const kept = [...records.keys()].filter((i) => ends.every((at) => records[i][at] === 0));
      expect(kept.length).toBeGreaterThan(numRuns / 3);
      const steps = kept.flatMap((i) => [
        ['load', packs[i]],
        ['save'],
        ['set', Buffer.alloc(size)],
        ...assigns(texts[i]),
        ['save'],
      ]);
      const again = run(type, steps);
      expect(steps.filter((_, i) => again[i].status !== 'OK')).toEqual([]);
      expect(valuesOfPacks(again.filter((_, i) => steps[i][0] === 'save').map(({ output }) => output))).toEqual(
        kept.flatMap((i) => [texts[i], texts[i]]),
      );
    },
  );

  it('rounds decimals as the command does', () => {
    const random = seededRandom(3);
    const digits = () => Array.from({ length: 1 + random(55) }, () => random(10)).join('');
    const list = (length, most) =>
      Array.from({ length }, () => `${'-+'[random(2)]}${1 + random(9)}.${digits()}e${random(2 * most) - most - 6}`);
    const ties = ['16777217', '16777219', '0x1.000001p0', '0x1.0000010000001p0', '7.1e-46', '3.4028235677973366e38'];
    const text = `[floats]\nf = [${[...ties, ...list(58, 38)]}]\nd = [9007199254740993, 2.4703282292062328e-324, ${list(62, 308)}]`;
    const schema = schemaFor(FLOATS);
    expect(hexOf(run(FLOATS, [...assigns(text), ['get']]).at(-1).output)).toBe(
      hexOf(fromText(text, schema, { warnings: [] })),
    );
    const ends = [
      'f[0] = 3.5e38',
      'f[0] = 7e-46',
      'd[0] = 1.8e308',
      'd[0] = 1e99999',
      `d[0] = ${'9'.repeat(64)}e-99999`,
      'f[0] = 0x1p-9999',
    ];
    expect(effectsOf(FLOATS, packOf(Buffer.alloc(768), schema), [...ends, `d[0] = ${'9'.repeat(65)}`])).toEqual([
      ...ends.map(() => 'RANGE'),
      'LIMIT',
    ]);
  });

  it('takes the lines that people type, and refuses the others with the struct untouched', () => {
    const effects = effectsOf(
      SETTINGS,
      pack,
      TYPED_LINES.map(([line]) => line),
    );
    expect(TYPED_LINES.map(([line], i) => [line, effects[i]])).toEqual(TYPED_LINES);
  });

  it('assigns under the hints', () => {
    const schema = schemaFor(HINTED);
    const zeros = valuesOfPack(packOf(Buffer.alloc(schema.schema.roots[0].size), schema));
    const start = packOfText(
      HINTED,
      zeros.replace('env = []', 'env = ["ab", "c"]').replace(/size = .*/, 'size = 1 like " 000\\0 "'),
    );
    const effects = effectsOf(
      HINTED,
      start,
      HINTED_LINES.map(([line]) => line),
    );
    expect(HINTED_LINES.map(([line], i) => [line, effects[i]])).toEqual(HINTED_LINES);
  });

  it('notices a write that was torn at any byte, over erased flash, zeros or an older pack', () => {
    const older = packOfText(
      SETTINGS,
      SETTINGS.text.replace('baud = 4294967295', 'baud = 9600').replace('"ok"', '"no"'),
    );
    const torn = [Buffer.alloc(pack.length, 0xff), Buffer.alloc(pack.length), older].flatMap((under) =>
      [...pack.keys()].map((at) => Buffer.concat([pack.subarray(0, at), under.subarray(at)])),
    );
    const broken = torn.filter((bytes) => !bytes.equals(pack) && !bytes.equals(older));
    expect(broken.length).toBeGreaterThan(2 * pack.length);
    expect(new Set(loadAll(broken))).toEqual(new Set(['DAMAGED', 'CUT_SHORT']));
    expect(loadAll([...pack.keys()].map((at) => pack.subarray(0, at)))).toEqual([
      'EMPTY',
      ...Array(pack.length - 1).fill('CUT_SHORT'),
    ]);
    expect(
      new Set(loadAll([...pack.keys()].map((at) => pack.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte))))),
    ).toEqual(new Set(['DAMAGED']));
  });

  it('tells what is wrong with a sound pack, and passes over what follows one', () => {
    const [[schema, record, end], repack] = unpack(pack);
    const withSchema = (old, text) => repack([Buffer.from(`${schema}`.replace(old, text)), record, end]);
    const withLine = (old, line) => packOfText(SETTINGS, SETTINGS.text.replace(old, line));
    const cases = [
      [Buffer.concat([pack, Buffer.alloc(100, 0xff)]), 'OK'],
      [withSchema('baud: uint32_t', 'baud: uint32_t hex unit=Bd'), 'OK'],
      [withSchema(' flags=right', ''), 'OK'],
      [withSchema('baud: uint32_t', 'baud: uint32_t scale=100'), 'SCHEMA'],
      [withSchema('baud', 'rate'), 'SCHEMA'],
      [withSchema('MODE_HEAT = 5', 'MODE_HEAT = 6'), 'SCHEMA'],
      [Buffer.concat([packHeader(3), pack.subarray(16)]), 'VERSION'],
      [repack([schema, end]), 'RECORDS'],
      [repack([schema, record, record, end]), 'RECORDS'],
      [repack([schema, record.subarray(0, -1), end]), 'GRAPH'],
      [withLine('enabled = true', 'enabled = 2'), 'RANGE'],
      [withLine('last = MODE_HEAT', 'last = 8'), 'RANGE'],
      [Buffer.from(toText(pack)), 'DAMAGED'],
    ];
    expect(loadAll(cases.map(([bytes]) => bytes))).toEqual(cases.map(([, status]) => status));
    expect(run(SETTINGS, [['save', 'x']])[0].status).toBe('LIMIT');
  });

  describe.each([SETTINGS, HINTED])('with $name mutated', (type) => {
    const { seed, numRuns } = runs(LIVE ? 10_000 : 600);
    const start = type === SETTINGS ? pack : packOf(hintedBytes(seededRandom(5)), schemaFor(HINTED));

    it('loads only the packs that the command reads, and to the same values', () => {
      const random = seededRandom(seed);
      const [[schema, record, end], repack] = unpack(start);
      const packs = Array.from({ length: numRuns }, (_, i) =>
        repack(i % 5 ? [schema, mutateBytes(record, random), end] : [mutateBytes(schema, random), record, end]),
      );
      const results = run(
        type,
        packs.flatMap((each) => [['load', each], ['print']]),
      );
      // A union with no selector is printed as its fullest member, whichever one was loaded.
      const lines = (text) => text.replace(/^(word|bytes|(u|turn)\.\S+) = .*\n/gm, '');
      const loaded = packs.flatMap((each, i) =>
        i % 5 && results[i * 2].status === 'OK' ? { each, text: `${results[i * 2 + 1].output}` } : [],
      );
      expect(loaded.length).toBeGreaterThan(numRuns / 20);
      const expected = valuesOfPacks(loaded.map(({ each }) => each));
      expect(loaded.map(({ text }) => lines(text))).toEqual(expected.map(lines));
    });

    it('assigns only the lines that the command reads, and to the same values', () => {
      const random = seededRandom(seed);
      const [text, dump] = [valuesOfPack(start), toText(start, undefined, { warnings: [] })];
      const known = text.split('\n').filter((line) => line.includes(' = '));
      const lines = Array.from(
        { length: numRuns },
        () => mutateText(`${known[random(known.length)]}\n`, random).split('\n')[0],
      );
      const results = run(
        type,
        lines.flatMap((line) => [['load', start], ['assign', line], ['print']]),
      );
      const compared = lines.flatMap((line, i) => {
        const old = known.find((each) => line.startsWith(each.slice(0, each.indexOf('=') + 1)));
        // These change what other lines mean, or keep the form of what was there.
        const isApart =
          /^(kind|side|turn|n|lengths|code|few|second|number|size|inode|rows|used|text|blob|coded|spelled)\b|\0/.test(
            line,
          );
        if (results[i * 3 + 1].status !== 'OK' || old === undefined || isApart) return [];
        return { edited: text.replace(`\n${old}\n`, () => `\n${line}\n`), printed: `${results[i * 3 + 2].output}` };
      });
      expect(compared.length).toBeGreaterThan(numRuns / 20);
      const edits = dump.replace(text, () => compared.map(({ edited }) => edited).join(''));
      const expected = valuesOfPack(fromText(edits, undefined, { warnings: [] })).split(/(?<=\n\n)/);
      expect(compared.map(({ printed }) => printed)).toEqual(expected);
    });
  });
});
