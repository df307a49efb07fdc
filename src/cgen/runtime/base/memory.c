/* ---- Memory, counted against the job's limit. ---- */

#ifdef STRUCTDUMP_MALLOC
void *STRUCTDUMP_MALLOC(size_t);
void STRUCTDUMP_FREE(void *);
#else
#define STRUCTDUMP_MALLOC malloc
#define STRUCTDUMP_FREE free
#endif

#ifndef STRUCTDUMP_MEMORY_LIMIT
#define STRUCTDUMP_MEMORY_LIMIT SIZE_MAX
#endif

#define SD_LEAST_CAPACITY 64

/* Bytes or items that grow. `is_lent` marks first storage that is not from the heap. */
struct sd_buffer {
  unsigned char *bytes;
  size_t length, capacity;
  int is_lent;
};

#define SD_ITEMS(buffer, type) ((type *)(void *)(buffer).bytes)
#define SD_COUNT(buffer, type) ((buffer).length / sizeof(type))

static void *sd_allocate(struct sd_job *job, uint64_t size) {
  void *block = size > job->room ? NULL : STRUCTDUMP_MALLOC((size_t)size);
  if (block != NULL) job->room -= (size_t)size;
  else if (size > job->room) sd_fail(job, STRUCTDUMP_E_LIMIT, "this needs more memory than memory_limit allows");
  else sd_fail(job, STRUCTDUMP_E_NO_MEMORY, "out of memory");
  return block;
}

static inline void sd_release(struct sd_job *job, struct sd_buffer *buffer) {
  if (buffer->bytes != NULL && !buffer->is_lent) {
    STRUCTDUMP_FREE(buffer->bytes);
    job->room += buffer->capacity;
  }
  memset(buffer, 0, sizeof *buffer);
}

static void sd_lend(struct sd_buffer *buffer, void *storage, size_t size) {
  buffer->bytes = storage;
  buffer->length = 0;
  buffer->capacity = size;
  buffer->is_lent = 1;
}

static int sd_grow(struct sd_job *job, struct sd_buffer *buffer, uint64_t needed) {
  uint64_t capacity = buffer->capacity < SD_LEAST_CAPACITY / 2 ? SD_LEAST_CAPACITY : (uint64_t)buffer->capacity * 2;
  size_t length = buffer->length;
  unsigned char *bytes;
  if (buffer->bytes == NULL && needed <= SD_SPARE_SIZE && job->spares_left > 0) {
    sd_lend(buffer, &job->spares[--job->spares_left], SD_SPARE_SIZE);
    return STRUCTDUMP_OK;
  }
  if (capacity > job->room) capacity = job->room;
  if (capacity < needed) capacity = needed;
  if ((bytes = sd_allocate(job, capacity)) == NULL) return job->status;
  if (length > 0) memcpy(bytes, buffer->bytes, length);
  sd_release(job, buffer);
  buffer->bytes = bytes;
  buffer->length = length;
  buffer->capacity = (size_t)capacity;
  return STRUCTDUMP_OK;
}

/* Appends zeros, and returns the first; null on failure. Earlier pointers into the buffer may go stale. */
static inline void *sd_extend(struct sd_job *job, struct sd_buffer *buffer, uint64_t size) {
  unsigned char *added;
  int is_full = buffer->bytes == NULL || size > buffer->capacity - buffer->length;
  if (is_full && sd_grow(job, buffer, buffer->length + size) != STRUCTDUMP_OK) return NULL;
  added = buffer->bytes + buffer->length;
  buffer->length += (size_t)size;
  return memset(added, 0, (size_t)size);
}

static inline int sd_append(struct sd_job *job, struct sd_buffer *buffer, const void *bytes, size_t size) {
  void *added = sd_extend(job, buffer, size);
  if (added == NULL) return job->status;
  if (size > 0) memcpy(added, bytes, size);
  return STRUCTDUMP_OK;
}

/* Replaces the contents with zeros. */
static void *sd_refill(struct sd_job *job, struct sd_buffer *buffer, uint64_t size) {
  buffer->length = 0;
  return sd_extend(job, buffer, size);
}
