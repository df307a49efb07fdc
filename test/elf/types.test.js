import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { lacks, thrownBy } from '../helpers/tools.js';
import { built, member, plain, programIn, someOf } from './helpers.js';

const EVERY_KIND = `
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
typedef enum { OFF = -1, ON = 200 } Mode;
enum wide { TOP = 0xffffffffffffffffULL };
enum high { HIGH = 0x80000000, BYTE = 0x80 };
typedef struct { int16_t x, y; } Point;
typedef Point Alias;
typedef float Vector __attribute__((vector_size(16)));
struct hidden;
struct all {
  char c; signed char sc; unsigned char uc; bool b; wchar_t w; size_t size; ptrdiff_t gap;
  int8_t i8; uint16_t u16; int32_t i32; uint64_t u64; long l; unsigned long long ull; __int128 huge;
  float f; double d; long double ld; __float128 quad; float _Complex cf; long double _Complex cld; Vector v;
  Mode mode; enum wide wide; enum high high;
  const volatile Alias at; Point grid[2][3]; char none[0]; _Atomic int counter;
  struct all *next; const char *restrict name; void *any; struct hidden *handle; int (*call)(int, ...); int (*row)[4];
  union { uint32_t word; struct { unsigned low : 3; int : 2; int rest : 27; }; };
  struct { Mode mode : 9; bool on : 1; } inner;
  uint8_t tail[];
};
struct all sample;
`;
const FILES = { 'a.c': EVERY_KIND, 'main.c': 'int main(void) { return 0; }' };
const GCC = 'x86_64-linux-gnu-gcc';
const CLANG = 'clang --target=x86_64-linux-gnu';

describe('a struct with every kind of member', () => {
  const expected = plain(readHeader({ file: 'a.c', text: EVERY_KIND, target: 'x86_64-linux' }).find('all'));

  it
    .skipIf(lacks(GCC, 'clang', 'ld.lld'))
    .each(
      someOf(
        [
          ...['-gdwarf-2', '-gdwarf-3', '-gdwarf-4', '-gdwarf-5'].flatMap((flag) => [
            `${GCC} ${flag} main.c`,
            `${CLANG} ${flag} -c`,
          ]),
          ...[GCC, CLANG].flatMap((compiler) => [
            `${compiler} -g -O2 -shared -fPIC`,
            `${compiler} -g -gz=zlib -c`,
            `${compiler} -g -gdwarf64 -c`,
            `${compiler} -g -fcommon -c`,
          ]),
          `${GCC} -g -gz=zlib main.c`,
          `${GCC} -g -gz=zlib-gnu main.c`,
          `${GCC} -g3 -r main.c`,
          `${GCC} -g -flto -shared -fPIC`,
          `${GCC} -gdwarf-4 -fdebug-types-section -c`,
          `${GCC} -gdwarf-5 -fdebug-types-section -c`,
          `${GCC} -gdwarf-4 -fdebug-types-section main.c`,
          `${CLANG} -g -fuse-ld=lld main.c`,
        ],
        3,
      ),
    )('is as in the header from %s', (command) => {
    const program = programIn(built(FILES, `${command} a.c -o out`), 'out');
    expect(plain(program.types.find('struct all'))).toEqual(expected);
    expect(program.variable('sample').type).toBe(program.types.find('all'));
  });
});

describe.skipIf(lacks('gcc'))('types by name', () => {
  const typesOf = (files, flags = '', warnings) => {
    const folder = built(files, `gcc -g -shared -fPIC ${flags} ${Object.keys(files).join(' ')} -o lib.so`);
    return programIn(folder, 'lib.so', warnings).types;
  };

  it('takes tags, typedefs, built-in types and enumerators', () => {
    const types = typesOf({ 'a.c': EVERY_KIND });
    expect(types.find('Alias')).toBe(types.find('Point'));
    expect(types.find('enum high').values[0]).toEqual({ name: 'HIGH', value: 0x80000000n });
    expect(types.find('long unsigned int')).toEqual(types.find('unsigned long'));
    expect(types.find('uint8_t')).toMatchObject({ size: 1, signed: false, role: 'number' });
    expect([types.find('union all'), types.find('nothing'), types.find('__proto__')]).toEqual(Array(3).fill(undefined));
    expect(['OFF', 'TOP', 'NONE'].map((name) => types.constant(name))).toEqual([-1n, 2n ** 64n - 1n, undefined]);
    expect(types.names()).toEqual(expect.arrayContaining(['all', 'Point', 'Mode']));
  });

  it('spells the declared types', () => {
    const all = typesOf({ 'a.c': EVERY_KIND }).find('all');
    const names = ['ull', 'grid', 'next', 'call', 'row', 'tail'];
    expect(names.map((name) => member(all, name).declaredType)).toEqual([
      'unsigned long long',
      'Point[2][3]',
      'struct all *',
      'int (*)(int, ...)',
      'int (*)[4]',
      'uint8_t[]',
    ]);
  });

  it('follows the flags that the compiler was given', () => {
    const types = typesOf(
      { 'a.c': 'struct s { char c; enum { A } e; int i; } v;' },
      '-fshort-enums -fpack-struct -funsigned-char',
    );
    const { size, members } = types.find('s');
    expect([size, members[2].offset, members[0].type.signed]).toEqual([6, 2, false]);
  });

  it('finds in another unit a type that one only declares', () => {
    const types = typesOf({
      'user.c': 'typedef struct impl Impl; struct owner { Impl *impl; } a;',
      'impl.c': 'struct owner; struct impl { struct owner *owner; int n; } b;',
    });
    expect(types.find('Impl')).toBe(types.find('struct impl'));
    expect(member(types.find('owner'), 'impl').type.target).toBe(types.find('impl'));
    expect(member(types.find('impl'), 'owner').type.target).toBe(types.find('owner'));
  });

  it('takes a typedef in one unit and a tag in another for one type, but only if they are', () => {
    const types = typesOf({
      'a.c': 'typedef struct node { int n; } node; node a; typedef struct left Side; Side *left;',
      'b.c': 'struct node { int n; } b; typedef struct right { int n; } Side; Side right;',
      'c.c': 'typedef struct node node; node *c;',
    });
    expect(types.find('node')).toBe(types.find('struct node'));
    expect(thrownBy(() => types.find('Side')).code).toBe('ambiguous-type');
  });

  it('makes one type of the copies in many units', () => {
    const list = 'typedef struct { struct node { struct node *next; } *head; } List;';
    const folder = built({ 'a.c': `${list} List a;`, 'b.c': `${list} List b;` }, 'gcc -g -shared a.c b.c -o lib.so');
    const program = programIn(folder, 'lib.so');
    expect(program.variable('a').type).toBe(program.variable('b').type);
  });

  it('keeps apart two types of one name, even if they differ only behind a pointer', () => {
    const source = (value) =>
      `struct item { ${value} value; }; __attribute__((used)) static struct box { struct item *item; } v;`;
    const warnings = [];
    const files = { 'a.c': source('int'), 'b.c': source('float'), 'c.c': 'struct user { struct box *box; } u;' };
    const types = typesOf(files, '', warnings);
    expect(thrownBy(() => types.find('box'))).toMatchObject({
      code: 'ambiguous-type',
      help: 'choose one: a.c:box, b.c:box',
    });
    expect(types.find('b.c:box').members[0].type.target.members[0].type.kind).toBe('float');
    expect(types.find('user').members[0].type.target).toBe('void');
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('user.box is not followed')]);
  });

  it('refuses an enumerator with two values', () => {
    const types = typesOf({ 'a.c': 'enum a { N = 1 } a;', 'b.c': 'enum b { N = 2 } b;' });
    expect(thrownBy(() => types.constant('N')).code).toBe('ambiguous-type');
  });

  it('says so when no unit defines a type', () => {
    const error = thrownBy(() => typesOf({ 'a.c': 'typedef struct h Handle; Handle *h;' }).find('Handle'));
    expect(error).toMatchObject({ code: 'unknown-type', message: 'lib.so declares struct h, but does not define it' });
  });

  it('marks members in reversed byte order', () => {
    const types = typesOf({
      'a.c': `struct __attribute__((scalar_storage_order("big-endian"))) s { int n; short a[2]; float f; } v;
              struct __attribute__((scalar_storage_order("big-endian"))) bits { int n : 3; } w;
              struct __attribute__((scalar_storage_order("big-endian"))) tagged { enum e { A = 1 } e; int n; } x;`,
    });
    expect(types.find('s').members.map(({ impliedHints }) => impliedHints)).toEqual(
      Array(3).fill([{ words: 'endian=big' }]),
    );
    expect(thrownBy(() => types.find('bits')).code).toBe('unsupported');
    expect(types.find('tagged').members[0].impliedHints).toEqual([{ words: 'endian=big' }]);
  });

  it('refuses what it cannot show, by name', () => {
    const types = typesOf({ 'a.c': 'void f(int n) { struct vla { int a[n]; } v; } struct ci { int _Complex z; } c;' });
    expect(thrownBy(() => types.find('vla')).code).toBe('unsupported');
    expect(thrownBy(() => types.find('ci')).message).toMatch(/^ci\.z is the type .*cannot be shown/);
  });
});

it.skipIf(lacks('clang'))('never misplaces a packed bit-field that clang describes as an ordinary member', () => {
  const folder = built({ 'a.c': 'struct __attribute__((packed)) s { int a : 3; int b : 32; } v;' }, 'clang -g -c a.c');
  let outcome;
  try {
    outcome = programIn(folder, 'a.o').types.find('s').members[1].bits;
  } catch (error) {
    outcome = error.code;
  }
  expect([{ start: 3, width: 32 }, 'unsupported']).toContainEqual(outcome);
});
