/* ---- Bytes in and out, through short reads, short writes and signals. ---- */

/* No call moves more than this, so its count fits a ptrdiff_t. */
#define SD_MOST_AT_ONCE ((size_t)PTRDIFF_MAX / 2)

static int sd_was_interrupted(void) {
#ifdef EINTR
  return errno == EINTR;
#else
  return 0;
#endif
}

/* Stops at the end of a line, because a pipe may have no more to give yet. */
static size_t sd_file_line(FILE *file, char *buffer, size_t size) {
  const char *mark;
  if (size < 2) return fread(buffer, 1, size, file);
  if (size > 128) size = 128;
  /* fgets gives no length, and the line may hold a NUL. The first LF is either the line's own, or follows its end. */
  if (fgets(memset(buffer, '\n', size), (int)size, file) == NULL) return 0;
  if ((mark = memchr(buffer, '\n', size)) == NULL) return size - 1;
  return (size_t)(mark + 1 < buffer + size && mark[1] == '\0' ? mark - buffer + 1 : mark - buffer - 1);
}

static size_t sd_read_file(struct structdump_stream *stream, void *buffer, size_t size) {
  if (stream->text && stream->input.line == 0) {
    stream->input.can_seek = ftell(stream->file) >= 0;
    errno = 0;
  }
  return stream->text && !stream->input.can_seek ? sd_file_line(stream->file, buffer, size) : fread(buffer, 1, size, stream->file);
}

static ptrdiff_t sd_read_once(struct structdump_stream *stream, void *buffer, size_t size) {
  if (stream->file != NULL) {
    size_t got = sd_read_file(stream, buffer, size);
    int has_failed = ferror(stream->file);
    if (has_failed && sd_was_interrupted()) clearerr(stream->file);
    return got == 0 && has_failed ? -1 : (ptrdiff_t)got;
  }
#ifdef STRUCTDUMP_HAS_FD
  if (stream->fd >= 0) return read(stream->fd, buffer, size);
#endif
  return stream->read == NULL ? -1 : stream->read(stream->context, buffer, size);
}

static ptrdiff_t sd_write_once(struct structdump_stream *stream, const void *bytes, size_t size) {
  /* After a failed fwrite, nothing says how much of the buffer went out, so it is not tried again. */
  if (stream->file != NULL) return fwrite(bytes, 1, size, stream->file) == size ? (ptrdiff_t)size : 0;
#ifdef STRUCTDUMP_HAS_FD
  if (stream->fd >= 0) return write(stream->fd, bytes, size);
#endif
  return stream->write == NULL ? -1 : stream->write(stream->context, bytes, size);
}

/* `got` is 0 only at the end of the input. */
static int sd_read_some(struct sd_job *job, void *buffer, size_t size, size_t *got) {
  ptrdiff_t result;
  *got = 0;
  do {
    errno = 0;
    result = sd_read_once(job->stream, buffer, size < SD_MOST_AT_ONCE ? size : SD_MOST_AT_ONCE);
  } while (result < 0 && sd_was_interrupted());
  if (result < 0 || (size_t)result > size) return sd_fail(job, STRUCTDUMP_E_IO, "cannot read the input");
  *got = (size_t)result;
  return STRUCTDUMP_OK;
}

/* `got` falls short of `size` only at the end of the input. */
static int sd_read_fully(struct sd_job *job, unsigned char *buffer, size_t size, size_t *got) {
  size_t step = 1;
  for (*got = 0; *got < size && step > 0; *got += step) SD_TRY(sd_read_some(job, buffer + *got, size - *got, &step));
  return STRUCTDUMP_OK;
}

static int sd_write_failed(struct sd_job *job) {
  return job->stream->send_status = sd_fail(job, STRUCTDUMP_E_IO, "cannot write the output");
}

static int sd_write_fully(struct sd_job *job, const unsigned char *bytes, size_t size) {
  while (size > 0) {
    ptrdiff_t result;
    errno = 0;
    result = sd_write_once(job->stream, bytes, size < SD_MOST_AT_ONCE ? size : SD_MOST_AT_ONCE);
    if (result < 0 && sd_was_interrupted()) continue;
    if (result <= 0 || (size_t)result > size) return sd_write_failed(job);
    bytes += result;
    size -= (size_t)result;
  }
  return STRUCTDUMP_OK;
}

static int sd_flush(struct sd_job *job) {
  return job->stream->file == NULL || fflush(job->stream->file) == 0 ? STRUCTDUMP_OK : sd_write_failed(job);
}
