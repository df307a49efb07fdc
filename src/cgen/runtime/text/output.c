/* ---- Text on its way out. A failure shows in the job's status. ---- */

struct sd_output {
  struct sd_job *job;
  struct sd_buffer text, scratch;
};

static void sd_make_room(struct sd_output *out, size_t size) {
  if (out->job->status == STRUCTDUMP_OK) sd_grow(out->job, &out->text, (uint64_t)out->text.length + size);
}

static inline void sd_put_char(struct sd_output *out, char character) {
  if (out->text.length == out->text.capacity) sd_make_room(out, 1);
  if (out->text.length < out->text.capacity) out->text.bytes[out->text.length++] = (unsigned char)character;
}

static inline void sd_put_bytes(struct sd_output *out, const char *bytes, size_t size) {
  if (size > out->text.capacity - out->text.length) sd_make_room(out, size);
  if (size > out->text.capacity - out->text.length || size == 0) return;
  memcpy(out->text.bytes + out->text.length, bytes, size);
  out->text.length += size;
}

static inline void sd_put(void *out, const char *text) {
  sd_put_bytes(out, text, strlen(text));
}
