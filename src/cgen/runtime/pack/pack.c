/* ---- The pack format: a header, then frames. It reads no byte before it needs it, and none past the end mark. ---- */

#define SD_MAGIC_SIZE 8
#define SD_PACK_HEADER_SIZE 16
#define SD_FRAME_HEADER_SIZE 8
#define SD_CRC_SIZE 4

/* A frame is read in steps that start at this size and double, so a length alone allocates next to nothing. */
#define SD_FIRST_STEP 4096

static const unsigned char sd_magic[SD_MAGIC_SIZE] = {0x89, 0x53, 0x44, 0x50, 0x0d, 0x0a, 0x1a, 0x0a};

/* The CRC-32 of zlib, half a byte at a time, so that its table is small. */
static uint32_t sd_crc(const unsigned char *bytes, size_t size) {
  static const uint32_t table[16] = {0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4,
                                     0x4db26158, 0x5005713c, 0xedb88320, 0xf00f9344, 0xd6d6a3e8, 0xcb61b38c,
                                     0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c};
  uint32_t crc = 0xffffffff;
  size_t i;
  for (i = 0; i < size; i++) {
    crc ^= bytes[i];
    crc = crc >> 4 ^ table[crc & 15];
    crc = crc >> 4 ^ table[crc & 15];
  }
  return ~crc;
}

static int sd_begin_frame(struct sd_job *job, struct sd_buffer *output) {
  return sd_extend(job, output, SD_FRAME_HEADER_SIZE) == NULL ? job->status : STRUCTDUMP_OK;
}

/* `start` is where the frame was begun. */
static int sd_end_frame(struct sd_job *job, struct sd_buffer *output, size_t start) {
  size_t size = output->length - start - SD_FRAME_HEADER_SIZE;
  unsigned char *crc = sd_extend(job, output, SD_CRC_SIZE), *header = output->bytes + start;
  if (crc == NULL) return job->status;
  sd_put_word(header, (uint32_t)size);
  sd_put_word(header + 4, sd_crc(header, 4));
  sd_put_word(crc, sd_crc(header + SD_FRAME_HEADER_SIZE, size));
  return STRUCTDUMP_OK;
}

static int sd_append_pack_start(struct sd_job *job, struct sd_buffer *output) {
  unsigned char header[SD_PACK_HEADER_SIZE];
  memcpy(header, sd_magic, SD_MAGIC_SIZE);
  sd_put_word(header + SD_MAGIC_SIZE, job->schema->version);
  sd_put_word(header + SD_MAGIC_SIZE + 4, sd_crc(header, SD_MAGIC_SIZE + 4));
  SD_TRY(sd_append(job, output, header, sizeof header));
  SD_TRY(sd_begin_frame(job, output));
  SD_TRY(sd_append_schema(job, job->schema, output));
  return sd_end_frame(job, output, sizeof header);
}

/* Writes a record, or else the end mark. Nothing goes out unless all of it can. */
static int sd_write_pack(struct sd_job *job, struct sd_frame *frame, int is_record, const void *root) {
  size_t start;
  if (!job->stream->is_sending) SD_TRY(sd_append_pack_start(job, &frame->bytes));
  start = frame->bytes.length;
  SD_TRY(sd_begin_frame(job, &frame->bytes));
  if (is_record) SD_TRY(sd_encode(job, root, frame));
  SD_TRY(sd_end_frame(job, &frame->bytes, start));
  return sd_write_fully(job, frame->bytes.bytes, frame->bytes.length);
}

static int sd_read_exactly(struct sd_job *job, unsigned char *bytes, size_t size) {
  size_t got;
  SD_TRY(sd_read_fully(job, bytes, size, &got));
  return got == size ? STRUCTDUMP_OK : sd_fail(job, STRUCTDUMP_E_CUT_SHORT, "the pack ends before its end mark");
}

/* Leaves the payload alone in `payload`. */
static int sd_read_frame(struct sd_job *job, struct sd_buffer *payload, uint32_t most) {
  unsigned char header[SD_FRAME_HEADER_SIZE];
  uint32_t size, left;
  SD_TRY(sd_read_exactly(job, header, sizeof header));
  size = sd_word_at(header);
  if (sd_word_at(header + 4) != sd_crc(header, 4)) return sd_fail(job, STRUCTDUMP_E_DAMAGED, "the length of a frame has a wrong CRC");
  if (size > most) return sd_fail(job, STRUCTDUMP_E_LIMIT, "a frame is larger than the format allows");
  payload->length = 0;
  for (left = size + SD_CRC_SIZE; left > 0;) {
    size_t step = payload->length < SD_FIRST_STEP ? SD_FIRST_STEP : payload->length;
    unsigned char *bytes;
    if (step > left) step = (size_t)left;
    if ((bytes = sd_extend(job, payload, step)) == NULL) return job->status;
    SD_TRY(sd_read_exactly(job, bytes, step));
    left -= (uint32_t)step;
  }
  payload->length -= SD_CRC_SIZE;
  if (sd_word_at(payload->bytes + size) == sd_crc(payload->bytes, payload->length)) return STRUCTDUMP_OK;
  return sd_fail(job, STRUCTDUMP_E_DAMAGED, "a frame has a wrong CRC");
}

static int sd_read_pack_start(struct sd_job *job, struct sd_buffer *scratch) {
  unsigned char header[SD_PACK_HEADER_SIZE];
  size_t got;
  SD_TRY(sd_read_fully(job, header, SD_MAGIC_SIZE, &got));
  if (got == 0) return sd_fail(job, STRUCTDUMP_E_EMPTY, "the input ends before a pack begins");
  if (memcmp(header, sd_magic, got) != 0) {
    int is_text = header[0] == '%' || header[0] == '[' || header[0] == '#';
    return sd_fail(job, STRUCTDUMP_E_DAMAGED, is_text ? "this is text, not a pack" : "this is not a pack, or it was saved as text");
  }
  SD_TRY(sd_read_exactly(job, header + got, sizeof header - got));
  if (sd_word_at(header + SD_MAGIC_SIZE + 4) != sd_crc(header, SD_MAGIC_SIZE + 4))
    return sd_fail(job, STRUCTDUMP_E_DAMAGED, "the header has a wrong CRC");
  if (sd_word_at(header + SD_MAGIC_SIZE) - 1 >= STRUCTDUMP_FORMAT_VERSION)
    return sd_fail(job, STRUCTDUMP_E_VERSION, "the pack has a newer format version");
  SD_TRY(sd_read_frame(job, scratch, SD_MOST_SCHEMA_BYTES));
  return sd_check_schema(job, sd_span_of(scratch));
}

/* Returns 0 if no object of the type has this size. */
static int sd_length_from_size(const sd_node *node, uint32_t size, size_t *length) {
  uint64_t fixed = sd_object_size(node, SD_PACK, 0), stride = sd_object_size(node, SD_PACK, 1) - fixed;
  *length = stride == 0 || size < fixed ? 0 : (size_t)((size - fixed) / stride);
  return fixed + *length * stride == size;
}

static int sd_index_objects(struct sd_job *job, struct sd_frame *frame) {
  const struct structdump_schema *schema = sd_received_schema(job);
  size_t at = 0, end = frame->bytes.length, length;
  while (end - at >= SD_OBJECT_HEADER_SIZE) {
    uint32_t number = sd_word_at(frame->bytes.bytes + at), size = sd_word_at(frame->bytes.bytes + at + 4);
    const sd_node *node = number < schema->type_count ? schema->types[number].node : NULL;
    if (node == NULL || (at == 0 && number != 0) || size > end - at - SD_OBJECT_HEADER_SIZE) break;
    SD_TRY(sd_check_object_size(job, size, end));
    if (!sd_length_from_size(node, size, &length)) break;
    at += SD_OBJECT_HEADER_SIZE;
    SD_TRY(sd_add_object(job, frame, node, number, at, length));
    at += (size_t)size;
  }
  return at == end ? STRUCTDUMP_OK : sd_fail(job, STRUCTDUMP_E_GRAPH, "an object has a type or a size that the schema does not allow");
}

/* Reads the next record into `frame`, or returns STRUCTDUMP_END. */
static int sd_read_pack(struct sd_job *job, struct sd_frame *frame) {
  if (!job->stream->is_receiving) SD_TRY(sd_read_pack_start(job, &frame->bytes));
  SD_TRY(sd_read_frame(job, &frame->bytes, SD_MOST_FRAME_BYTES));
  job->stream->is_receiving = frame->bytes.length > 0;
  if (frame->bytes.length == 0) return STRUCTDUMP_END;
  SD_TRY(sd_index_objects(job, frame));
  return sd_received_schema(job) == job->schema ? STRUCTDUMP_OK : sd_migrate(job, frame);
}
