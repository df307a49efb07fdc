import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, TARGET, webBlocks, webSchema } from '../helpers/graphs.js';
import { merge, packOf, set } from './helpers.js';

const SOURCE = `struct node { int id, a, b; char *name; struct node *next; };
  struct list { struct node *head, *best; };`;
const [keyed, unkeyed] = [['node.id key'], []].map((hints) =>
  schemaOf(SOURCE, { type: 'list', target: TARGET, hints }),
);

/** A node is written as the digits of its id, a and b, then its name; `*` marks the best. */
function listOf(spec, schema) {
  const nodes = spec.split(' ').filter(Boolean);
  const reference = (index) => (nodes[index] === undefined ? 'null' : `@n${index}`);
  const sections = nodes.map((node, index) => {
    const [, id, a = 0, b = 0, name] = /^(\d)(\d)?(\d)?([a-z]*)/.exec(node);
    return `[node @n${index}];id=${id};a=${a};b=${b};name=${name ? `"${name}"` : 'null'};next=${reference(index + 1)}`;
  });
  const best = reference(nodes.findIndex((node) => node.endsWith('*')));
  return packOf([`[list];head=${reference(0)};best=${best}`, ...sections].join(';'), schema);
}

function expectMerge(schema, versions, expected, prefer) {
  const [base, ours, theirs] = versions.split('|').map((spec) => listOf(spec, schema));
  const wanted = expected === 'conflict' ? undefined : valuesOf(listOf(expected, schema));
  const textOf = ({ bytes }) => bytes && valuesOf(bytes);
  expect(textOf(merge([base, ours, theirs], undefined, { prefer }))).toBe(wanted);
  if (prefer === undefined) expect(textOf(merge([base, theirs, ours]))).toBe(wanted);
}

describe.each([
  ['with', keyed],
  ['without', unkeyed],
])('a list in a pack, %s a key', (_, schema) => {
  it.each([
    ['members of one node', '1 2 3|1 21 3|1 202 3', '1 212 3'],
    ['an insertion after a node that is edited', '1 2 3|1 2 7 3|1 21 3', '1 21 7 3'],
    ['insertions in two places', '1 2 3|1 7 2 3|1 2 3 8', '1 7 2 3 8'],
    ['the same insertion', '1 2 3|1 7 2 3|1 7 2 31', '1 7 2 31'],
    ['two insertions in one place', '1 2|1 7 2|1 8 2', 'conflict'],
    ['a removal and an edit of another', '1 2 3|1 3|1 2 31', '1 31'],
    ['a removal and an edit of the same', '1 2 3|1 3|1 21 3', 'conflict'],
    ['a removal and an edit of its string', '1 2x 3|1 3|1 2y 3', 'conflict'],
    ['a removal and a new pointer to it', '1 2 3|1 3|1 2* 3', 'conflict'],
    ['a removal and an insertion after it', '1 2 3|1 3|1 2 7 3', 'conflict'],
    ['removals of neighbours', '1 2 3 4|1 3 4|1 2 4', 'conflict'],
    ['a string and a number', '1x|1longer|11x', '11longer'],
    ['one string', '1x|1y|1z', 'conflict'],
    ['a string that is cleared and edited', '1x|1|1z', 'conflict'],
  ])('%s', (_, versions, expected) => expectMerge(schema, versions, expected));

  it('never loses, misplaces or revives a node or an edit', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      const base = Array.from({ length: 2 + random(5) }, (_, id) => [id, 0, 0]);
      const edit = (newId, member) => {
        const nodes = base.filter(() => random(8) > 0).map((node) => (random(4) ? node : node.with(member, 1)));
        // With no key, a node put in the place of another is an edit of it.
        const mayAdd = schema === keyed || nodes.length === base.length;
        return mayAdd && random(2) ? nodes.toSpliced(random(nodes.length + 1), 0, [newId, 0, 0]) : nodes;
      };
      const lists = [base, edit(8, 1), edit(9, 2)];
      const { bytes } = merge(lists.map((nodes) => listOf(nodes.map((node) => node.join('')).join(' '), schema)));
      if (bytes === undefined) return;
      const wanted = [...base.keys(), 8, 9].flatMap((id) => {
        const [old, x, y] = lists.map((nodes) => nodes.find((node) => node[0] === id));
        const isKept = old ? x && y : x || y;
        if (!isKept) expect(x ?? y ?? old).toEqual(old);
        return isKept ? `${id} ${x?.[1] ?? 0} ${y?.[2] ?? 0}` : [];
      });
      const found = [...valuesOf(bytes).matchAll(/id = (\d)\na = (\d)\nb = (\d)/g)].map((m) => m.slice(1).join(' '));
      expect(found.sort()).toEqual(wanted);
    });
    fc.assert(property, runs(100));
  });
});

describe('a pack', () => {
  it('with no key gives no edit to a node that may be another', () => {
    expectMerge(unkeyed, '1 2 3|1 7 21 3|1 202 3', 'conflict');
    expectMerge(keyed, '1 2 3|1 7 21 3|1 202 3', '1 7 212 3');
  });

  it('gains no second node with one key', () => expectMerge(keyed, '1 2 3|7 1 2 3|1 2 3 7', 'conflict'));

  it('takes a preference only where the result is whole', () => {
    expectMerge(keyed, '1 2 3|1 3|1 21 31', '1 31', 'ours');
    expectMerge(keyed, '1 2 3|1 3|1 21 31', 'conflict', 'theirs');
    expectMerge(keyed, '1 2|1 7 2|1 8 21', '1 7 21', 'ours');
  });

  it('names a conflict as set would', () => {
    const { conflicts } = merge(['1 2x', '1 2y', '1 2z'].map((spec) => listOf(spec, keyed)));
    expect(conflicts).toEqual([{ path: '@2.name', values: { base: '"x"', ours: '"y"', theirs: '"z"' } }]);
  });

  it('does not share an object that each side moved', () => {
    const schema = schemaOf('struct leaf { int v; }; struct s { struct leaf *p[3]; };');
    const at = (index) => packOf(`[s];p=[${['null', 'null', 'null'].with(index, '@x')}];[leaf @x];v=1`, schema);
    expect(merge([at(0), at(1), at(2)]).conflicts).toMatchObject([{ reason: expect.stringContaining('moved') }]);
  });

  it('does not aim a new pointer into an array that has changed length', () => {
    const schema = schemaOf('struct s { int n; int *v, *best; };', { hints: ['s.v count=n'] });
    const pack = (values, best) =>
      packOf(`[s];n=${values.length};v=@a;best=@a[${best}];[int32_t[] @a];value=[${values}]`, schema);
    expect(merge([pack([1, 2, 3], 0), pack([2, 3], 0), pack([1, 2, 3], 1)]).bytes).toBeUndefined();
  });

  it('takes the schema of the side that changed it', () => {
    expect(merge([listOf('1', keyed), listOf('12', keyed), listOf('1', unkeyed)]).bytes).toEqual(listOf('12', unkeyed));
  });
});

describe('an image', () => {
  const options = { base: BASE };
  const blocksOf = ({ a = 0, b = 0, name = 'name' } = {}) => {
    const text = { text: name.padEnd(7, '\0') };
    const last = [2, a, b, { to: text }, 0];
    const first = [1, 0, 0, 0, { to: last }];
    return [[{ to: first }, 0], first, last, text];
  };
  const image = (values, seed = 1) => layOut(blocksOf(values), seededRandom(seed));

  it('takes the edits of both in place', () => {
    const files = [image(), image({ a: 1 }), image({ b: 2, name: 'no' })];
    expect(merge(files, unkeyed, options).bytes).toEqual(image({ a: 1, b: 2, name: 'no' }));
  });

  it('has room for their string where ours has shortened it', () => {
    const files = [image(), image({ name: 'no' }), image({ name: 'mane' })];
    expect(merge(files, keyed, { ...options, prefer: 'theirs' }).bytes).toEqual(files[2]);
  });

  it('keeps the addresses of the side that changed them', () => {
    const [base, edited, moved] = [image(), image({ a: 1 }), image({ b: 2 }, 5)];
    for (const files of [
      [base, edited, moved],
      [base, moved, edited],
    ])
      expect(merge(files, unkeyed, options).bytes).toEqual(image({ a: 1, b: 2 }, 5));
  });

  it('is a conflict where both changed them, which a preference settles', () => {
    const files = [image(), image({ a: 1 }, 4), image({ b: 2 }, 5)];
    expect(merge(files, keyed, options).paths).toEqual(['the image']);
    expect(merge(files, keyed, { ...options, prefer: 'theirs' }).bytes).toEqual(image({ a: 1, b: 2 }, 5));
  });

  it('in Intel HEX keeps its lines, and its checksum right', () => {
    const schema = schemaOf('struct s { uint8_t a, b, sum; };', { hints: ['s.sum checksum=sum(a..b)'] });
    const hexOf = (...lines) => Buffer.from([...lines, ':00000001FF', ''].join('\r\n'));
    const base = hexOf(':0100000001FE', ':020001000102FA');
    const files = [base, set(base, schema, ['a=2']), set(base, schema, ['b=3'])];
    expect(merge(files, schema).bytes).toEqual(hexOf(':0100000002FD', ':020001000305F5'));
  });

  it('of any shape merges as its pack does, and reads back', () => {
    const schema = webSchema();
    const packed = (bytes) => fromText(toText(bytes, schema, options), undefined, { kind: 'pack', warnings: [] });
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), (seed, size) => {
      const random = seededRandom(seed);
      const blocks = webBlocks(random, size);
      const edited = () => {
        const [node, word] = [blocks[random(size)], [0, 1, 3, 4, 5, 6][random(6)]];
        const old = node[word];
        node[word] = word < 3 ? 3 + random(3) : blocks[random(size)][word];
        const bytes = layOut(blocks);
        node[word] = old;
        return bytes;
      };
      const files = [layOut(blocks), edited(), edited()];
      for (const prefer of [undefined, 'ours', 'theirs']) {
        const [asImage, asPack] = [
          merge(files, schema, { ...options, prefer }),
          merge(files.map(packed), undefined, { prefer }),
        ];
        const text = asPack.bytes && valuesOf(asPack.bytes);
        if (asImage.bytes && text) expect(valuesOf(asImage.bytes, schema, options)).toBe(text);
      }
      expect(valuesOf(merge([files[0], files[0], files[2]], schema, options).bytes, schema, options)).toBe(
        valuesOf(files[2], schema, options),
      );
    });
    fc.assert(property, runs(40));
  });
});
