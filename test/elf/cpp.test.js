import { describe, expect, it } from 'vitest';
import { lacks, thrownBy } from '../helpers/tools.js';
import { built, member, programIn, someOf } from './helpers.js';

describe.each(
  someOf(
    [
      'g++ -gdwarf-4',
      'g++ -gdwarf-5',
      'g++ -gdwarf-4 -fdebug-types-section',
      'clang++ -gdwarf-4',
      'clang++ -gdwarf-5 -fdebug-types-section',
    ],
    3,
  ),
)('C++ from %s', (command) => {
  const SOURCE = `
    namespace net {
      enum class State : unsigned char { Idle, Busy = 200 };
      struct Empty {};
      struct Base { int id; char tag; Base() = default; int get() const { return id; } private: char own; };
      class Socket : public Empty, public Base { public: char extra; State state; static int count; int &ref; char16_t c; bool b; };
      int Socket::count = 7;
      template <class T> struct Box { T value; struct Inner { T twice[2]; } inner; };
      struct Config { short port; } config;
    }
    namespace disk { struct Config { long size; } config; }
    struct Shape { virtual int area(); int sides; };
    int Shape::area() { return 0; }
    struct Shared : virtual net::Base {} shared;
    struct Shadow : net::Base { int id; } shadow;
    struct Holder { Shape *shape; } holder;
    Shape shape; net::Box<float> box; extern net::Socket socket; net::Socket *use() { return new net::Socket(socket); }
  `;
  const open = (warnings) => programIn(built({ 'a.cc': SOURCE }, `${command} -w -c a.cc`), 'a.o', warnings);
  const test = it.skipIf(lacks(command.split(' ')[0]));

  test('reads plain classes, with the members of their bases first', () => {
    const program = open();
    const socket = program.types.find('net::Socket');
    expect(socket.members.slice(0, 5).map(({ name, offset }) => `${name}@${offset}`)).toEqual([
      'id@0',
      'tag@4',
      'own@5',
      'extra@6',
      'state@7',
    ]);
    expect(socket.members.slice(5).map(({ type }) => type.role ?? type.kind)).toEqual(['pointer', 'char', 'bool']);
    expect(member(socket, 'state').type).toMatchObject({
      size: 1,
      signed: false,
      values: [{ value: 0n }, { value: 200n }],
    });
    expect(program.types.find('Socket')).toBe(socket);
    expect(program.variable('box').type).toBe(program.types.find('Box<float>'));
    expect(program.variable('box').type).toMatchObject({ name: 'Box_float', size: 12 });
    expect(program.variable('net::Socket::count').type).toMatchObject({ kind: 'int', size: 4 });
  });

  test('tells namespaces apart', () => {
    const program = open();
    expect(program.variable('disk::config').type).toBe(program.types.find('disk::Config'));
    expect(program.variable('net::config').type.members[0].name).toBe('port');
    for (const [action, name] of [
      [program.types.find, 'Config'],
      [program.variable, 'config'],
    ]) {
      const { help } = thrownBy(() => action(name));
      expect(help.replace('choose one: ', '').split(', ').sort()).toEqual([`disk::${name}`, `net::${name}`]);
    }
  });

  test('refuses classes that are not plain, and does not follow pointers to them', () => {
    const warnings = [];
    const { types } = open(warnings);
    expect(thrownBy(() => types.find('Shape')).message).toContain('has virtual functions');
    expect(thrownBy(() => types.find('Shared')).message).toMatch(/has (a )?virtual/);
    expect(thrownBy(() => types.find('Shadow')).message).toContain('two members named id');
    expect(types.find('Holder').members[0].type.target).toBe('void');
    expect(warnings).toHaveLength(1);
  });
});

it.skipIf(lacks('x86_64-linux-gnu-g++', 'avr-g++')).each([
  ['x86_64-linux-gnu-g++', 0],
  ['x86_64-linux-gnu-g++', 2 ** 32],
  ['x86_64-linux-gnu-g++ -m32', 0],
  ['x86_64-linux-gnu-g++ -m32', 2 ** 16],
  ['avr-g++', 0],
])('tells an empty array from a large one: %s, %i elements', (command, length) => {
  const folder = built({ 'a.cc': `struct s { int n; char a[${length}]; } *p;` }, `${command} -gdwarf-4 -c a.cc`);
  expect(programIn(folder, 'a.o').types.find('s').members[1].type.length).toBe(length);
});
