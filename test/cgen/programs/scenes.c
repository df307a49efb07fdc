/* Uses generated code as a program would, on real files and pipes. The argument names the scene. */
#define _XOPEN_SOURCE 700
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "chain_dump.h"
#include "expect.h"
#include "point_dump.h"

static int (*const writers[])(FILE *, const struct chain *) = {chain_write, chain_write_text};
static int (*const readers[])(FILE *, struct chain **) = {chain_read, chain_read_text};

static long live, allocations_left = -1;

void *test_malloc(size_t size) {
  if (allocations_left == 0) return NULL;
  allocations_left--;
  live++;
  return malloc(size);
}

void test_free(void *block) {
  live--;
  free(block);
}

/* A doubly linked ring whose links share one name. Padding and unused bytes are 0xa5. */
static struct chain *make_ring(long length) {
  struct chain *first = NULL, *link;
  char *name = strcpy(test_malloc(5), "ring");
  long id;
  for (id = 0; id < length; id++) {
    link = memset(test_malloc(sizeof *link), 0xa5, sizeof *link);
    link->id = id;
    link->weight = id + 0.5;
    link->seen = id % 8;
    memcpy(link->code, "abc", 4);
    link->name = name;
    if (first == NULL) first = link->previous = link;
    link->next = first;
    link->previous = first->previous;
    first->previous = link->previous->next = link;
  }
  return first;
}

static void check_and_free(struct chain *first, long length) {
  const struct chain *link = first;
  long id;
  for (id = 0; id < length; id++, link = link->next)
    EXPECT(link->id == id && link->weight == id + 0.5 && link->name == first->name && link->next->previous == link);
  EXPECT(link == first && strcmp(first->name, "ring") == 0);
  chain_free(first);
}

static FILE *saved_ring(int is_text, long length) {
  struct chain *ring = make_ring(length);
  FILE *file = tmpfile();
  EXPECT(writers[is_text](file, ring) == 0);
  chain_free(ring);
  rewind(file);
  return file;
}

static void long_list(int is_text) {
  struct chain *ring;
  EXPECT(readers[is_text](saved_ring(is_text, LONG_LIST), &ring) == 0);
  check_and_free(ring, LONG_LIST);
}

/* The first ring is too long to be freed without working memory. The second has 63 pointers, and needs none. */
static void no_memory(int is_text) {
  FILE *file = saved_ring(is_text, 100);
  struct chain *ring;
  long allowed;
  for (allowed = 0;; allowed++, rewind(file)) {
    int status = (allocations_left = allowed, readers[is_text](file, &ring));
    if (status == 0) break;
    EXPECT(status == STRUCTDUMP_E_NO_MEMORY && ring == NULL && live == 0);
  }
  EXPECT(allowed > 100);
  allocations_left = -1;
  check_and_free(ring, 100);
  ring = make_ring(21);
  allocations_left = 0;
  chain_free(ring);
}

static void one_record(int is_text) {
  struct chain *ring = make_ring(40), *copy;
  int count, i;
  for (count = 0; count < 3; count++) {
    struct structdump_stream stream;
    FILE *file = tmpfile();
    structdump_use_file(&stream, file);
    stream.text = is_text;
    EXPECT(chain_send(&stream, NULL) == STRUCTDUMP_E_GRAPH);
    for (i = 0; i < count; i++) EXPECT(chain_send(&stream, ring) == 0);
    EXPECT(chain_finish(&stream) == 0);
    rewind(file);
    EXPECT(readers[is_text](file, &copy) == (count == 1 ? 0 : STRUCTDUMP_E_RECORDS) && (copy != NULL) == (count == 1));
    chain_free(copy);
  }
  chain_free(ring);
}

static void full_disk(int is_text) {
  struct chain *ring = make_ring(1), *copy;
  EXPECT(writers[is_text](fopen("/dev/full", "wb"), ring) == STRUCTDUMP_E_IO && errno == ENOSPC);
  EXPECT(readers[is_text](fopen(".", "rb"), &copy) == STRUCTDUMP_E_IO && errno == EISDIR);
  chain_free(ring);
}

static void two_types(int is_text) {
  struct point point = {3, 4}, *copy;
  struct chain *ring;
  FILE *file = saved_ring(is_text, 3);
  EXPECT(point_read(file, &copy) == (is_text ? STRUCTDUMP_E_DAMAGED : STRUCTDUMP_E_SCHEMA));
  if (is_text) return;
  EXPECT(fseek(file, 0, SEEK_END) == 0 && point_write(file, &point) == 0);
  rewind(file);
  EXPECT(chain_read(file, &ring) == 0 && point_read(file, &copy) == 0 && copy->y == 4);
  check_and_free(ring, 3);
  point_free(copy);
  EXPECT(point_read(file, &copy) == STRUCTDUMP_E_EMPTY);
}

static void on_signal(int number) { (void)number; }

/* Interrupts the parent, which is blocked in the meantime. */
static void pester(void) {
  struct timespec pause = {0, 1000000};
  int i;
  for (i = 0; i < 30; i++) EXPECT(nanosleep(&pause, NULL) == 0 && kill(getppid(), SIGUSR1) == 0);
}

/* A child echoes a ring that is larger than a pipe, and keeps the parent waiting in both write and read. */
static void signals(int is_text) {
  struct sigaction action = {.sa_handler = on_signal};
  struct structdump_stream in, out;
  struct chain *ring, *none;
  int down[2], up[2], status, is_child;
  EXPECT(sigaction(SIGUSR1, &action, NULL) == 0 && pipe(down) == 0 && pipe(up) == 0);
  is_child = fork() == 0;
  close(down[is_child]);
  close(up[!is_child]);
  structdump_use_fd(&in, is_child ? down[0] : up[0]);
  structdump_use_fd(&out, is_child ? up[1] : down[1]);
  in.text = out.text = is_text;
  if (is_child) {
    pester();
    EXPECT(chain_receive(&in, &ring) == 0 && chain_receive(&in, &none) == STRUCTDUMP_END);
    pester();
    _exit(chain_send(&out, ring) || chain_finish(&out));
  }
  ring = make_ring(5000);
  EXPECT(chain_send(&out, ring) == 0 && chain_finish(&out) == 0 && close(down[1]) == 0);
  chain_free(ring);
  EXPECT(chain_receive(&in, &ring) == 0 && chain_receive(&in, &none) == STRUCTDUMP_END);
  check_and_free(ring, 5000);
  EXPECT(wait(&status) > 0 && status == 0);
}

/* From text to text, in a locale that must have a decimal comma. */
static void foreign_locale(int is_text) {
  struct chain *chain;
  EXPECT(setlocale(LC_ALL, "") != NULL && localeconv()->decimal_point[0] == ',');
  EXPECT(readers[is_text](stdin, &chain) == 0 && writers[is_text](stdout, chain) == 0);
  chain_free(chain);
}

int main(int argc, char **argv) {
#define SCENE(name) if (strcmp(argv[1], #name) == 0) name(strcmp(argv[2], "text") == 0); else
  EXPECT(argc == 3);
  SCENE(long_list) SCENE(no_memory) SCENE(one_record) SCENE(full_disk) SCENE(two_types) SCENE(signals) SCENE(foreign_locale)
  return 2;
  EXPECT(live == 0);
  return 0;
}
