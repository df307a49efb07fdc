// Graphs laid out by hand in the memory of a 32-bit target, so that tests need not trust the product for their inputs.
import { schemaOf } from './convert.js';

export const BASE = 0x20000000;
export const TARGET = 'arm-linux';

/**
 * `blocks` are lists of words, the first block being the root. A word is a number, or `{ to, plus }` for the address of
 * another block. A block may also be a string. With `random`, the others lie in any order, with noise between them.
 */
export function layOut(blocks, random, base = BASE) {
  const order = blocks
    .map((block, index) => [block, index && random ? 1 + random(1e9) : index])
    .sort((a, b) => a[1] - b[1]);
  const offsets = new Map();
  let size = 0;
  for (const [block] of order) {
    offsets.set(block, size);
    size +=
      4 * (block.text === undefined ? block.length : 1 + (Buffer.byteLength(block.text) >> 2)) +
      (random ? 4 + 4 * random(3) : 0);
  }
  const bytes = Buffer.alloc(size);
  if (random) for (let at = 0; at < size; at++) bytes[at] = random(256);
  for (const [block, at] of offsets) {
    if (block.text !== undefined) bytes.write(`${block.text}\0`, at);
    else {
      const value = (word) => (typeof word === 'number' ? word : base + offsets.get(word.to) + (word.plus ?? 0));
      block.forEach((word, i) => bytes.writeUInt32LE(value(word) >>> 0, at + 4 * i));
    }
  }
  return bytes;
}

export const listSchema = () => schemaOf('struct node { int value; struct node *next; };', { target: TARGET });

export function listBlocks(values) {
  const nodes = values.map((value) => [value, 0]);
  nodes.slice(1).forEach((node, index) => (nodes[index][1] = { to: node }));
  return nodes;
}

export const webSchema = () =>
  schemaOf(
    `struct item { int qty; char *note; struct node *owner; };
     struct node {
       int value; int pair[2]; struct node *prev, *next; char *name; int *number; int **indirect;
       struct item *items; int count; int kind; union { int plain; struct node *child; } u; int (*row)[2];
     };`,
    { target: TARGET, type: 'node', hints: ['node.items count=count', 'node.u select=kind:0=plain,1=child'] },
  );

/** Nodes of `webSchema` with sharing, cycles, and pointers into the middle of things. */
export function webBlocks(random, size) {
  const nodes = Array.from({ length: size }, () => []);
  const texts = ['', 'ab', 'é"\n', 'ab', 'longer text'].map((text) => ({ text }));
  const numbers = [[7], [7], [-1]];
  const blocks = [...nodes, ...texts, ...numbers];
  const pick = (list) => list[random(list.length)];
  const fresh = (block) => ({ to: blocks[blocks.push(block) - 1] });
  const maybe = (make) => (random(4) === 0 ? 0 : make());
  const node = () => maybe(() => ({ to: pick(nodes) }));
  const text = () =>
    maybe(pick([() => ({ to: pick(texts) }), () => ({ to: texts[4], plus: 7 }), () => fresh({ text: 'own' })]));
  const number = () =>
    maybe(
      pick([() => ({ to: pick(numbers) }), () => fresh([random(9)]), () => ({ to: pick(nodes), plus: 4 * random(3) })]),
    );
  const arrays = [];
  for (const each of nodes) {
    const count = pick([0, 1, 2, 20]);
    const makeItems = () => fresh(Array.from({ length: count }, () => [random(3), text(), node()]).flat());
    arrays.push(arrays.length > 0 && random(3) === 0 ? pick(arrays) : [maybe(makeItems), count]);
    const choice = random(2) ? [0, random(99)] : [1, node()];
    const row = maybe(() => (random(2) ? fresh([1, 2]) : { to: pick(nodes), plus: 4 }));
    each.push(
      random(3),
      random(2),
      5,
      node(),
      node(),
      text(),
      number(),
      maybe(() => fresh([number()])),
      ...arrays.at(-1),
      ...choice,
      row,
    );
  }
  return blocks;
}
