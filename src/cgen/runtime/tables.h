/* ---- For generated code alone: the tables that describe a type, and the functions that work from them. ---- */

/* Each size and offset is a pair: as this compiler lays the type out, and as a pack does. */
enum { STRUCTDUMP_NATIVE, STRUCTDUMP_PACK };

enum structdump_kind {
  STRUCTDUMP_INT,
  STRUCTDUMP_CHAR,
  STRUCTDUMP_BOOL,
  STRUCTDUMP_ENUM,
  STRUCTDUMP_FLOAT,
  STRUCTDUMP_POINTER,
  STRUCTDUMP_ARRAY,
  STRUCTDUMP_STRUCT,
  STRUCTDUMP_UNION
};

enum structdump_trait {
  STRUCTDUMP_SIGNED = 1,      /* here */
  STRUCTDUMP_PACK_SIGNED = 2, /* in a pack; the two differ only for enums */
  STRUCTDUMP_LITTLE = 4,      /* stored in this byte order on every machine */
  STRUCTDUMP_BIG = 8,
  STRUCTDUMP_BFLOAT = 64,
  STRUCTDUMP_LONG_DOUBLE = 128,
  STRUCTDUMP_VARIES = 256,     /* an array whose length each object has its own of, or a struct that ends in one */
  STRUCTDUMP_TERMINATED = 512, /* an array that ends with its first NUL */
  STRUCTDUMP_FOLLOWED = 1024   /* a pointer that is followed, or what holds one */
};

/* How an array of scalars is shown. In chars, every element counts; a numeral is one number that its style spells. */
enum structdump_form {
  STRUCTDUMP_LIST,
  STRUCTDUMP_BYTES,
  STRUCTDUMP_STRING,
  STRUCTDUMP_CHARS,
  STRUCTDUMP_PADDED,
  STRUCTDUMP_STRINGS,
  STRUCTDUMP_NUMERAL
};

#define STRUCTDUMP_DECLARE_STYLE_KIND(style) structdump_style_##style,
enum structdump_style_kind { STRUCTDUMP_STYLES(STRUCTDUMP_DECLARE_STYLE_KIND) structdump_style_float };

struct structdump_style {
  enum structdump_style_kind kind;
  const unsigned char *names, *table, *unit; /* of its enum; what the style needs; its text */
  int has_dates;
};

/* A member. An anonymous one has no name; it and a bit-field are at native offset 0, where their struct is. */
struct structdump_field {
  const char *name;
  const struct structdump_node *node;
  size_t offset[2];
  unsigned width; /* of a bit-field, in a pack; else 0 */
  uint64_t (*get)(const void *);
  void (*set)(void *, uint64_t);
};

/*
 * An expression is a list of these, each operator after its operands, up to the symbol 0. Beside the operators of
 * sd_apply there are 'n', a number; 'u', no value; 'm', a member; 'p', whether a pointer is set; 'd', packed decimal;
 * 't', a numeral in the base `number`; and 'z', whether the whole element is zero.
 */
struct structdump_term {
  char symbol;
  unsigned char is_negative;
  uint64_t number;
  struct structdump_field member;
};

struct structdump_case {
  uint64_t bits;
  int is_negative;
  size_t arm;
};

struct structdump_select {
  struct structdump_field selector;
  size_t length;
  const struct structdump_case *cases;
};

/* Where a pointer leads: to a whole object, or under a container hint to the member at `inset` in it. */
struct structdump_link {
  const struct structdump_node *object;
  uint32_t number; /* of the object's type, in a pack */
  int is_container;
  size_t inset[2];
  uint64_t tag_bits; /* those that a mask hint leaves out of the address */
};

/* A type, with the hints of one use of it. */
struct structdump_node {
  enum structdump_kind kind;
  unsigned traits;
  size_t size[2];
  size_t length;                         /* how many elements or fields */
  unsigned identity;                     /* the same for all uses of one struct, union or enum */
  unsigned kept_arm;                     /* the member of a union that is kept when none is selected */
  const struct structdump_node *element; /* of an array; or what a followed pointer points at */
  const struct structdump_field *fields;
  const struct structdump_style *style; /* null for a plain number */
  enum structdump_form form;
  unsigned char pad;
  const struct structdump_link *link;
  const struct structdump_term *count, *until;
  const struct structdump_select *select;
};

/* A type of object. `alias` is another name that a dump may give it. */
struct structdump_object_type {
  const char *label;
  const char *alias;
  const struct structdump_node *node; /* null for a type that no record can reach */
};

struct structdump_schema {
  const char *const *text; /* in pieces, up to a null */
  unsigned version;        /* of the format */
  size_t type_count;
  const struct structdump_object_type *types; /* by number; the root is first */
  int is_root_pointed_to;
  int has_containers;
  int hides_union_bytes; /* whether a ~ line can hold part of a union member that a pack keeps */
  size_t flat_count;     /* 0 unless the root is made of scalars and short arrays of them alone */
  const struct structdump_field *flat_fields; /* those, each with its whole path */
  const struct structdump_schema *const *older; /* those whose packs it also reads, up to a null */
};

int structdump_send(const struct structdump_schema *, struct structdump_stream *, const void *);
int structdump_finish(const struct structdump_schema *, struct structdump_stream *);
int structdump_receive(const struct structdump_schema *, struct structdump_stream *, void **);
int structdump_write_one(const struct structdump_schema *, FILE *, int is_text, const void *);
int structdump_read_one(const struct structdump_schema *, FILE *, int is_text, void **);
void structdump_free(const struct structdump_schema *, void *);
