/** Which files are C++, how the user names what is in them, and their default initialisers. */
import { describe, expect, it } from 'vitest';
import { cliOk } from '../../helpers/cli.js';
import { scratch, thrownBy } from '../../helpers/tools.js';
import { read, refusalOf } from '../reading.js';

const readCxx = (text) => read(text, { file: 'test.hpp' });

describe('the language', () => {
  const S = 'struct S { int a; };';

  it.each(['a.hpp', 'a.hh', 'a.cpp', 'a.cc', 'a.ino', 'A.HPP'])('of %s is C++', (file) => {
    expect(read(S, { file }).language).toBe('c++');
  });

  it.each([
    'class T;',
    'namespace n { constexpr int N = 1; }',
    'template <class T> T twice(T x) { return x + x; }',
    '#include <cstdint>',
    'enum class E { A };',
    'struct T { int a = 1; };',
    'struct T { int a{1}; };',
    'struct T { void f(); };',
    'struct T { T(); };',
    'struct T { S s; };',
    '#ifndef __cplusplus\n#error needs C++\n#endif',
  ])('of a .h file with %j is C++', (text) => {
    const source = read(`#warning once\n${S}\n${text}`);
    expect([source.language, source.find('S').size, source.warnings.length]).toEqual(['c++', 4, 1]);
  });

  it.each([
    'struct T { int class, private; ODD(x) y; }; int namespace;',
    '#ifdef __cplusplus\nclass T {};\n#endif',
    'extern "C" { void f(void); }',
  ])('of a .h file with %j is C', (text) => expect(read(`${S}\n${text}`).language).toBeUndefined());

  it('can be given', () => {
    expect(read('struct S {};', { language: 'c++' }).find('S').size).toBe(1);
    expect(refusalOf('struct S { int a = 1; };', { file: 'a.c' }).help).toContain('--language c++');
  });

  it("of a sketch comes with Arduino's types", () => {
    const text = 'struct S { byte a; boolean b; word c; uint32_t d; };\nconst char m[] PROGMEM = "x";\nvoid setup() {}';
    const source = read(text, { file: 'a.ino', target: 'atmega328p' });
    expect([source.find('S').size, source.outermost(), source.warnings]).toEqual([8, ['S'], []]);
    expect(read(text, { file: 'a.ino', target: undefined }).warnings[0].help).toContain('--target');
  });
});

describe('names', () => {
  const source = readCxx(`
    template <class T, int N = 1> struct Box { T v[N]; };
    namespace net { constexpr int PORTS = 2; enum class Mode { OFF, ON }; struct Limits { static const int MOST = 9; };
      struct Base { char id; }; struct Peer { short port; }; struct Config : Base { char id; Box<Peer, PORTS> peers; }; }
    namespace disk { struct Config { long size; }; }`);

  it.each([
    ['net::Config', 6],
    ['::disk::Config', 4],
    ['struct net::Peer', 2],
    ['Peer', 2],
    ['Box<float>', 4],
    ['Box<Box<unsigned char, 3>, 2>', 6],
    ['Box<Peer, net::PORTS>', 4],
    ['net__Config', 6],
    ['std::uint16_t', 2],
  ])('%s has %i bytes', (name, size) => expect(source.find(name).size).toBe(size));

  it('need a qualifier where there are several', () => {
    expect(thrownBy(() => source.find('Config'))).toMatchObject({
      code: 'ambiguous-type',
      message: expect.stringContaining('net::Config, disk::Config'),
    });
    expect(thrownBy(() => source.find('Box')).help).toContain('Box<…>');
    expect(source.find('net::None')).toBeUndefined();
  });

  it('mean the type in use, once there is one', () => {
    const other = readCxx(
      'namespace a { struct T { char x; }; } namespace b { struct T { int x; }; struct S { T t; }; }',
    );
    expect(other.find('S').members[0].type).toBe(other.find('T'));
  });

  it('are listed with their qualifiers', () => {
    expect(source.outermost()).toEqual(['net::Config', 'disk::Config']);
    expect(source.names()).toContain('net::Mode');
  });

  it('reach constants', () => {
    expect(['PORTS', 'net::Mode::ON', 'Limits::MOST', 'id'].map(source.constant)).toEqual([2n, 1n, 9n, undefined]);
    expect(source.constants('O')).toEqual([
      { name: 'OFF', value: 0n },
      { name: 'ON', value: 1n },
    ]);
  });

  it('tell a hidden member of a base from the one that hides it', () => {
    expect(source.find('net::Config').members.map(({ name }) => name)).toEqual(['Base::id', 'id', 'peers']);
  });
});

describe('default initialisers', () => {
  const integer = (value) => ({ kind: 'integer', value: BigInt(value) });
  const list = (...items) => ({ kind: 'list', items });
  const unknown = (source) => ({ kind: 'unknown', source });
  const types =
    'enum class E { A, B }; struct P { int x, y; }; struct C { C(int); int z; }; constexpr float GAIN = 1.5;';

  it.each([
    ['uint8_t a = -1', integer(255)],
    ['bool a{true}', integer(1)],
    ['int a{}', integer(0)],
    ['E a = E::B', integer(1)],
    ['void *a = nullptr', integer(0)],
    ['int a : 3 = LATER; static const int LATER = 2', integer(2)],
    ['double a = 2 * GAIN', { kind: 'float', value: 3 }],
    ['char a[4] = "h" "\\x69"', { kind: 'string', units: [104, 105] }],
    ['std::array<int, 3> a{{1, 2}}', list(integer(1), integer(2))],
    ['P a[2] = {{1}, P{.y = 2},}', list(list(integer(1)), list(undefined, integer(2)))],
    ['P a[2] = {1, 2}', unknown('{1, 2}')],
    ['C a{3}', unknown('{3}')],
    ['long a = millis()', unknown('millis()')],
    ['int a', undefined],
  ])('%s', (member, initial) => {
    expect(readCxx(`${types} struct S { ${member}; };`).find('S').members[0].initial).toEqual(initial);
  });
});

it('finds comments in templates and bases', () => {
  const type = readCxx(`
    struct B { int a; // structdump: hex
    };
    // structdump: align=4
    template <class T>
    class S : B {
     public:
      // In volts.
      std::array<T, 2> b = {1, 2};
    };`).find('S<int>');
  expect(type).toMatchObject({
    impliedHints: [{ words: 'align=4' }],
    members: [{ impliedHints: [{ words: 'hex' }] }, { comment: 'In volts.' }],
  });
});

it.each([
  ['net::Config', 'id = 1\nmode = ON\nports = [2, 3]\n'],
  ['Box<uint16_t, 3>', 'v = [257, 2, 3]\n'],
])('converts a file of %s, and binds its dump by name', (type, values) => {
  const bytes = Buffer.from([1, 1, 2, 0, 3, 0]);
  const header = `#include <array>\ntemplate <class T, int N> struct Box { T v[N]; };
    namespace net { enum class Mode : uint8_t { OFF, ON }; struct Base { uint8_t id; };
    class Config : public Base { Mode mode = Mode::ON; std::array<uint16_t, 2> ports; }; }`;
  const cwd = scratch({ 'types.h': header, 'a.bin': bytes });
  const schema = ['--schema', 'types.h', '--type', type, '--target', 'esp32'];
  const { text, errors } = cliOk(['to-text', 'a.bin', ...schema], { cwd });
  expect([text.includes(values), errors]).toEqual([true, '']);
  expect(cliOk(['from-text'], { cwd, input: text }).bytes).toEqual(bytes);
  expect(cliOk(['from-text', ...schema], { cwd, input: text }).bytes).toEqual(bytes);
});
