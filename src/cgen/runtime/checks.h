/* ---- For generated code alone: what it asks of the compiler. Plain C99 can answer less than GNU C. ---- */

#define STRUCTDUMP_JOIN_NOW(a, b) a##b
#define STRUCTDUMP_JOIN(a, b) STRUCTDUMP_JOIN_NOW(a, b)
#define STRUCTDUMP_CHECK(...) \
  typedef char STRUCTDUMP_JOIN(header_changed_so_run_structdump_gen_c_again_, __LINE__)[(__VA_ARGS__) ? 1 : -1]

#define STRUCTDUMP_IS_INTEGER(value) (sizeof((value) % 2) > 0)
#define STRUCTDUMP_POINTS_TO(pointer, type) (sizeof((pointer) - *(type **)0) > 0)

/* The sizes that an integer can have, by its size in a pack. */
#define STRUCTDUMP_IS_SIZE_4(size) ((size) == 4 || (size) == sizeof(int))
#define STRUCTDUMP_IS_SIZE_8(size) \
  ((size) == 8 || (size) == sizeof(long) || (size) == sizeof(size_t) || (size) == sizeof(int_fast16_t))

/* Whether a bit-field passes `test` after it is given `value`. GCC has a type for each width; clang works it out. */
#if defined __clang__ && defined __GNUC__
#define STRUCTDUMP_KEEPS(type, path, value, test) \
  (__builtin_constant_p((type){.path = value}.path) ? (type){.path = value}.path test : 1)
#define STRUCTDUMP_ALLOW_CUT_BITS _Pragma("clang diagnostic push") _Pragma("clang diagnostic ignored \"-Weverything\"")
#define STRUCTDUMP_RESTORE_WARNINGS _Pragma("clang diagnostic pop")
#else
#ifdef __GNUC__
#define STRUCTDUMP_KEEPS(type, path, value, test) ((__typeof__(((void)0, ((type *)0)->path)))value test)
#else
#define STRUCTDUMP_KEEPS(type, path, value, test) 1
#endif
#define STRUCTDUMP_ALLOW_CUT_BITS
#define STRUCTDUMP_RESTORE_WARNINGS
#endif

#ifdef __GNUC__
#define STRUCTDUMP_UNALIGNED __attribute__((__aligned__(1)))
#define STRUCTDUMP_TWIN(record, name) __typeof__(record.name) name __attribute__((__aligned__(__alignof__(record.name))))
#define STRUCTDUMP_IS_FLOAT(value) (__builtin_classify_type(value) == 8)
#define STRUCTDUMP_IS_POINTER(value) (__builtin_classify_type(value) == 5)
#define STRUCTDUMP_IS_NO_ARRAY(value) (!__builtin_types_compatible_p(__typeof__(value), __typeof__((value)[0])[]))
#define STRUCTDUMP_IS_NO_POINTER(value) (!__builtin_types_compatible_p(__typeof__(value), __typeof__((value)[0]) *))
#define STRUCTDUMP_IS_BOOL(value, is_bool) (((__typeof__(((void)0, (value))))2 == 1) == (is_bool))
#define STRUCTDUMP_HAS_SIGN(value, is_signed) (((__typeof__(((void)0, (value))))-1 < 1) == (is_signed))
#define STRUCTDUMP_IF_LONG_DOUBLE(value) \
  (__builtin_types_compatible_p(__typeof__(value), long double) ? STRUCTDUMP_LONG_DOUBLE : 0)
#else
#define STRUCTDUMP_UNALIGNED
#define STRUCTDUMP_IS_FLOAT(value) (sizeof((value) * 2) > 0)
#define STRUCTDUMP_IS_POINTER(value) (sizeof(value) == sizeof(void *) || sizeof(value) == sizeof(void (*)(void)))
#define STRUCTDUMP_IS_NO_ARRAY(value) 1
#define STRUCTDUMP_IS_NO_POINTER(value) 1
#define STRUCTDUMP_IS_BOOL(value, is_bool) 1
#define STRUCTDUMP_HAS_SIGN(value, is_signed) 1
#define STRUCTDUMP_IF_LONG_DOUBLE(value) STRUCTDUMP_LONG_DOUBLE
#endif
