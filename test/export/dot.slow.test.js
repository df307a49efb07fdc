import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { encode, toText } from '../../src/index.js';
import { lacks } from '../helpers/tools.js';
import { forAnyImage, load } from './helpers.js';

/** What Graphviz draws: the texts of each node, and the edges. It must have nothing to complain of. */
function draw(binary, options) {
  const { stdout, stderr } = spawnSync('dot', ['-Tjson'], { input: toText(binary, { ...options, format: 'dot' }) });
  expect(`${stderr}`).toBe('');
  const { objects = [], edges = [] } = JSON.parse(stdout);
  const labels = objects.map((node) => node._ldraw_.filter(({ op }) => op === 'T'));
  return {
    nodes: labels.map((texts) => texts.map(({ text }) => text)),
    // The member that an edge leaves from is the one drawn at its height.
    edges: edges.map(({ tail, head, _draw_ }) => {
      const [, height] = _draw_.find(({ op }) => op === 'b').points[0];
      const distance = ({ pt }) => Math.abs(pt[1] - height);
      const row = labels[tail].toSorted((a, b) => distance(a) - distance(b))[0];
      return `${labels[tail][0].text} ${row.text} -> ${labels[head][0].text}`;
    }),
  };
}

describe.skipIf(lacks('dot'))('a drawing', () => {
  it('has an edge from the row of each pointer, through arrays and pointers written in line', () => {
    const source = `struct leaf { int id; }; struct slot { struct leaf *leaf; };
      struct top { struct leaf *left, *right, **indirect; struct slot *slots; int n; int *weight; };`;
    const schema = load(source, { hints: ['leaf.id key', 'top.slots count=n'] });
    const [a, b] = [{ id: 1 }, { id: 2 }];
    const top = { left: a, right: a, indirect: { value: b }, slots: [{ leaf: b }], n: 1, weight: { value: 7 } };
    const { nodes, edges } = draw(encode([top], { schema, kind: 'pack' }));
    expect(nodes.map((texts) => texts.join(' '))).toEqual([
      'top left @1 right @1 indirect &@2 slots[0].leaf @2 n 1 weight &7',
      'leaf @1 id 1',
      'leaf @2 id 2',
    ]);
    expect(edges.toSorted()).toEqual([
      'top indirect -> leaf @2',
      'top left -> leaf @1',
      'top right -> leaf @1',
      'top slots[0].leaf -> leaf @2',
    ]);
  });

  it('shows markup, escapes and control characters as the text does', () => {
    const schema = load('struct s { char __proto__[40]; };');
    const binary = Buffer.alloc(40);
    binary.write('</td>&amp;|{"\\N\\G\n\x1b[2J]>é');
    expect(draw(binary, { schema }).nodes).toEqual([
      ['s', '__proto__', String.raw`"</td>&amp;|{\"\\N\\G\n\x1b[2J]>é"`],
    ]);
  });

  it('cuts long values and long tables short, but keeps every edge', () => {
    const schema = load('struct s { char t[20000]; int v[800]; struct s *self; };');
    const record = { t: '😀'.repeat(4000), v: Array(800).fill(0) };
    const { nodes, edges } = draw(encode([Object.assign(record, { self: record })], { schema, kind: 'pack' }));
    expect(nodes[0][2]).toBe(`"${'😀'.repeat(62)}…`);
    expect(nodes[0].slice(-3)).toEqual(['self', '@root', '69 more lines']);
    expect(edges).toHaveLength(1);
  });

  it('of no records is empty', () => {
    expect(draw(new Uint8Array(0), { schema: load('struct s { int x; };') }).nodes).toEqual([]);
  });

  it('of any graph has a node for each section of the text, and an edge for each reference', () =>
    forAnyImage(10, (image, options) => {
      const text = toText(image, { ...options, values: true });
      const { nodes, edges } = draw(image, options);
      expect(nodes.map(([title]) => `[${title}]`).sort()).toEqual(text.match(/^\[.*/gm).sort());
      expect(edges).toHaveLength(text.match(/= &*@/g)?.length ?? 0);
    }));
});
