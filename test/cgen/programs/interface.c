/* Every name that the manual promises, with its type or value. It is both C and C++. Add to it; change nothing. */
#include <string.h>

#include "chain_dump.h"
#include "expect.h"

int (*const writers[])(FILE *, const struct chain *) = {chain_write, chain_write_text};
int (*const readers[])(FILE *, struct chain **) = {chain_read, chain_read_text};
void (*release)(struct chain *) = chain_free;
int (*sender)(struct structdump_stream *, const struct chain *) = chain_send;
int (*finisher)(struct structdump_stream *) = chain_finish;
int (*receiver)(struct structdump_stream *, struct chain **) = chain_receive;

const char *(*describe)(int) = structdump_strerror;
void (*use_file)(struct structdump_stream *, FILE *) = structdump_use_file;
void (*use_fd)(struct structdump_stream *, int) = structdump_use_fd;
void (*use_callbacks)(struct structdump_stream *, ptrdiff_t (*)(void *, void *, size_t),
                      ptrdiff_t (*)(void *, const void *, size_t), void *) = structdump_use_callbacks;

struct structdump_stream stream;
size_t *memory_limit = &stream.memory_limit;
int *text = &stream.text;
char *message = stream.message;

#if CHAIN_MEMBER_COUNT != 8
#error
#endif

static const int statuses[] = {STRUCTDUMP_OK,        STRUCTDUMP_END,         STRUCTDUMP_E_EMPTY, STRUCTDUMP_E_CUT_SHORT,
                               STRUCTDUMP_E_IO,      STRUCTDUMP_E_NO_MEMORY, STRUCTDUMP_E_LIMIT, STRUCTDUMP_E_DAMAGED,
                               STRUCTDUMP_E_VERSION, STRUCTDUMP_E_SCHEMA,    STRUCTDUMP_E_RANGE, STRUCTDUMP_E_TEXT,
                               STRUCTDUMP_E_GRAPH,   STRUCTDUMP_E_RECORDS};

int main(void) {
  struct chain link, *copy;
  const struct structdump_member *member = chain_members;
  int i, k;

  for (i = 0; i < 14; i++) {
    EXPECT(statuses[i] == i);
    for (k = -1; k < i; k++) EXPECT(strcmp(describe(i), describe(k)) != 0);
  }

#define NAME(each) #each " "
  EXPECT(strcmp(CHAIN_MEMBERS(NAME), "id weight seen code bytes name next previous ") == 0);
  EXPECT(member[4].offset == offsetof(struct chain, bytes) && member[4].size == 4);
  EXPECT(member[7].offset == offsetof(struct chain, previous) && member[7].size == sizeof link.previous);
  EXPECT(member[2].offset == 0 && member[2].size == 0);
  for (i = 0; i < CHAIN_MEMBER_COUNT; i++) printf("%s: %s: %u\n", member[i].name, member[i].type, member[i].bits);

  memset(&link, 0, sizeof link);
  link.id = 7;
  link.next = &link;
  for (i = 0; i < 2; i++) {
    FILE *file = tmpfile();
    EXPECT(writers[i](file, &link) == 0);
    rewind(file);
    EXPECT(readers[i](file, &copy) == 0 && copy->id == 7 && copy->next == copy);
    release(copy);
    fclose(file);
  }
  return 0;
}
