/* ---- One call into the runtime: its limits, and how it fails. ---- */

/* The same limits as the structdump command has. */
#define SD_MOST_OBJECT_BYTES (UINT32_C(256) << 20)
#define SD_MOST_FRAME_BYTES (UINT32_C(1024) << 20)
#define SD_MOST_SCHEMA_BYTES (UINT32_C(16) << 20)
#define SD_MOST_LINE_BYTES (UINT32_C(16) << 20)
#define SD_MOST_OBJECTS UINT32_C(4000000)

#define SD_NATIVE STRUCTDUMP_NATIVE
#define SD_PACK STRUCTDUMP_PACK

typedef struct structdump_node sd_node;
typedef struct structdump_field sd_field;

/* First storage for a buffer, on the stack, so that a small record needs next to no allocations. */
#define SD_SPARE_SIZE 512
union sd_spare {
  unsigned char bytes[SD_SPARE_SIZE];
  uint64_t number;
  void *pointer;
};

/* A microcontroller has no stack to spare, and a sanitizer can guard only what is allocated. */
#if SIZE_MAX > 0xffffffff && !defined __SANITIZE_ADDRESS__
#define SD_SPARES(job) \
  union sd_spare sd_spares[12]; \
  (job).spares = sd_spares, (job).spares_left = sizeof sd_spares / sizeof *sd_spares
#else
#define SD_SPARES(job) (void)0
#endif

struct sd_job {
  const struct structdump_schema *schema;
  struct structdump_stream *stream;
  size_t room;         /* how many more bytes it may allocate */
  int status;          /* the first error */
  unsigned long line;  /* of the text, or 0 */
  const char *excerpt; /* that line, while it is being read */
  const char *label;   /* of the object at hand */
  union sd_spare *spares;
  size_t spares_left;
};

/* A part of an object, and the way to it. */
struct sd_place {
  const struct sd_place *outer;
  const sd_node *node;
  const sd_field *field; /* null for an element, and for the object itself */
  int is_element;
  size_t index;
  size_t at[2];
  size_t scope[2]; /* where the struct starts whose members a hint names */
  int is_live;     /* false in a union member that no select hint vouches for */
};

static int sd_is_past(uint64_t amount, uint64_t most) {
  return amount > most;
}

/* Returns where the digits start. They end, with a NUL, at the end of `room`. */
static const char *sd_decimal(uint64_t number, char room[21]) {
  static const char pairs[] = "0001020304050607080910111213141516171819202122232425262728293031323334353637383940414243444546474849"
                              "5051525354555657585960616263646566676869707172737475767778798081828384858687888990919293949596979899";
  char *at = room + 20;
  *at = '\0';
  for (; number >= 100; number /= 100) memcpy(at -= 2, pairs + number % 100 * 2, 2);
  memcpy(at -= 2, pairs + number * 2, 2);
  return at + (number < 10);
}

typedef void sd_text_fn(void *context, const char *text);

/* As in a.b[2].c. Returns whether there is a path at all. */
static int sd_spell_path(const struct sd_place *place, int follows_text, sd_text_fn *put, void *context) {
  char room[21];
  if (place == NULL) return follows_text;
  if (place->outer != NULL) follows_text = sd_spell_path(place->outer, follows_text, put, context);
  if (place->is_element) {
    put(context, "[");
    put(context, sd_decimal(place->index, room));
    put(context, "]");
    return 1;
  }
  if (place->field == NULL || place->field->name == NULL) return follows_text;
  if (follows_text) put(context, ".");
  put(context, place->field->name);
  return 1;
}

/* A message may quote the input, so only printable ASCII gets into it. */
static void sd_say(void *context, const char *text) {
  struct structdump_stream *stream = context;
  size_t length = strlen(stream->message);
  for (; *text != '\0' && length + 1 < sizeof stream->message; text++)
    stream->message[length++] = *text >= ' ' && *text <= '~' ? *text : '?';
  stream->message[length] = '\0';
}

/* `place` may be null. Returns the job's first error. */
static int sd_fail_at(struct sd_job *job, int status, const struct sd_place *place, const char *cause) {
  char room[21];
  if (job->status != STRUCTDUMP_OK) return job->status;
  job->stream->message[0] = '\0';
  if (job->line != 0) {
    sd_say(job->stream, "line ");
    sd_say(job->stream, sd_decimal(job->line, room));
    sd_say(job->stream, ": ");
  }
  if (place != NULL) {
    sd_say(job->stream, job->label);
    sd_spell_path(place, 1, sd_say, job->stream);
    sd_say(job->stream, ": ");
  }
  sd_say(job->stream, cause);
  if (job->excerpt != NULL) {
    sd_say(job->stream, ": ");
    sd_say(job->stream, job->excerpt);
  }
  return job->status = status;
}

static int sd_fail(struct sd_job *job, int status, const char *cause) {
  return sd_fail_at(job, status, NULL, cause);
}

static int sd_check_object_size(struct sd_job *job, uint64_t size, uint64_t frame_size) {
  if (size > SD_MOST_OBJECT_BYTES) return sd_fail(job, STRUCTDUMP_E_LIMIT, "an object takes more than 256 MiB");
  if (frame_size > SD_MOST_FRAME_BYTES) return sd_fail(job, STRUCTDUMP_E_LIMIT, "a record takes more than 1 GiB");
  return STRUCTDUMP_OK;
}

static int sd_check_object_count(struct sd_job *job, uint32_t count) {
  return count <= SD_MOST_OBJECTS ? STRUCTDUMP_OK : sd_fail(job, STRUCTDUMP_E_LIMIT, "a record has more than 4000000 objects");
}
