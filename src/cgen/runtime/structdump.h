/* What all code from structdump gen-c shares: statuses, streams and member tables. */
#ifndef STRUCTDUMP_H
#define STRUCTDUMP_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "shared/common.h"

/* A fixed sentence for any status. */
const char *structdump_strerror(int);

/* One member of a struct. A bit-field has no address, so its offset and size are 0. */
struct structdump_member {
  const char *name;
  const char *type;
  size_t offset;
  size_t size;
  unsigned bits; /* 0 unless it is a bit-field */
};

/* As read(2) and write(2): how many bytes were moved, 0 at the end of the input, or -1 with errno set. */
typedef ptrdiff_t structdump_read_fn(void *context, void *buffer, size_t size);
typedef ptrdiff_t structdump_write_fn(void *context, const void *bytes, size_t size);

/* Records going one way or both. A stream owns no memory and no file, so it is never closed. */
struct structdump_stream {
  size_t memory_limit; /* the most bytes that one call may hold, the graph it returns included */
  int text;            /* set to 1 for dumps in place of packs */
  char message[160];   /* after an error: where it is, and why */

  /* The rest is private. */
  structdump_read_fn *read;
  structdump_write_fn *write;
  void *context;
  FILE *file;
  int fd;
  int send_status, receive_status;
  unsigned char is_sending, is_receiving;
  const struct structdump_schema *received; /* that of the pack that is being read */
  struct structdump_text_input {
    unsigned long line;
    unsigned char kind, stage, has_next_root, follows_cr, can_seek;
    unsigned char is_drained, is_at_end; /* the input has no more; nor has `ahead` */
    unsigned short next, end;
    unsigned char ahead[sizeof(void *) > 4 ? 4096 : 256];
    char next_id[260];
  } input;
};

void structdump_use_file(struct structdump_stream *, FILE *);
/* Either function may be NULL, for a stream that goes one way. */
void structdump_use_callbacks(struct structdump_stream *, structdump_read_fn *, structdump_write_fn *, void *context);

#if defined __unix__ || defined __APPLE__
#define STRUCTDUMP_HAS_FD 1
void structdump_use_fd(struct structdump_stream *, int fd);
#endif

#include "tables.h"

#ifdef __cplusplus
}
#endif

#include "checks.h"

#endif
