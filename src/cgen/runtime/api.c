/* ---- The functions that programs and generated code call. ---- */

const char *structdump_strerror(int status) {
  switch (status) {
    case STRUCTDUMP_OK: return "success";
    case STRUCTDUMP_END: return "the stream has ended";
    case STRUCTDUMP_E_EMPTY: return "the input is empty";
    case STRUCTDUMP_E_CUT_SHORT: return "the input is cut short";
    case STRUCTDUMP_E_IO: return "reading or writing failed";
    case STRUCTDUMP_E_NO_MEMORY: return "out of memory";
    case STRUCTDUMP_E_LIMIT: return "the data is past a limit on size or memory";
    case STRUCTDUMP_E_DAMAGED: return "the input is not a pack, or is damaged";
    case STRUCTDUMP_E_VERSION: return "the input has a newer format; upgrade structdump and run gen-c again";
    case STRUCTDUMP_E_SCHEMA:
      return "the pack has another schema; migrate it with: structdump to-text OLD | structdump from-text --schema HEADER, "
             "or give gen-c --reads OLD";
    case STRUCTDUMP_E_RANGE: return "a value does not fit its type";
    case STRUCTDUMP_E_TEXT: return "the text has a line that cannot be read, or lacks one";
    case STRUCTDUMP_E_GRAPH: return "a pointer, count or union disagrees with the rest of the data";
    case STRUCTDUMP_E_RECORDS: return "the input holds no record or several; receive them from a stream";
    default: return "unknown status";
  }
}

void structdump_use_callbacks(struct structdump_stream *stream, structdump_read_fn *reader, structdump_write_fn *writer,
                              void *context) {
  static const struct structdump_stream fresh;
  *stream = fresh;
  stream->memory_limit = STRUCTDUMP_MEMORY_LIMIT;
  stream->read = reader;
  stream->write = writer;
  stream->context = context;
  stream->fd = -1;
}

void structdump_use_file(struct structdump_stream *stream, FILE *file) {
  structdump_use_callbacks(stream, NULL, NULL, NULL);
  stream->file = file;
}

#ifdef STRUCTDUMP_HAS_FD
void structdump_use_fd(struct structdump_stream *stream, int fd) {
  structdump_use_callbacks(stream, NULL, NULL, NULL);
  stream->fd = fd;
}
#endif

static struct sd_job sd_job_for(const struct structdump_schema *schema, struct structdump_stream *stream) {
  struct sd_job job = {schema, stream, stream->memory_limit, STRUCTDUMP_OK, 0, NULL, "", NULL, 0};
  return job;
}

/* Freeing may change errno, which is the caller's only word on why I/O failed. */
static void sd_release_keeping_errno(struct sd_job *job, struct sd_frame *frame) {
  int cause = errno;
  sd_frame_release(job, frame);
  errno = cause;
}

static int sd_send(const struct structdump_schema *schema, struct structdump_stream *stream, int is_record, const void *root) {
  struct sd_job job = sd_job_for(schema, stream);
  struct sd_frame frame = {{NULL, 0, 0, 0}, {NULL, 0, 0, 0}, 0};
  int status = stream->send_status;
  SD_SPARES(job);
  if (status == STRUCTDUMP_OK) status = (stream->text ? sd_write_text : sd_write_pack)(&job, &frame, is_record, root);
  if (status == STRUCTDUMP_OK && !is_record) status = sd_flush(&job);
  if (status == STRUCTDUMP_OK) stream->is_sending = (unsigned char)is_record;
  sd_release_keeping_errno(&job, &frame);
  return status;
}

int structdump_send(const struct structdump_schema *schema, struct structdump_stream *stream, const void *root) {
  return sd_send(schema, stream, 1, root);
}

int structdump_finish(const struct structdump_schema *schema, struct structdump_stream *stream) {
  return sd_send(schema, stream, 0, NULL);
}

static int sd_read_record_frame(struct sd_job *job, struct sd_frame *frame) {
  return (job->stream->text ? sd_read_text : sd_read_pack)(job, frame);
}

int structdump_receive(const struct structdump_schema *schema, struct structdump_stream *stream, void **root) {
  struct sd_job job = sd_job_for(schema, stream);
  struct sd_frame frame = {{NULL, 0, 0, 0}, {NULL, 0, 0, 0}, 0};
  int status = stream->receive_status;
  SD_SPARES(job);
  *root = NULL;
  if (status == STRUCTDUMP_OK && stream->text) status = sd_read_flat_record(&job, root);
  if (*root != NULL) return status;
  if (status == STRUCTDUMP_OK) status = sd_read_record_frame(&job, &frame);
  if (status == STRUCTDUMP_OK) status = sd_decode(&job, &frame, root);
  if (status != STRUCTDUMP_END) stream->receive_status = status;
  sd_release_keeping_errno(&job, &frame);
  return status;
}

int structdump_write_one(const struct structdump_schema *schema, FILE *file, int is_text, const void *root) {
  struct structdump_stream stream;
  structdump_use_file(&stream, file);
  stream.text = is_text;
  SD_TRY(structdump_send(schema, &stream, root));
  return structdump_finish(schema, &stream);
}

/* The graph is built last: were it to be freed again, that could need memory which is no longer there. */
static int sd_read_only_record(struct sd_job *job, struct sd_frame frames[2], void **root) {
  int status = sd_read_record_frame(job, &frames[0]);
  if (status != STRUCTDUMP_OK) return status == STRUCTDUMP_END ? STRUCTDUMP_E_RECORDS : status;
  status = sd_read_record_frame(job, &frames[1]);
  if (status != STRUCTDUMP_END) return status == STRUCTDUMP_OK ? STRUCTDUMP_E_RECORDS : status;
  return sd_decode(job, &frames[0], root);
}

int structdump_read_one(const struct structdump_schema *schema, FILE *file, int is_text, void **root) {
  struct structdump_stream stream;
  struct sd_frame frames[2];
  struct sd_job job;
  int status;
  structdump_use_file(&stream, file);
  stream.text = is_text;
  job = sd_job_for(schema, &stream);
  memset(frames, 0, sizeof frames);
  *root = NULL;
  status = sd_read_only_record(&job, frames, root);
  sd_release_keeping_errno(&job, &frames[0]);
  sd_release_keeping_errno(&job, &frames[1]);
  return status;
}

void structdump_free(const struct structdump_schema *schema, void *root) {
  struct structdump_stream stream;
  struct sd_job job;
  if (root == NULL) return;
  if (!(schema->types[0].node->traits & STRUCTDUMP_FOLLOWED)) {
    STRUCTDUMP_FREE(root);
    return;
  }
  structdump_use_callbacks(&stream, NULL, NULL, NULL);
  stream.memory_limit = SIZE_MAX;
  job = sd_job_for(schema, &stream);
  sd_free_graph(&job, root);
}
