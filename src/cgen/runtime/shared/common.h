/* The full runtime and the small one both have this part, and one program may use both. */
#ifndef STRUCTDUMP_TABLES_VERSION
/* Generated files check this, so that those of different releases are not mixed by accident. */
#define STRUCTDUMP_TABLES_VERSION 2

enum structdump_status {
  STRUCTDUMP_OK = 0,
  STRUCTDUMP_END = 1,         /* the stream ended where its writer ended it */
  STRUCTDUMP_E_EMPTY = 2,     /* the input ended before a pack began */
  STRUCTDUMP_E_CUT_SHORT = 3, /* the input ended inside a pack or a dump */
  STRUCTDUMP_E_IO = 4,        /* see errno */
  STRUCTDUMP_E_NO_MEMORY = 5,
  STRUCTDUMP_E_LIMIT = 6,   /* past memory_limit, or a limit of the format */
  STRUCTDUMP_E_DAMAGED = 7, /* not a pack, or a wrong CRC */
  STRUCTDUMP_E_VERSION = 8,
  STRUCTDUMP_E_SCHEMA = 9,
  STRUCTDUMP_E_RANGE = 10,  /* a value does not fit its type */
  STRUCTDUMP_E_TEXT = 11,   /* a line cannot be read, or one is missing */
  STRUCTDUMP_E_GRAPH = 12,  /* a pointer, count or union disagrees with the rest */
  STRUCTDUMP_E_RECORDS = 13 /* one record was asked for, and there are none or several */
};

/* For generated code alone. An AVR copies each constant to RAM, unless it is told to leave it in flash. */
/* With no -mmcu, avr-libc's header for reading flash warns. */
#if defined(__AVR__) && (defined(__AVR_DEVICE_NAME__) || __AVR_ARCH__ != 2)
#define STRUCTDUMP_AVR_FLASH
#define STRUCTDUMP_FLASH __attribute__((__progmem__))
#else
#define STRUCTDUMP_FLASH
#endif

/* The newest version of packs and dumps that the runtimes read. */
#define STRUCTDUMP_FORMAT_VERSION 2

/* The ways to show an integer and to read it. */
#define STRUCTDUMP_STYLES(X) \
  X(integer) X(boolean) X(character) X(enumerator) X(hex) X(named) X(flags) X(bcd) X(scaled) X(digits)

/* The hints in which a pack may differ from its reader, and the words of a schema that a type's name follows. */
#define STRUCTDUMP_DISPLAY_WORDS "with key hex time flags= enum= unit= show= expect= "
#define STRUCTDUMP_NAMING_WORDS "struct union enum %type %struct %union "

/* The most values that wait on the stack of an expression. */
#define STRUCTDUMP_MOST_OPERANDS 32

/* A value in an expression: 64 bits in two's complement, and the bit above them. */
struct structdump_operand {
  uint64_t bits;
  unsigned char is_negative, state;
};
enum { STRUCTDUMP_KNOWN = 0, STRUCTDUMP_UNDEFINED = 1, STRUCTDUMP_TOO_LARGE = 3 };
#endif
