/* Each type here is compared with GCC's debug information. */
#include <limits.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Things to skip. */
extern int counter, *cursor __attribute__((weak));
int visit(int (*each)(void *, ...), const char *restrict name) __asm__("visit2");
static inline int larger(int a, int b) { struct local { char c; } l = {0}; if (a) { return "}"[l.c]; } return b; }
int old_style(a, b) int a; char b; { return a + b; }
__asm__("");
;

typedef struct early early_t;
typedef early_t *early_ref;
struct early { early_ref next; uint8_t tag; };
struct uses_early { char c; early_t pair[2]; };

typedef int row[3], *int_ref, (*handler)(int);
typedef int row[3];
struct declarators {
  char c;
  row grid[2];
  int (*to_row)[3], *refs[3], (*(*table[2])(void))[5];
  void (*callback)(struct early *, int);
  long unsigned const int volatile shuffled;
  char (bracketed)[3];
  row row;
  va_list arguments;
};

struct outer { struct inner { char a; long b; } first; enum level { LOW, HIGH = 1000 } level; struct inner second; };
struct anonymous { char a; union { short b; struct { char c; long long d; }; }; char e; };
struct flexible { long n; char c; short items[]; };
struct holds_empty { char a; int none[0]; char b; };

struct __attribute__((packed)) packed_before { char a; long b; };
struct packed_after { char a; long b; } __attribute__((__packed__, aligned(2)));
struct packed_member { char a; long b __attribute__((packed)); __attribute__((packed)) long c; long d; };
struct packed_outer { char a; struct { char b; long c; } inner; } __attribute__((packed));
struct aligned_members { char a, b __attribute__((aligned(8))), c; char __attribute__((aligned(4))) d, e; };
struct aligned_pointer { char a; char *__attribute__((aligned(16))) p; };
struct aligned_most { char a; } __attribute__((aligned));
struct aligned_by_keyword { char a; alignas(8) char b; _Alignas(long) char c; _Alignas(0) char d; };
typedef long loose_long __attribute__((aligned(1)));
typedef struct { char a; } roomy __attribute__((aligned(8)));
struct aligned_typedefs { char a; loose_long b; roomy c; char d; };
typedef struct late loose_late __attribute__((aligned(1))), roomy_late __attribute__((aligned(16)));
struct late { long n; };
extern short roomy_variable __attribute__((aligned(8)));
struct holds_late { char a; loose_late b; char c[__alignof__(roomy_variable)]; roomy_late d; };
typedef char plain_char, __attribute__((aligned(16))) *roomy_ref;
struct holds_ref { plain_char a; roomy_ref b; };
__attribute__((aligned(2))) typedef long __attribute__((aligned(1))) twice_aligned;
struct holds_twice { char a; twice_aligned b; };
typedef int byte_mode __attribute__((mode(QI))), word_mode __attribute__((__mode__(__word__)));
enum __attribute__((packed)) small { SMALL = 200 };
typedef enum { TINY = -1 } __attribute__((packed)) tiny;
enum wide { WIDE = 1LL << 40, };
#ifndef __AVR__
enum dated { OLD __attribute__((deprecated)) = 3 };
#endif

#define PACK(n) _Pragma(#n)
#pragma pack(push, outer, 2)
struct by_two { char a; long b; char c __attribute__((aligned(8))); };
PACK(pack(push, 1))
struct by_one { char a; long b; };
#pragma pack(pop, outer)
struct by_default { char a; long b; };
#pragma pack(1)
struct by_one_again { char a; short b : 9; long c : 20; };
#pragma pack()

struct numbers { char a; float _Complex z; char b; _Atomic long long n; char c; _Atomic(short) s; bool t; wchar_t w; };
typedef struct { _Atomic long long n; } counter_box;
struct holds_box { char a; counter_box box; char b; _Atomic long long counts[2]; };
#ifdef __SIZEOF_INT128__
struct huge { char a; unsigned __int128 n; __int128_t m; };
#endif
#if defined __x86_64__ || defined __aarch64__
struct halves { char a; _Float16 h; _Float128 q; };
#endif

static const char magic[] = "a\x62\n" "é";
static const char *const names[] = { "a", "b,", "c", };
static const struct early table[] = { { 0, 1 }, { 0, 2 } };
enum { FIRST = 'B' - 'A', SECOND, THIRD = SECOND << 2 | FIRST };
struct lengths {
  char by_enum[THIRD];
  char by_size[sizeof(struct outer) + sizeof(int *[2]) + sizeof counter];
  char by_member[sizeof(((struct outer *)0)->first.b)];
  char by_offset[offsetof(struct declarators, grid[1][2]) + offsetof(struct anonymous, d)];
  char by_old_offset[(size_t)&((struct outer *)0)->second];
  char by_alignment[alignof(long long) + __alignof__(double) * 10];
  char by_cast[(unsigned char)300 + (int)2.9 + (signed char)0xff];
  char by_conversion[(-1 < 1u) + (-1L < 1u) * 2 + (sizeof(1 ? 'a' : 2LL)) * 4];
  char by_literal[sizeof(40000) + sizeof(0x8000) + sizeof(3000000000) + 0b11 + 010];
  char by_char[('\xff' < 0) + 1];
  char by_string[sizeof magic + sizeof(L"ab")];
  char by_list[sizeof names / sizeof *names + sizeof table / sizeof table[0]];
  char by_limits[CHAR_BIT + (INT_MAX > 40000) + (SIZE_MAX > UINT32_MAX) + UINT8_MAX + INT8_C(1)];
  char by_choice[__builtin_choose_expr(1, 2, 3) + (0 ?: 5)];
  __typeof__(counter) like_variable;
  __typeof__(((struct outer *)0)->first) like_member;
  __typeof__(char[3]) like_type;
  unsigned bits : sizeof(short) * 2;
  _Static_assert(sizeof(struct by_one) == 1 + sizeof(long), "packed");
};

#ifdef __cplusplus
}
#endif
