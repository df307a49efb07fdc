import { describe, expect, it } from 'vitest';
import { bytesOf, fromText, schemaOf, toText } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';

const schemaWith = (members, ...hints) => schemaOf(`enum color { RED, GREEN }; struct s { ${members} };`, { hints });

describe('a bad line is named with its place and its cause', () => {
  it.each([
    ['uint8_t v;', 'v = 300', 'value-range', 5, '300 does not fit v (uint8_t, 0..255)'],
    ['uint64_t v;', 'v = -1', 'value-range', 5, '0..18446744073709551615'],
    ['int64_t v;', 'v = 9223372036854775808', 'value-range', 5, 'does not fit'],
    ['int v : 3;', 'v = 4', 'value-range', 5, 'int32_t:3, -4..3'],
    ['int8_t v[2];', 'v = [1, 128]', 'value-range', 9, 'v[1]'],
    ['float v;', 'v = 1e39', 'value-range', 5, 'too large'],
    ['float v;', 'v = 1e-60', 'value-range', 5, 'would become 0'],
    ['float v;', 'v = nan(0x1)', 'value-range', 5, 'not the bits'],
    ['char v;', "v = 'é'", 'value-range', 5, 'holds one'],
    ['char v[3];', 'v = "éé"', 'string-length', 5, 'takes 4 bytes, but v holds 3'],
    ['char v[3];', 'v = ab', 'value-type', 5, 'quotes'],
    ['int v;', 'v = 1.5', 'value-type', 5, 'an integer'],
    ['enum color v;', 'v = GREN', 'value-type', 5, 'did you mean GREEN?'],
    ['struct s *v;', 'v = @a', 'value-type', 5, '--kind pack'],
    ['int height;', 'hieght = 1', 'unknown-member', 1, 'did you mean height?'],
    ['int v;', '__proto__ = 1', 'unknown-member', 1, 'no member __proto__'],
    ['int v[2];', 'v = [1, 2, 3]', 'unknown-member', 1, 'no v[2]'],
    ['int v[9];', 'v[0..7] = [1]', 'count-mismatch', 11, '1 element'],
    ['int v;', 'v = 010', 'syntax', 5, 'octal'],
    ['float v;', 'v = 1,5', 'syntax', 6, 'comma'],
    ['char v[4];', 'v = “a”', 'syntax', 5, 'curly'],
    ['char v[4];', 'v = "a', 'syntax', 7, 'closing quote'],
    ['char v[9];', 'v = "c:\\dir"', 'syntax', 9, 'not an escape'],
    ['int v;', 'v = −1', 'syntax', 5, 'typographic minus'],
  ])('%s with %s', (members, line, code, column, words) => {
    const error = thrownBy(() => fromText(`[s]\n${line}\n`, schemaWith(members)));
    expect(error).toMatchObject({ code, place: { line: 2, column, excerpt: line } });
    expect(`${error.message} ${error.help}`).toContain(words);
  });

  it.each([
    ['int a, b;', '[s]\na = 1\nb = 2\n\n[s]\nb = 2\n', 'missing-member', 5, 'no value for a'],
    ['int a[4];', '[s]\na = [1, 2]\n', 'missing-member', 1, 'a[2..3]'],
    ['uint8_t a[4];', '[s]\na = x"01"\n', 'missing-member', 1, 'a[1..3]'],
    ['union { char c; struct { int x, y; } p; } u;', '[s]\nu.c = 0\nu.p.x = 0\n', 'missing-member', 1, 'u.p.y'],
    ['int a;', '[s]\na = 1\n\n[s]\na = 1\n\n# again\na = 1\n', 'repeated-member', 8, 'a is given twice'],
    ['union { int a; char b; };', '[s]\na = 1\nb = 2\n', 'union-conflict', 3, 'disagrees'],
    ['int a;', 'a = 1\n', 'wrong-section', 1, 'in no section'],
    ['int a;', '[s]\na = 1\n[t]\n', 'wrong-section', 3, 'no section of type t'],
    ['int a;', '[s]\na = 1\n~4 = x"01"\n', 'value-range', 3, 'outside'],
    ['int a;', '[s]\na = 1\n%end\n', 'preamble', 3, '%structdump'],
    ['int a;', '%structdump 3\n%novel\n', 'version', 1, 'newer'],
  ])('%s with %j', (members, text, code, line, words) => {
    const error = thrownBy(() => fromText(text, schemaWith(members)));
    expect(error).toMatchObject({ code, place: { line } });
    expect(error.message).toContain(words);
  });

  it('a count that disagrees with its flexible array', () => {
    const error = thrownBy(() => fromText('[s]\nn = 3\nv = [1, 2]\n', schemaWith('int n, v[];', 's.v count=n')));
    expect(error).toMatchObject({ code: 'count-mismatch', message: 'n is 3, but v has 2 elements' });
  });

  it('a selector that was changed without its member', () => {
    const schema = schemaWith('int k; union { char c; int p[2]; } u;', 's.u select=k:0=c,1=p');
    expect(thrownBy(() => fromText('[s]\nk = 1\nu.c = 5\n', schema)).code).toBe('missing-member');
  });

  it('more or fewer records than a header counts', () => {
    const schema = schemaOf('struct hdr { int n; }; struct e { int v; };', { type: 'hdr, e[hdr.n]' });
    expect(thrownBy(() => fromText('[hdr]\nn = 2\n[e]\nv = 1\n', schema)).message).toContain('hdr.n calls for 2 of e');
    expect(thrownBy(() => fromText('[hdr]\nn = 0\n[e]\nv = 1\n', schema)).place.line).toBe(3);
  });
});

describe('a whole dump', () => {
  const bytes = bytesOf('c3a900 7b c3a900 2d');
  const text = toText(bytes, schemaWith('char name[3]; uint8_t n;'));

  it('is refused if it is cut anywhere', () => {
    const whole = Buffer.from(text);
    for (let size = '%structdump 1\n'.length; size < whole.length - 1; size++) {
      expect(thrownBy(() => fromText(whole.subarray(0, size))).code, `at ${size}`).toBe('cut-short');
    }
  });

  it.each([
    ['a BOM', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 with no BOM', Buffer.from(text, 'utf16le')],
    ['trailing spaces and blank lines', `\n${text.replaceAll('\n', ' \t\n\n')}`],
    ['no last newline', text.trimEnd()],
  ])('reads the same with %s', (_name, saved) => {
    for (const chunk of [1, 7, 1000]) expect(fromText(saved, undefined, { chunk })).toEqual(bytes);
  });

  it('can be joined to another', () => expect(fromText(`${text}\ufeff${text}`)).toEqual(Buffer.concat([bytes, bytes])));

  it('is refused in a legacy code page', () => {
    expect(thrownBy(() => fromText(Buffer.from(text, 'latin1')))).toMatchObject({
      code: 'encoding',
      place: { line: 10, column: 9 },
    });
  });

  it('needs a schema once its preamble is gone', () =>
    expect(thrownBy(() => fromText('[s]\nn = 1\n')).code).toBe('no-schema'));
});
