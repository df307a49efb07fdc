/*
 * Runs many conversions through generated code. types.h lists the generated types, as TYPES(X).
 * A case is seven words, then its input. A result is three words, then a message and the output.
 */
#define _DEFAULT_SOURCE
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "types.h"

enum { PACK, TEXT, MEMORY };
enum { TYPE, FROM, TO, CHUNK, FAILING, LIMIT, LENGTH, WORDS };

#define RAM ((unsigned char *)0x20000000)
#define RAM_SIZE (16u << 20)

static uint32_t job[WORDS], allocations, live, calls;
static unsigned char *input, *output;
static size_t taken, written, output_room, ram_used;

/* Graphs that are to be saved as an image are made in RAM. The FAILING-th allocation and all after it fail. */
void *test_malloc(size_t size) {
  if (++allocations >= job[FAILING] && job[FAILING] != 0) return NULL;
  live++;
  if (job[TO] != MEMORY) return memset(malloc(size), 0xa5, size);
  if (size > RAM_SIZE - 64 - ram_used) abort();
  ram_used += (size + 31) / 32 * 32;
  return RAM + ram_used - (size + 31) / 32 * 32;
}

void test_free(void *block) {
  live--;
  if (job[TO] != MEMORY) free(block);
}

/* With a CHUNK, no call moves more than that, and every other call is interrupted. */
static int is_interrupted(size_t *size) {
  if (job[CHUNK] == 0) return 0;
  if (*size > job[CHUNK]) *size = job[CHUNK];
  if (++calls % 2 == 1) errno = EINTR;
  return calls % 2;
}

static ptrdiff_t take(void *context, void *buffer, size_t size) {
  (void)context;
  if (is_interrupted(&size)) return -1;
  if (size > job[LENGTH] - taken) size = job[LENGTH] - taken;
  memcpy(buffer, input + taken, size);
  taken += size;
  return (ptrdiff_t)size;
}

static ptrdiff_t give(void *context, const void *bytes, size_t size) {
  (void)context;
  if (is_interrupted(&size)) return -1;
  if (written + size > output_room) output = realloc(output, output_room = 2 * (written + size));
  memcpy(output + written, bytes, size);
  written += size;
  return (ptrdiff_t)size;
}

/* The offset of the root, then all of RAM. */
static int give_image(const void *root) {
  size_t offset = (size_t)((const unsigned char *)root - RAM);
  unsigned char word[4] = {offset & 255, offset >> 8 & 255, offset >> 16 & 255, 0};
  give(NULL, word, 4);
  give(NULL, RAM, ram_used);
  return 0;
}

#define CONVERTER(name, type, NAME) \
  static int convert_##name(struct structdump_stream *in, struct structdump_stream *out) { \
    type *record; \
    int status = job[FROM] == MEMORY ? name##_send(out, (const void *)RAM) : 0; \
    while (job[FROM] != MEMORY && status == 0 && (status = name##_receive(in, &record)) == 0) { \
      uint32_t failing = job[FAILING]; \
      status = job[TO] == MEMORY ? give_image(record) : name##_send(out, record); \
      job[FAILING] = 0; \
      name##_free(record); \
      job[FAILING] = failing; \
    } \
    if (status > STRUCTDUMP_END) return status; \
    return job[TO] == MEMORY ? 0 : name##_finish(out); \
  }
TYPES(CONVERTER)

#define ENTRY(name, type, NAME) convert_##name,
static int (*const converters[])(struct structdump_stream *, struct structdump_stream *) = {TYPES(ENTRY)};

static int read_job(void) {
  unsigned char bytes[4 * WORDS];
  int i;
  if (fread(bytes, sizeof bytes, 1, stdin) != 1) return 0;
  for (i = 0; i < 4 * WORDS; i++) job[i / 4] = job[i / 4] >> 8 | (uint32_t)bytes[i] << 24;
  input = realloc(input, job[LENGTH] + 1);
  return fread(input, 1, job[LENGTH], stdin) == job[LENGTH];
}

static void put_word(size_t word) {
  int i;
  for (i = 0; i < 32; i += 8) putchar((int)(word >> i & 255));
}

int main(void) {
  if (setlocale(LC_ALL, "") == NULL) return 2;
  if (mmap(RAM, RAM_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != RAM) return 3;
  while (read_job()) {
    struct structdump_stream in, out;
    const char *message;
    int status;
    structdump_use_callbacks(&in, take, NULL, NULL);
    structdump_use_callbacks(&out, NULL, give, NULL);
    in.text = job[FROM] == TEXT;
    out.text = job[TO] == TEXT;
    if (job[LIMIT] != 0) in.memory_limit = job[LIMIT];
    taken = written = ram_used = allocations = 0;
    if (job[FROM] == MEMORY) memcpy(RAM, input, job[LENGTH]);
    status = converters[job[TYPE]](&in, &out);
    if (live != 0) abort();
    message = in.message[0] != '\0' ? in.message : out.message;
    put_word((size_t)status);
    put_word(strlen(message));
    put_word(written);
    fputs(message, stdout);
    if (written > 0) fwrite(output, 1, written, stdout);
  }
  free(input);
  free(output);
  return 0;
}
