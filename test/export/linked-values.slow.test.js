import { describe, expect, it } from 'vitest';
import { decode, encode, fromText, toText } from '../../src/index.js';
import { BASE, layOut, listBlocks, TARGET } from '../helpers/graphs.js';
import { thrownBy } from '../helpers/tools.js';
import { forAnyImage, load } from './helpers.js';

const packOf = (record, schema) => encode([record], { schema, kind: 'pack' });
const list = load('struct node { int value; struct node *next; };', { target: TARGET });

/** Decodes the pack of a text, and checks that its values give the same pack again. */
function valuesOf(text, schema) {
  const pack = fromText(text.replaceAll('; ', '\n'), { schema, kind: 'pack' });
  const [record] = decode(pack);
  expect(packOf(record, schema)).toEqual(pack);
  return record;
}

/** Each object once, with numbers for the objects that it holds, so that equal texts mean equal sharing. */
function flatten(root) {
  const numbers = new Map([[root, 0]]);
  const show = (value) => {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  let text = '';
  for (const object of numbers.keys())
    text += `${Object.entries(object).map(([key, value]) => `${key}=${show(value)}`)}\n`;
  return text;
}

describe('pointers', () => {
  it('to one object are one object, cycles included', () => {
    const schema = load('struct n { struct n *a, *b; int *x, *y; };');
    const root = valuesOf(
      '[n @root]; a = @k; b = @k; x = @i; y = @i; [int32_t @i]; value = 7; [n @k]; a = @root; b = @k; x = &7; y = null',
      schema,
    );
    expect([root.a === root.b, root.a.a === root, root.a.b === root.a, root.x === root.y]).not.toContain(false);
    expect([root.x, root.a.x, root.a.y]).toEqual([{ value: 7 }, { value: 7 }, null]);
    expect(root.a.x).not.toBe(root.x);
  });

  it('to a struct within another are that struct, whichever is met first', () => {
    const schema = load(
      'struct p { int x; }; struct box { struct p all[2]; }; struct s { struct p *best; struct box *box; };',
    );
    const root = valuesOf('[s]; best = @b.all[1]; box = @b; [box @b]; all[0].x = 1; all[1].x = 2', schema);
    expect(root.best).toBe(root.box.all[1]);
  });

  it('to anything else within an object name the object and a path', () => {
    const schema = load('struct n { struct n *next; }; struct q { struct n *first, **last; char buf[4], *at; };', {
      type: 'q',
    });
    const root = valuesOf(
      '[q @root]; first = @a; last = @a.next; buf = "abc"; at = @root.buf[1]; [n @a]; next = null',
      schema,
    );
    expect([root.last['@path'], root.at['@path']]).toEqual(['next', 'buf[1]']);
    expect([root.last['@in'] === root.first, root.at['@in'] === root]).toEqual([true, true]);
  });

  it('with a container hint are the container, also where that is a member of another', () => {
    const source = `struct link { struct link *next; }; struct task { int id; struct link link; };
      struct s { struct link head; struct task idle; };`;
    const schema = load(source, { type: 's', hints: ['link.next container=task.link'] });
    const root = valuesOf(
      '[s @root]; head.next = @t; idle.id = 0; idle.link.next = null; [task @t]; id = 5; link.next = @root.idle.link',
      schema,
    );
    expect(root.head.next.id).toBe(5);
    expect(root.head.next.link.next).toBe(root.idle);
  });

  it('to text give each its own characters', () => {
    const schema = load('struct s { char *a, *b, *c, *d; int n, m; };', {
      target: TARGET,
      hints: ['s.c count=n', 's.d count=m'],
    });
    const [text, chars] = [{ text: 'hello' }, { text: 'abc' }];
    const image = layOut([[{ to: text }, { to: text, plus: 3 }, { to: chars }, { to: chars }, 3, 2], text, chars]);
    const expected = { a: 'hello', b: 'lo', c: 'abc', d: 'ab', n: 3, m: 2 };
    expect(decode(image, { schema, base: BASE })).toEqual([expected]);
    expect(decode(packOf(expected, schema))).toEqual([expected]);
  });

  it('need no stack for a long list', () => {
    const image = layOut(listBlocks(Array.from({ length: 30_000 }, (_, index) => index)));
    const [head] = decode(image, { schema: list, base: BASE });
    let [node] = decode(packOf(head, list));
    while (node.next !== null) node = node.next;
    expect(node.value).toBe(29_999);
  });
});

describe('a pack', () => {
  it('keeps whichever member of a union is given', () => {
    const schema = load('struct s { union { int8_t small; double large; } u; };');
    expect(decode(packOf({ u: { small: -1 } }, schema))).toEqual([{ u: { small: -1 } }]);
    expect(thrownBy(() => packOf({ u: { small: 0, large: 0 } }, schema)).code).toBe('union-conflict');
  });

  it('says that an address became null', () => {
    const warnings = [];
    const pack = encode([{ value: 1, next: 8n }], {
      schema: list,
      kind: 'pack',
      onWarning: (each) => warnings.push(each),
    });
    expect(decode(pack)).toEqual([{ value: 1, next: null }]);
    expect(warnings).toMatchObject([{ message: expect.stringContaining('became null') }]);
  });
});

describe('a fault behind a pointer', () => {
  it('is placed by the way to it', () => {
    const chain = (length) => Array.from({ length }).reduce((next) => ({ value: 0, next }), { value: 0.5, next: null });
    expect(thrownBy(() => packOf(chain(2), list)).place).toEqual({ path: '[0].next.next.value' });
    expect(thrownBy(() => packOf(chain(50), list)).place.path).toBe(
      `[0]${'.next'.repeat(4)}.(42 more)${'.next'.repeat(4)}.value`,
    );
  });

  const schema = load('struct s { int *v; int n; char *t; int *p; int k; union { int a; int *q; } u; };', {
    hints: ['s.v count=n', 's.u select=k:0=a,1=q'],
  });
  it.each([
    ['a count that is too large', () => ({ n: 3 }), 'count-mismatch', '[0].v'],
    ['a count that is too small', () => ({ n: 1 }), 'count-mismatch', '[0].v'],
    ['a bad element', () => ({ v: [1, 'x'] }), 'value-type', '[0].v[1]'],
    ['a NUL in a string', () => ({ t: 'a\0b' }), 'value-range', '[0].t'],
    ['a bare number', () => ({ p: 7 }), 'value-type', '[0].p'],
    ['an empty box', () => ({ p: {} }), 'missing-member', '[0].p.value'],
    ['a member that is not selected', () => ({ u: { a: 0, q: { value: 1 } } }), 'union-conflict', '[0].u'],
    ['an object that nothing reaches', () => ({ p: { '@in': {}, '@path': 'n' } }), 'reference-type', '[0].p'],
    ['a path to nothing', (root) => ({ p: { '@in': root, '@path': 'none' } }), 'reference-type', '[0].p'],
    ['a path to another type', (root) => ({ p: { '@in': root, '@path': 't' } }), 'reference-type', '[0].p'],
    ['a path that is none', (root) => ({ p: { '@in': root, '@path': 3 } }), 'value-type', '[0].p'],
  ])('is found in %s', (_, change, code, path) => {
    const root = { v: [1, 2], n: 2, t: null, p: null, k: 0, u: { a: 0 } };
    expect(thrownBy(() => packOf(Object.assign(root, change(root)), schema))).toMatchObject({ code, place: { path } });
  });
});

it('any graph gives the same values as an image and as a pack, and they return exactly', () =>
  forAnyImage(80, (image, options) => {
    const records = decode(image, options);
    const pack = encode(records, { schema: options.schema, kind: 'pack' });
    const viaText = fromText(toText(image, options), { kind: 'pack', onWarning() {} });
    expect(flatten(decode(viaText))).toBe(flatten(records));
    expect(flatten(decode(pack))).toBe(flatten(records));
    // Strings apart, the same objects are shared.
    const sectionsOf = (binary) =>
      toText(binary)
        .match(/^\[(?!string)\S+/gm)
        .sort();
    expect(sectionsOf(pack)).toEqual(sectionsOf(viaText));
  }));
