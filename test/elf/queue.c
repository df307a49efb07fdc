/* Builds a list on the heap, then calls ready(), where a test takes a core. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum state { WAITING, RUNNING, FAILED = -1 };

struct job {
  int id;
  const char *name;
  enum state state;
  unsigned priority : 3;
  int drift : 11;
  bool urgent;
  double cost;
  long long limits[2];
  void (*finish)(void *);
  struct job *next, *previous;
};

struct queue {
  const char *title;
  unsigned length;
  struct job *head, *tail;
} queue = { "not started" };

static struct job *newest;

static void keep(void *job) { newest = job; }

static void add(int id, const char *name, void (*finish)(void *)) {
  struct job *job = malloc(sizeof *job);
  *job = (struct job){ id, name, id % 3 - 1, id % 8, -id, id % 2, id / 4.0, { id * 5000000000LL, -1 }, finish };
  job->previous = queue.tail;
  *(queue.tail ? &queue.tail->next : &queue.head) = job;
  queue.tail = job;
  queue.length++;
  keep(job);
}

void ready(void) { abort(); }

int main(void) {
  queue.title = "a constant";
  add(101, "compile", keep);
  add(102, strdup("link"), free);
  add(103, "test", 0);
  ready();
}
