import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, outcomeOf, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, listBlocks, listSchema, TARGET, webBlocks, webSchema } from '../helpers/graphs.js';
import { lacks, scratch } from '../helpers/tools.js';

describe('any graph', () => {
  const schema = webSchema();
  const forAnyGraph = (count, check) =>
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), (size, seed) => {
        const random = seededRandom(seed);
        check(webBlocks(random, size), random);
      }),
      runs(count),
    );

  it('returns byte for byte as an image, by both routes', () =>
    forAnyGraph(100, (blocks, random) => {
      const image = layOut(blocks, random);
      const text = toText(image, schema, { base: BASE });
      expect(toText(image, schema, { base: BASE, isPlain: true })).toBe(text);
      for (const isPlain of [false, true]) expect(fromText(text, undefined, { isPlain }).equals(image)).toBe(true);
    }));

  it('gives the same values and the same pack at any addresses', () =>
    forAnyGraph(100, (blocks, random) => {
      const [here, there] = [BASE, 0x4000].map((base) => {
        const image = layOut(blocks, random, base);
        const pack = fromText(toText(image, schema, { base }), undefined, { kind: 'pack', warnings: [] });
        return { values: valuesOf(image, schema, { base }), pack };
      });
      expect(there).toEqual(here);
      expect(valuesOf(here.pack)).toBe(here.values);
      expect(fromText(toText(here.pack))).toEqual(here.pack);
      expect(fromText(here.values, schema, { kind: 'pack' })).toEqual(here.pack);
    }));

  it('gives the same bytes or the same error by both routes when its dump is edited', () =>
    forAnyGraph(60, (blocks, random) => {
      const image = toText(layOut(blocks, random), schema, { base: BASE });
      const pack = toText(fromText(image, undefined, { kind: 'pack', warnings: [] }));
      for (const text of [image, pack, image, pack]) {
        const edited = mutateText(text, random, text.indexOf('\n['));
        expect(outcomeOf(edited)).toEqual(outcomeOf(edited, { isPlain: true }));
      }
    }));
});

describe.skipIf(lacks('git'))('in a list of 10,000 nodes, one edit', () => {
  const random = seededRandom(7);
  const singly = listSchema();
  const doubly = schemaOf('struct node { int value; struct node *next, *prev; };', { target: TARGET });
  const doublyBlocks = (values) =>
    listBlocks(values).map((node, i, nodes) => (node.push(i && { to: nodes[i - 1] }), node));

  function changedLines(before, after) {
    const cwd = scratch({ before, after });
    const { stdout } = spawnSync('git', ['diff', '--no-index', '--numstat', 'before', 'after'], { cwd });
    const [added, removed] = `${stdout}`.split('\t').map(Number);
    return added + removed;
  }

  it.each([
    ['distinct values', 10, (i) => i * 7, singly, listBlocks],
    ['distinct values, linked both ways', 10, (i) => i * 7, doubly, doublyBlocks],
    ['random digits', 80, () => random(10), singly, listBlocks],
    ['random digits, linked both ways', 80, () => random(10), doubly, doublyBlocks],
    ['four digits at random', 80, () => random(4), singly, listBlocks],
    // Bits need a context of 19 nodes. An edit renames those, at 4 lines each, and a few look-alikes too.
    ['random bits', 4 * (19 + 10) + 6, () => random(2), singly, listBlocks],
    ['three digits at random', 80, () => random(3), singly, listBlocks],
    ['five digits at random', 80, () => random(5), singly, listBlocks],
    ['the digits in turn', 80, (i) => i % 10, singly, listBlocks],
    ['sorted digits', 80, (i) => Math.floor(i / 1000), singly, listBlocks],
    ['one digit', 80, () => 3, singly, listBlocks],
  ])('with %s changes at most %d lines', (_name, most, valueAt, schema, blocksOf) => {
    const values = Array.from({ length: 10_000 }, (_, i) => valueAt(i));
    const dump = (list) => valuesOf(layOut(blocksOf(list)), schema, { base: BASE });
    const before = dump(values);
    for (const at of [0, 3, 4567, 9999]) {
      const other = most < 80 ? -5 : (values[at] + 4) % 10;
      for (const edited of [values.toSpliced(at, 0, other), values.toSpliced(at, 1), values.with(at, other)]) {
        const changed = changedLines(before, dump(edited));
        expect(changed).toBeGreaterThan(0);
        expect(changed, `at ${at}, length ${edited.length}`).toBeLessThanOrEqual(most);
      }
    }
  });
});
