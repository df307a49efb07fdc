/** What we know of the C++ library. Its real headers are far beyond the C++ that we read. */
import type { StructdumpError } from '../../support/errors.js';
import type { Abi } from '../abi.js';
import type { Doubt } from '../doubts.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import type { CType } from '../types.js';
import { pathOf } from './read/paths.js';

/** What every library lays out alike. `std::array` and `std::underlying_type_t` are in templates/built-in.ts. */
const COMMON = `
  typedef unsigned char char8_t;
  namespace std {
    enum class byte : unsigned char {};
    typedef void *nullptr_t;
    template <class A, class B> struct pair { A first; B second; pair(); };
    template <class T> struct atomic { static_assert(sizeof(T) <= 8); alignas(sizeof(T)) T value; atomic(T); };
    template <class T, T v> struct integral_constant { typedef T value_type; static constexpr T value = v; };
    typedef integral_constant<bool, true> true_type;
    typedef integral_constant<bool, false> false_type;
    template <class A, class B> struct is_same : false_type {};
    template <class A> struct is_same<A, A> : true_type {};
    template <bool, class A, class B> struct conditional { typedef A type; };
    template <class A, class B> struct conditional<false, A, B> { typedef B type; };
    template <bool c, class A, class B> using conditional_t = typename conditional<c, A, B>::type;
    template <class E> struct underlying_type { typedef underlying_type_t<E> type; };
    template <class E> constexpr underlying_type_t<E> to_underlying(E e) { return e; }
    template <class T> constexpr T min(T a, T b) { return b < a ? b : a; }
    template <class T> constexpr T max(T a, T b) { return a < b ? b : a; }
    template <class T> struct numeric_limits {
      static constexpr T max() { return T(1) / 2 ? T(1 / 0) : T(-1) < 0 ? T(~0ull >> (65 - 8 * sizeof(T))) : T(-1); }
      static constexpr T min() { return T(-1) < 0 ? T(-max() - 1) : T(0); }
    };
  }`;

/** The containers of libstdc++, whose layouts have been fixed since GCC 5. With another allocator they stay undefined. */
const OF_LIBSTDCXX = `
  namespace std {
    template <class T> struct allocator {};
    template <class T> struct char_traits {};
    template <class T> struct less {};
    template <class T> struct default_delete {};
    template <class C, class = char_traits<C>, class = allocator<C>> class basic_string;
    template <class C, class T> class basic_string<C, T, allocator<C>> {
      void *data; size_t size; union { C local[15 / sizeof(C) + 1]; size_t capacity; };
    };
    typedef basic_string<char> string;
    typedef basic_string<wchar_t> wstring;
    template <class T, class = allocator<T>> class vector;
    template <class T> class vector<T, allocator<T>> { void *begin, *end, *limit; };
    template <> class vector<bool, allocator<bool>>;
    template <class T, class = allocator<T>> class list;
    template <class T> class list<T, allocator<T>> { void *first, *last; size_t size; };
    template <class T, class = allocator<T>> class deque;
    template <class T> class deque<T, allocator<T>> { void *blocks; size_t block_count; void *begin[4], *end[4]; };
    template <class T, class C = deque<T>> class stack { C items; };
    template <class T, class C = deque<T>> class queue { C items; };
    template <class K, class C = less<K>> class set { C compare; struct { int color; void *root, *first, *last; } tree; size_t size; };
    template <class K, class V, class C = less<K>> class map : set<K, C> {};
    template <class T, class = default_delete<T>> class unique_ptr;
    template <class T> class unique_ptr<T, default_delete<T>> { void *pointer; };
    template <class T> class shared_ptr { void *pointer, *counts; };
  }`;

/** The text that is read before any C++. Outside Linux, we cannot tell which library a program has. */
export function preludeFor(abi: Abi): string {
  return abi.system === 'linux' ? COMMON + OF_LIBSTDCXX : COMMON;
}

/** These hold only what the prelude has, or types that we refuse. */
const OWN_HEADERS =
  'algorithm any array atomic bit bitset charconv chrono compare complex concepts condition_variable deque exception ' +
  'filesystem forward_list fstream functional future initializer_list iomanip ios iosfwd iostream istream iterator ' +
  'limits list locale map memory mutex new numeric optional ostream queue random ranges ratio regex set shared_mutex ' +
  'span sstream stack stdexcept streambuf string string_view system_error thread tuple type_traits typeindex typeinfo ' +
  'unordered_map unordered_set utility valarray variant vector version';
const OF_C =
  /^c(assert|ctype|errno|float|inttypes|limits|math|std(?:arg|bool|def|int|io|lib)|string|time|uchar|wchar|wctype)$/;

/** The text that stands in for a header of the C++ library, if this is the name of one. */
export function libraryHeader(name: string): string | undefined {
  const ofC = OF_C.exec(name);
  if (ofC) return `#include <${ofC[1]}.h>`;
  return !name.includes('.') && ` ${OWN_HEADERS} `.includes(` ${name} `)
    ? '#include <stddef.h>\n#include <stdint.h>'
    : undefined;
}

const ON_THE_HEAP =
  /^(?:(?:w|basic_)?string|String|vector|deque|stack|queue|list|(?:unordered_)?(?:map|set)|(?:unique|shared)_ptr|function)$/;

/** The warning for a use of one of libstdc++'s containers. */
export function containerDoubt(type: CType, at: Token): Doubt | undefined {
  const name =
    type.kind === 'tagged' && !at.source.isBuiltIn ? /^std::(\w+)</.exec(type.tag.qualifiedName ?? '')?.[1] : undefined;
  if (name === undefined || !ON_THE_HEAP.test(name)) return undefined;
  const message = `${at.text} is laid out as in GCC's library; its bytes point to its contents, which a file will not hold`;
  return { message, place: placeOf(at), help: 'to store the contents, use an array of a fixed length' };
}

/** Why a name that nothing declares has no layout, if it is one of the library's. */
export function libraryError(at: Token): StructdumpError | undefined {
  const [first, second] = pathOf(at).parts.map(({ name }) => name.text);
  const isInStd = first === 'std' && second !== undefined;
  if (ON_THE_HEAP.test(isInStd ? second : first) && (isInStd || /^String$|^string$|</.test(at.text))) {
    const message = `${at.text} keeps its contents elsewhere in memory, so its own bytes do not hold them`;
    return errorAt(at, 'unsupported', message, 'store an array of a fixed length');
  }
  if (!isInStd || second.endsWith('_t')) return undefined;
  return errorAt(at, 'unsupported', `each C++ library lays out ${at.text} in its own way`, 'store plain members');
}
