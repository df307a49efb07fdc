/* ---- For generated code alone: the tables that describe a type, and the functions that work from them. ---- */

enum structdump_leaf_trait {
  STRUCTDUMP_LEAF_SIGNED = 1,
  STRUCTDUMP_LEAF_PACK_SIGNED = 2,
  STRUCTDUMP_LEAF_LITTLE = 4, /* stored in this byte order on every machine */
  STRUCTDUMP_LEAF_BIG = 8,
  STRUCTDUMP_LEAF_CONVERTED = 16, /* a float that a pack holds as another type */
  STRUCTDUMP_LEAF_PACK_FLOAT = 32,
  STRUCTDUMP_LEAF_CHARACTER = 64,
  STRUCTDUMP_LEAF_RENUMBERED = 128
};

enum structdump_leaf_form {
  STRUCTDUMP_LEAF_VALUES,
  STRUCTDUMP_LEAF_COUNTED,
  STRUCTDUMP_LEAF_BITS,   /* a bit-field, which the walk copies to `bits` and back */
  STRUCTDUMP_LEAF_PADDED, /* this and those below fill all of their array */
  STRUCTDUMP_LEAF_STRING,
  STRUCTDUMP_LEAF_STRINGS
};

/* A scalar, or an array of them. What has no place in the struct has the size 0, and must be 0 in a pack. */
struct structdump_leaf {
  uint16_t at, pack_at; /* in the first element of any array around it */
  uint16_t length, pack_length;
  unsigned char size, width, pack_width; /* of one element; the widths are in bits */
  unsigned char traits, form;
  unsigned char detail; /* its pad byte, or its set of new numbers */
};

struct structdump_pass;

/* One version of the type, as its packs hold it. */
struct structdump_version {
  void (*walk)(struct structdump_pass *); /* visits the leaves that are in use */
  void (*load_leaf)(struct structdump_pass *);
  const struct structdump_leaf *leaves;
  const uint32_t *marks; /* CRCs: of the schema less its enums and display words, then of the line of each enum */
  int (*convert_float)(struct structdump_pass *);
  int (*renumber)(struct structdump_pass *);
  const unsigned char *numbers;
  uint16_t mark_count;
  uint16_t size;     /* of the record in a pack */
  uint16_t has_more; /* whether more may follow it there, which is not loaded */
};

enum structdump_mode { STRUCTDUMP_SAVING, STRUCTDUMP_ASSIGNING, STRUCTDUMP_TRYING, STRUCTDUMP_LOADING };

/* One walk over a record. Nothing in `record` or `pack` is written unless the mode calls for it. */
struct structdump_pass {
  struct structdump_leaf leaf; /* the one at hand */
  unsigned char mode, status, has_stored;
  unsigned char value[9];     /* that of one element, on its way between the record and the pack */
  uint16_t index;             /* of that leaf */
  uint16_t limit;             /* how many elements of the next leaf are in use, if not all */
  uint16_t inset, pack_inset; /* how far the elements at hand are from the first */
  union {
    uint32_t narrow;
    uint64_t wide;
  } bits;
  void (*visit)(struct structdump_pass *);
  unsigned char *record, *pack;
  const uint16_t *indexes; /* of those elements */
  const struct structdump_version *version;
};

#define STRUCTDUMP_MOVE(pass, to, pack_to) ((pass)->inset = (uint16_t)(to), (pass)->pack_inset = (uint16_t)(pack_to))
#define STRUCTDUMP_IS(operand, number, sign) ((operand).bits == (number) && (operand).is_negative == (sign))
#define STRUCTDUMP_NO_ARM (-1)
#define STRUCTDUMP_ANY_ARM (-2)

/* Returns whether it stored a value in the record. */
int structdump_visit(struct structdump_pass *, unsigned first, unsigned count);
void structdump_fail(struct structdump_pass *, int status);
int structdump_arm(struct structdump_pass *, unsigned pack_at, int count, int selected, int kept);
uint16_t structdump_count(struct structdump_pass *, int count, uint16_t most, int status);

/* The value of a leaf, or -1 unless it is from 0 to 32767. That is all that most selectors and counts need. */
int structdump_small_number(struct structdump_pass *, unsigned index);

int structdump_pop(const struct structdump_operand *);
void structdump_push_number(struct structdump_operand *, uint64_t bits, int is_negative);
void structdump_push_leaf(struct structdump_operand *, struct structdump_pass *, unsigned index);
void structdump_push_digits(struct structdump_operand *, struct structdump_pass *, unsigned index, unsigned base);
void structdump_decode_packed(struct structdump_operand *);
void structdump_apply(struct structdump_operand *, char symbol);

void structdump_load_leaf(struct structdump_pass *);
void structdump_load_changed_leaf(struct structdump_pass *);
int structdump_convert_float(struct structdump_pass *);
int structdump_renumber(struct structdump_pass *);

/* `head` is all of a pack that comes before the record's own bytes. */
int structdump_save(const struct structdump_version *, const unsigned char *head, size_t head_size, void *, size_t, const void *);
int structdump_load(const struct structdump_version *, unsigned count, const void *, size_t, void *);

/* Print and assign have a table each, so that a program has the code for only what it calls and what its type uses. */
typedef void structdump_show_fn(void *output, void *value);
typedef int structdump_read_value_fn(void *scanner, void *value);

struct structdump_printer {
  void (*print)(struct structdump_pass *); /* the leaf's lines */
  structdump_show_fn *show;
  int (*remark)(void *output, void *value);
  const unsigned char *names, *table, *unit;
};

struct structdump_assigner {
  int (*assign)(struct structdump_pass *);
  structdump_read_value_fn *read;
  const unsigned char *names, *table;
};

#define STRUCTDUMP_DECLARE_STYLE(style) \
  structdump_show_fn structdump_show_##style; \
  structdump_read_value_fn structdump_read_##style;
STRUCTDUMP_STYLES(STRUCTDUMP_DECLARE_STYLE)
STRUCTDUMP_DECLARE_STYLE(float)
STRUCTDUMP_DECLARE_STYLE(double)
STRUCTDUMP_DECLARE_STYLE(null)
int structdump_show_date(void *output, void *value);

#define STRUCTDUMP_DECLARE_FORM(form) \
  void structdump_print_##form(struct structdump_pass *); \
  int structdump_assign_##form(struct structdump_pass *);
#define structdump_print_numeral structdump_print_scalar
#define structdump_assign_chars structdump_assign_bytes
STRUCTDUMP_DECLARE_FORM(scalar)
STRUCTDUMP_DECLARE_FORM(numeral)
STRUCTDUMP_DECLARE_FORM(list)
STRUCTDUMP_DECLARE_FORM(bytes)
STRUCTDUMP_DECLARE_FORM(string)
STRUCTDUMP_DECLARE_FORM(chars)
STRUCTDUMP_DECLARE_FORM(strings)

/* `paths` has the type's name, then for each leaf its row in the next table, from 1, and its path with [] for each index. Each ends with a NUL. */
int structdump_print(const struct structdump_version *, const unsigned char *paths, const struct structdump_printer *,
                     void (*put)(void *, const char *, size_t), void *context, const void *);
int structdump_assign(const struct structdump_version *, const unsigned char *paths, const struct structdump_assigner *,
                      void *, const char *line);
