/** C++ that we cannot lay out is refused, but only where the wanted type depends on it. */
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../../src/support/limits.js';
import { layoutOf, refusalOf } from '../reading.js';

const CXX = { file: 'test.hpp' };

describe('refuses', () => {
  it.each([
    ['struct S { virtual ~S(); int a; };', 'virtual function'],
    ['struct B { virtual void f() = 0; }; struct T : B {}; struct S { T t[2]; };', 'virtual function'],
    ['struct B {}; struct S : virtual B {};', 'virtual base'],
    ['struct S { int S::*member; };', 'pointer to a member'],
    ['struct E {}; struct S { [[no_unique_address]] E e; int a; };', 'no_unique_address'],
    ['struct S { std::string name; };', 'keeps its contents elsewhere'],
    ['struct S { String name; };', 'keeps its contents elsewhere'],
    ['using std::optional; struct S { optional<int> a; };', 'in its own way'],
    ['struct S : std::array<int, 2> {};', 'as a base class'],
    ['template <class... T> struct V {}; struct S { V<int> v; };', 'variadic'],
    ['template <template <class> class T> struct V {}; struct S { V<V> v; };', 'takes a template'],
    ['template <class T> constexpr int n = 2; struct S { char a[n<int>]; };', 'variable template'],
    ['constexpr int f(int n) { return n ? f(n - 1) : 1; } struct S { char a[f(2)]; };', 'call of f'],
    ['constexpr int f(int) { return 1; } constexpr int f(char) { return 2; } struct S { char a[f(2)]; };', 'call of f'],
    // Here int32_t is long, but on other targets it is int.
    [
      'template <class T> struct W { char a; }; template <> struct W<int> { int a; }; struct S { W<int32_t> w; };',
      'cannot tell',
    ],
    [
      'template <class T> struct W { struct I { char a; }; }; template <> struct W<char>::I { int a; }; struct S { W<char>::I i; };',
      'specialisation of a member',
    ],
    ['struct S { Q_OBJECT\npublic: int a; };', 'Q_OBJECT'],
    ['struct S {\nFIELDS\nvoid f(); };', 'FIELDS may be an undefined macro'],
    ['struct S {\nFIELDS\nstatic int n; };', 'FIELDS may be an undefined macro'],
    ['struct S { FIELD(a); };', 'FIELD may be'],
    ['struct S { int a ALIGNED(N); };', 'ALIGNED may be'],
    ['struct S { int ALIGNED(N) a; };', 'ALIGNED may be'],
    ['struct S { int bits(a, 3); };', 'bits may be'],
    ['struct S { VIRTUAL void f(); };', 'VIRTUAL may be'],
    ['class PACKED S { char a; int b; };', 'PACKED'],
    ['class ALIGNED(8) S { char a; };', 'ALIGNED'],
    ['struct S { char a; int b; } PACKED;', 'PACKED'],
    ['typedef char T; namespace n { typedef int T ODD(1); struct S { T t; }; }', 'ODD'],
  ])('%s', (text, message) => {
    const error = refusalOf(text, CXX);
    expect(error.message).toContain(message);
    if (error.code !== 'unknown-type') expect(error.help).toContain('--cc');
    expect(error.place.line).toBeGreaterThan(0);
  });

  it('an instance whose assertion fails, and no other', () => {
    const text =
      'template <int N> struct B { static_assert(N > 0, "empty"); char a[N]; }; B<1> one; struct T { B<0> b; };';
    expect(layoutOf(`${text} using S = B<2>;`, CXX).layout).toBe('2 {a@0 2}');
    expect(refusalOf(`${text} using S = T;`, CXX).code).toBe('static-assert');
  });

  it('a member under a macro of a missing include', () => {
    expect(refusalOf('#include "config.h"\nclass S {\n#ifdef X\nint a;\n#endif\n};', CXX).code).toBe('header-include');
  });
});

it.each([
  'struct V { virtual void f(); enum { N = 1 }; }; struct S { char a[V::N]; static V v; static std::string s; };',
  'template <class... T> struct V { what ever; }; struct S { char a[1]; V<int> make(std::vector<int> v); };',
  'class SDK_API S { char a[1]; IRAM_ATTR void f(); void IRAM_ATTR g() SDK_NOEXCEPT; };',
  'BEGIN_DECLS\nnamespace n { REGISTER(x) }\nstruct S { char a[1]; };',
])('passes over what the type does not depend on: %s', (text) => {
  expect(layoutOf(text, CXX)).toEqual({ layout: '1 {a@0 1}', warnings: [] });
});

it('sees that an #if around functions, or inside one, has no bearing on the layout', () => {
  const text = `#include "config.h"
    class S {
      char a;
      #ifdef DEBUG
      void dump(const char *title = "}") const { if (a) print(title); }
      static int count;
      #endif
      void poll() {
        #if HAS_LED
        blink();
        #endif
      }
    };`;
  expect(layoutOf(text, CXX)).toEqual({ layout: '1 {a@0 1}', warnings: [expect.stringContaining('cannot find')] });
});

it.each([
  ['int a = 1; char b;', 'GCC before 12'],
  ['B() = default; int a; char b;', 'GCC with C++20'],
])('warns where versions of GCC disagree on the padding of a base with %s', (members, which) => {
  const warningsWith = (last) => layoutOf(`struct B { ${members} }; struct S : B { ${last} c; };`, CXX).warnings;
  expect(warningsWith('char')).toEqual([expect.stringContaining(which)]);
  expect(warningsWith('int')).toEqual([]);
});

it("warns of a container of GCC's library", () => {
  const { warnings } = layoutOf('#include <string>\nstruct S { std::string name; std::string *other; };', {
    ...CXX,
    target: 'arm-linux',
  });
  expect(warnings).toEqual([expect.stringContaining('its bytes point to its contents')]);
});

describe('limits', () => {
  const { most } = LIMITS.nesting;
  const nested = {
    namespaces: (depth) => `${'namespace n {'.repeat(depth)} struct S { char a; }; ${'}'.repeat(depth)}`,
    classes: (depth) =>
      `${'struct T { struct U {'.repeat(depth >> 1)} ${depth % 2 ? 'struct V {};' : ''} ${'}; };'.repeat(depth >> 1)} struct S { char a; };`,
    arguments: (depth) =>
      `template <class T> using I = T; struct S { ${'I<'.repeat(depth)}char${'>'.repeat(depth)} a; };`,
    instances: (depth) =>
      `template <int N> struct R : R<N - 1> {}; template <> struct R<1> { char a; }; using S = R<${depth}>;`,
  };

  it.each(Object.entries(nested))('%s', (_, make) => {
    expect(layoutOf(make(most), CXX).layout).toBe('1 {a@0 1}');
    expect(refusalOf(make(most + 1), CXX).code).toBe('limit');
  });
});
