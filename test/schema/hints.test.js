import { describe, expect, it } from 'vitest';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';

const SOURCE = `enum kind { TEMP, POS };
  struct pair { uint8_t a, b; };
  struct s { enum kind kind; union { float t; struct pair p; } u; struct pair one, two; float f; int *ptr; uint8_t n, d[]; };`;

describe('a hint that cannot hold is an error', () => {
  it.each([
    ['t.n hex', 'no struct or union t'],
    ['s.knid hex', 'did you mean kind?'],
    ['s hex', 'names no member'],
    ['s.n hexx', 'did you mean hex?'],
    ['s.f hex', 'for integers'],
    ['s.d count=m', 'no member m'],
    ['s.d count=f', 'not an integer'],
    ['s.n count=kind', 'flexible array'],
    ['s.u select=kind:TEMP=x', 'no member x'],
    ['s.u select=kind:TMP=t', 'did you mean TEMP?'],
    ['s.n flags=pair', 'needs an enum'],
    ['s.ptr as=nothing', 'no type nothing'],
    ['s.n offset=file', 'as=TYPE'],
    ['s.ptr container=pair.c', 'no member c'],
    ['s.ptr container=s.ptr', 'is a pointer'],
  ])('%s', (hint, words) => {
    const error = thrownBy(() => schemaOf(SOURCE, { hints: [hint] }).schema);
    expect(error).toMatchObject({ code: 'bad-hint', place: { excerpt: hint } });
    expect(`${error.message} ${error.help}`).toContain(words);
  });
});

describe('hints', () => {
  const source = 'struct pair { uint8_t a, b; }; struct s { struct pair one, two; };';

  it.each([
    ['pair.a hex', 'one.a = 0x01\none.b = 2\ntwo.a = 0x03\n'],
    ['s.two.a hex', 'one.a = 1\none.b = 2\ntwo.a = 0x03\n'],
  ])('%s holds for what it names, and travels in the dump', (hint, lines) => {
    const text = toText(bytesOf('01020304'), schemaOf(source, { hints: [hint] }));
    expect(text).toContain(lines);
    expect(valuesOf(fromText(text, undefined, { kind: 'pack' }))).toContain(lines);
  });

  it('come from counted_by, and cut a stream into records of different lengths', () => {
    const schema = schemaOf('struct s { uint8_t n; uint8_t d[] __attribute__((counted_by(n))); };');
    expect(valuesOf(bytesOf('01aa 00 02bbcc'), schema).match(/x".*"/g)).toEqual(['x"aa"', 'x""', 'x"bb cc"']);
    expect(thrownBy(() => toText(bytesOf('01aa 03bb'), schema))).toMatchObject({
      code: 'file-size',
      place: { offset: 2 },
    });
  });

  it('cannot give a count to an array that a preamble puts before other members', () => {
    const schema = schemaOf('struct s { uint8_t n; double x; uint8_t d[]; };', { hints: ['s.d count=n'] });
    const text = toText(Buffer.alloc(16), schema).replace('[] @16', '[] @1');
    expect(thrownBy(() => fromText(text)).code).toBe('bad-hint');
  });

  it('select the member of an anonymous union', () => {
    const schema = schemaOf('struct s { char k; union { int8_t t; uint8_t p[2]; }; };', {
      hints: ["s select=k:'t'=t"],
    });
    expect(valuesOf(bytesOf('74ff00 70ff00'), schema).match(/^[tp] .*/gm)).toEqual(['t = -1', 'p = x"ff 00"']);
  });
});

describe('a flexible array with no count', () => {
  const SOURCE = 'struct s { uint8_t n; uint8_t data[]; };';

  it.each([{}, { base: 16 }])('earns a warning, with %o', (options) => {
    const warnings = [];
    toText(bytesOf('02 aa bb'), schemaOf(SOURCE), { ...options, warnings });
    expect(warnings).toEqual(['a flexible array with no count is read as empty: s.data']);
  });

  it('can be declared empty', () => {
    expect(valuesOf(bytesOf('02'), schemaOf(SOURCE, { hints: ['s.data count=0'] }))).toBe('[s]\nn = 2\ndata = x""\n\n');
  });
});

describe('--type', () => {
  it.each([
    [undefined, 'ambiguous-type', 'alpha, beta'],
    ['alhpa', 'unknown-type', 'did you mean alpha?'],
    ['alpha[], beta', 'usage', 'nothing can follow'],
    ['alpha, beta[alpha.m]', 'usage', 'did you mean alpha.n?'],
  ])('%s is refused', (type, code, words) => {
    const error = thrownBy(() => schemaOf('struct alpha { int n; }; struct beta { int v; };', { type }).schema);
    expect(error.code).toBe(code);
    expect(`${error.message} ${error.help}`).toContain(words);
  });

  it('is not asked for when the header is empty', () => {
    expect(thrownBy(() => schemaOf('', { source: '' }).schema).message).toBe('the schema declares no type');
  });

  it('may be a type that is not a struct', () => {
    const text = toText(bytesOf('0100 0200'), schemaOf('', { type: 'uint16_t' }));
    expect(text).toContain('[uint16_t]\nvalue = 1\n\n[uint16_t]\nvalue = 2\n');
    expect(fromText(text)).toEqual(bytesOf('0100 0200'));
  });
});
