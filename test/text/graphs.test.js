import { describe, expect, it } from 'vitest';
import { fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, listBlocks, listSchema, TARGET } from '../helpers/graphs.js';
import { thrownBy } from '../helpers/tools.js';

const schemaWith = (source, ...hints) => schemaOf(source, { target: TARGET, type: 's', hints });

/** The values of an image, with each hashed ID replaced by a letter, after checking that it returns whole. */
function shape(blocks, schema, options = { base: BASE }) {
  const image = layOut(blocks, undefined, options.base ?? 0);
  expect(fromText(toText(image, schema, options))).toEqual(image);
  const letters = new Map();
  const letter = (id) => letters.get(id) ?? letters.set(id, `@${'ABCDEFG'[letters.size]}`).get(id);
  return valuesOf(image, schema, options)
    .replace(/@[a-z]\w{5}\b/g, letter)
    .trim()
    .replace(/\n+/g, '; ');
}

describe('pointers', () => {
  it('to things that nothing else points to are written in place', () => {
    const schema = schemaWith('struct s { int *n; char *t; int **pp; char **argv; int argc; };', 's.argv count=argc');
    const [n, t, inner, word] = [[72], { text: 'hi' }, [5], { text: 'x' }];
    const [pp, argv] = [[{ to: inner }], [{ to: word }, 0]];
    const root = [{ to: n }, { to: t }, { to: pp }, { to: argv }, 2];
    expect(shape([root, n, t, inner, word, pp, argv], schema)).toBe(
      '[s]; n = &72; t = "hi"; pp = &&5; argv[0] = "x"; argv[1] = null; argc = 2',
    );
  });

  it('to shared things, into things and back to the root are references', () => {
    const schema = schemaWith('struct s { int *a, *b; int v[3]; int *mid; struct s *self; };');
    const [root, shared] = [[], [9]];
    root.push({ to: shared }, { to: shared }, 1, 2, 3, { to: root, plus: 16 }, { to: root });
    expect(shape([root, shared], schema)).toBe(
      '[s @root]; a = @A; b = @A; v = [1, 2, 3]; mid = @root.v[2]; self = @root; [int32_t @A]; value = 9',
    );
  });

  it('give a list in list order, whichever end is declared first', () => {
    const schema = schemaWith(
      'struct n { struct n *prev, *next; int v; }; struct s { struct n *cursor, *tail, *head; };',
    );
    const [a, b, c] = [[], [], []];
    a.push(0, { to: b }, 1);
    b.push({ to: a }, { to: c }, 2);
    c.push({ to: b }, 0, 3);
    expect(shape([[{ to: b }, { to: c }, { to: a }], c, b, a], schema).match(/v = \d/g)).toEqual([
      'v = 1',
      'v = 2',
      'v = 3',
    ]);
  });

  it('follow as=, and not opaque or void', () => {
    const schema = schemaWith('struct t { int v; }; struct s { void *a, *b; struct t *c; };', 's.a as=t', 's.c opaque');
    const t = [4];
    expect(shape([[{ to: t }, { to: t }, { to: t }], t], schema)).toBe(
      '[s]; a = @A; b = 0x2000000c; c = 0x2000000c; [t @A]; v = 4',
    );
  });

  it('follow an intrusive list to its items, and back to its head', () => {
    const source =
      'struct link { struct link *next; }; struct job { int id; struct link link; }; struct s { int n; struct link jobs; };';
    const [root, one, two] = [[], [], []];
    root.push(2, { to: one, plus: 4 });
    one.push(1, { to: two, plus: 4 });
    two.push(2, { to: root, plus: 4 });
    expect(shape([root, one, two], schemaWith(source, 'link.next container=job.link', 'job.id key'))).toBe(
      '[s @root]; n = 2; jobs.next = @1; [job @1]; id = 1; link.next = @2; [job @2]; id = 2; link.next = @root.jobs',
    );
  });

  it.each([
    ['file', 12],
    ['self', 4],
    ['parent', 8],
  ])('follow an offset from %s', (origin, value) => {
    const schema = schemaWith(
      'struct ref { int pad, to; }; struct s { int a; struct ref r; };',
      `ref.to offset=${origin} as=char`,
    );
    expect(shape([[1, 0, value], { text: 'abc' }], schema, {})).toBe('[s]; a = 1; r.pad = 0; r.to = "abc"');
  });

  it('that lead outside the image stay addresses, with one warning', () => {
    const warnings = [];
    const text = shape([[0x1234, BASE + 6]], schemaWith('struct s { int *a, *b; };'), { base: BASE, warnings });
    expect(text).toBe('[s]; a = 0x00001234; b = 0x20000006');
    expect(new Set(warnings)).toEqual(
      new Set(['2 pointers lead outside the image, and stay addresses; the first is s.a = 0x1234']),
    );
  });

  it('with equal keys still get different IDs', () => {
    const schema = schemaOf('struct node { int value; struct node *next; };', {
      target: TARGET,
      hints: ['node.value key'],
    });
    const ids = shape(listBlocks([1, 2, 2, 3]), schema).match(/(?<=\[node @)[^\]]+/g);
    expect(ids).toEqual(['1', expect.stringMatching(/^2-\w{6}$/), expect.stringMatching(/^2-\w{6}$/), '3']);
    expect(new Set(ids).size).toBe(4);
  });

  it('are followed through a long list without recursion', () => {
    const image = layOut(listBlocks(Array(50_000).fill(1)));
    const text = toText(image, listSchema(), { base: BASE });
    const slow = [];
    expect(
      fromText(text, undefined, { onSlowLine: (line) => line.startsWith('%') || slow.push(line) }).equals(image),
    ).toBe(true);
    expect(slow.length).toBeLessThan(10);
  });
});

describe('a graph in text', () => {
  const schema = schemaWith(
    'struct t { int v; }; struct s { struct s *next; struct t *t; int *a; int n; };',
    's.a count=n',
  );
  const section = (header, { next = 'null', t = 'null', a = 'null', n = 0 } = {}) =>
    `${header}\nnext = ${next}\nt = ${t}\na = ${a}\nn = ${n}\n`;
  const pack = (text) => fromText(text, schema, { kind: 'pack' });

  it('gives the same pack whatever its IDs and the order of its sections', () => {
    const first = pack(`${section('[s]', { next: '@b', t: '@x' })}${section('[s @b]', { t: '@x' })}[t @x]\nv = 1\n`);
    expect(
      pack(`[t @7]\nv = 1\n${section('[s @me]', { next: '@two', t: '@7' })}${section('[s @two]', { t: '@7' })}`),
    ).toEqual(first);
    expect(valuesOf(first).match(/^\[t /gm)).toHaveLength(1);
  });

  it.each([
    ['undefined-id', 2, section('[s]', { next: '@nowhere' })],
    ['repeated-id', 8, `${section('[s]', { t: '@x' })}[t @x]\nv = 1\n[t @x]\nv = 2\n`],
    ['reference-type', 2, `${section('[s]', { next: '@x' })}[t @x]\nv = 1\n`],
    ['reference-type', 4, `${section('[s]', { a: '@x.w', n: 1 })}[t @x]\nv = 1\n`],
    ['unreached-section', 6, section('[s]') + section('[s @lost]', { next: '@lost' })],
    ['count-mismatch', 4, section('[s]', { a: '[1, 2]', n: 3 })],
    ['count-mismatch', 4, section('[s]', { a: '[1, 2]', n: 1 })],
    ['count-mismatch', 6, `${section('[s]', { a: '@x', n: 1 })}[int32_t[] @x]\nvalue = [1, 2]\n`],
    ['value-type', 3, section('[s]', { t: '&1' })],
    ['wrong-section', 6, `${section('[s]')}[t]\nv = 1\n`],
  ])('is refused with %s at line %d', (code, line, text) =>
    expect(thrownBy(() => pack(text))).toMatchObject({ code, place: { line } }),
  );

  it('says what became of an address in a pack', () => {
    const warnings = [];
    const bytes = fromText(section('[s]', { t: '0x1000' }), schema, { kind: 'pack', warnings });
    expect(warnings).toEqual(['a pack holds no addresses, so 1 unfollowed pointer became null: s.t']);
    expect(bytes).toEqual(pack(section('[s]')));
  });
});
