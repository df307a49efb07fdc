export const INCLUDES = ['array', 'atomic', 'cstddef', 'cstdint', 'limits', 'type_traits', 'algorithm', 'utility']
  .map((name) => `#include <${name}>\n`)
  .join('');

/** The text, then the size of S and the offset of each member. */
export const CASES = {
  namespaces: [
    ['namespace a::b { struct T { int x; }; } namespace c = a::b; struct S { char p; c::T q; };', '8 p@0 q@4'],
    ['typedef char T; namespace n { typedef int T; struct U { T x; }; } struct S { n::U u; T t; };', '8 u@0 t@4'],
    [
      'namespace n { inline namespace v2 { typedef short T; } namespace { enum { N = 3 }; } } struct S { n::T a[n::N]; };',
      '6 a@0',
    ],
    [
      'namespace a { typedef int T; } namespace b { typedef char T; namespace c { using namespace a; struct U { T t; }; } } using S = b::c::U;',
      '1 t@0',
    ],
    [
      'using std::uint16_t; using namespace std; struct S { uint16_t a; std::int64_t b; array<byte, 3> c; std::size_t d; };',
      '32 a@0 b@8 c@16 d@24',
    ],
    ['extern "C" { struct T { int x; }; } extern "C" int f(int); extern "C++" { struct S { T t; }; }', '4 t@0'],
  ],
  classes: [
    [
      'class S final { int a; public: char b; protected: static int c; private: mutable bool d : 2; char e; };',
      '8 a@0 b@4 e@6',
    ],
    ['struct E {}; struct S { E e; char a; struct In { int x; }; struct In i; };', '8 e@0 a@1 i@4'],
    ['struct O { struct S; typedef short T; }; struct O::S { T t; }; using S = O::S;', '2 t@0'],
    ['struct B { typedef int T; enum { N = 2 }; }; struct S : B { T a[N]; };', '8 a@0'],
    [
      'struct S { int a = 1, b{2}, c[2] = {3, 4}; struct { char x; } d{}; int &r; void (*f)(int) noexcept = nullptr; };',
      '40 a@0 b@4 c@8 d@16 r@24 f@32',
    ],
    [
      'struct Pt { int x; }; struct S { struct Pt p{1}; union { char c; short s; }; char z[sizeof p]; };',
      '12 p@0 c@4 s@4 z@6',
    ],
    [
      'struct alignas(8) S { alignas(short) char a; [[gnu::aligned(4)]] char b; [[deprecated]] char c; };',
      '8 a@0 b@4 c@5',
    ],
    ['struct S { struct T *next; class U *other; }; struct T { S s; };', '16 next@0 other@8'],
  ],
  functions: [
    [
      `struct S { S() : a{1}, b(2) {} explicit S(int); ~S() noexcept; int a; S &operator=(const S &) = default;
        bool operator<(const S &o) const { return a < o.a; } int operator()(int, int) const; operator bool() const { return a; }
        auto f() -> std::array<int, 2> { return {}; } char b; friend class T; friend void g(S) {} int h(), c;
        template <class T, std::enable_if_t<(sizeof(T) > 1), int> = 0> T as() const { return T{}; } char d; };`,
      '16 a@0 b@4 c@8 d@12',
    ],
    [
      'struct S { template <int N, std::enable_if_t<N < 3, int> = 0> void f() {} char a; int (max)() const { return 1; } char b; };',
      '2 a@0 b@1',
    ],
    [
      'inline auto l = [](int x) { return x; }; const char *page = R"x(/* "\n#error )" } )x"; struct S { char a; };',
      '1 a@0',
    ],
  ],
  enums: [
    [
      'enum class A { X }; enum struct B : std::uint8_t { X = 7 }; enum class C : short; struct S { B b; C c; A a; char n[int(B::X)]; };',
      '16 b@0 c@2 a@4 n@8',
    ],
    [
      'enum class E : char { A, B, Count }; constexpr auto e = E::B; struct S { decltype(e) a; char b[static_cast<std::size_t>(E::Count)]; std::underlying_type_t<E> c; };',
      '4 a@0 b@1 c@3',
    ],
    [
      'struct S { enum Mode : unsigned char { A = 1, B = A << 2 } mode{A}; enum Mode other{B}; char n[Mode::B]; };',
      '6 mode@0 other@1 n@2',
    ],
  ],
  constants: [
    [
      'template <class T> constexpr int bits() { return 8 * sizeof(T); } struct S { char a[bits<short>()]; };',
      '16 a@0',
    ],
    ['struct S { decltype(nullptr) a; char b; };', '16 a@0 b@8'],
    [
      'constexpr int A{2}; const int B(3); struct K { static constexpr auto C = A * B; }; struct S { char a[K::C]; };',
      '6 a@0',
    ],
    [
      'constexpr int words(int bits) { return (bits + 31) / 32; } struct S { int a[words(40)]; char b[std::max(3, 5)]; };',
      '16 a@0 b@8',
    ],
    [
      "struct S { char a[sizeof('a') + sizeof(1 < 2) + sizeof(long &)], b[std::numeric_limits<std::int8_t>::max()]; };",
      '137 a@0 b@10',
    ],
    ['struct S { char a;\n#if true and __cplusplus >= 201103L\nchar b;\n#endif\n};', '2 a@0 b@1'],
  ],
  templates: [
    [
      'template <class T, int N = 2> struct V { T v[N]; }; struct S { V<char> a; V<V<short, (4 > 3)>> b; V<::size_t, 1> c; };',
      '16 a@0 b@2 c@8',
    ],
    [
      'template <class T> struct W { int w; }; template <> struct W<char> { char w; }; template <class T> struct W<T *> { short w; }; struct S { W<char> a; W<int *> b; W<signed char> c; };',
      '8 a@0 b@2 c@4',
    ],
    [
      'template <int N> struct F { enum { v = N * F<N - 1>::v }; typedef F<N + 1> next; }; template <> struct F<0> { enum { v = 1 }; }; struct S { char a[F<4>::v]; };',
      '24 a@0',
    ],
    [
      'template <class T> using Two = std::array<T, 2>; template <int B> using U = std::conditional_t<(B > 8), short, char>; struct S { Two<U<8>> a; U<9> b; };',
      '4 a@0 b@2',
    ],
    [
      'typedef char X; template <class T> struct B { typedef int X; }; template <class T> struct D : B<T> { X a; typename B<T>::X b; }; using S = D<int>;',
      '8 a@0 b@4',
    ],
    [
      'typedef char X; namespace n { template <class T> struct D { X a; }; typedef int X; } using S = n::D<int>;',
      '1 a@0',
    ],
    [
      'template <class D> struct Counted { D *self() { return static_cast<D *>(this); } short n; }; struct S : Counted<S> { char a; };',
      '4 n@0 a@2',
    ],
    [
      'template <typename T> struct O { template <typename U> union I { T t; U u; }; }; struct S { O<char>::I<int> i; std::pair<char, short> p; std::atomic<long> n; };',
      '16 i@0 p@4 n@8',
    ],
    [
      'template <class T> struct Later; struct S; using P = Later<S>; template <class T> struct Later { T *p; }; struct S { P a; };',
      '8 a@0',
    ],
    [
      'template <class T> struct R { T t; }; template <class T> struct R<const T> { T t[2]; }; template <class T> struct R<R<T>> { T t[3]; }; struct S { R<const char> a; R<R<char>> b; R<char> c; };',
      '6 a@0 b@2 c@5',
    ],
  ],
};
