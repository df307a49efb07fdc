/*
 * ---- A short cut for reading a record with no pointers, unions or arrays of structs, where its text is just as the ----
 * writer gives it. It takes no input unless it takes the whole record, and leaves every error to the reader to find.
 */

struct sd_flat_reader {
  struct sd_scanner in;
  size_t used; /* of the input that lies ahead */
  char *end;   /* of the line at hand, where a NUL stands in for the LF */
};

static void sd_leave_flat_line(struct sd_flat_reader *reader) {
  if (reader->end != NULL) *reader->end = '\n';
  reader->end = NULL;
}

/* Returns 0 where the input has no whole line more, or the stream no room for it. */
static int sd_next_flat_line(struct sd_flat_reader *reader) {
  struct structdump_text_input *input = &reader->in.job->stream->input;
  unsigned char *start = input->ahead + input->next + reader->used;
  sd_leave_flat_line(reader);
  while ((reader->end = memchr(start, '\n', (size_t)(input->ahead + input->end - start))) == NULL) {
    if (input->is_drained || (size_t)(input->end - input->next) == sizeof input->ahead) return 0;
    if (sd_read_ahead(reader->in.job) != STRUCTDUMP_OK) return 0;
    start = input->ahead + reader->used;
  }
  reader->in.at = (const char *)start;
  reader->used += (size_t)(reader->end - reader->in.at) + 1;
  *reader->end = '\0';
  return 1;
}

static inline int sd_take_exactly(struct sd_scanner *in, const char *text) {
  const char *at = in->at;
  for (; *text != '\0'; text++)
    if (*at++ != *text) return 0;
  in->at = at;
  return 1;
}

static int sd_take_flat_string(struct sd_scanner *in, unsigned char *bytes, size_t room) {
  for (; *in->at >= ' ' && *in->at <= '~' && *in->at != '"' && *in->at != '\\' && room > 0; room--) *bytes++ = (unsigned char)*in->at++;
  return sd_take_char(in, '"');
}

static int sd_take_flat_value(struct sd_scanner *in, unsigned char *object, const struct sd_place *place) {
  const sd_node *node = place->node;
  uint32_t byte;
  size_t i;
  if (sd_is_scalar(node)) return sd_take_scalar(in, object, place) == STRUCTDUMP_OK;
  if (node->form == STRUCTDUMP_STRING && node->element->size[SD_PACK] == 1)
    return sd_take_char(in, '"') && sd_take_flat_string(in, object + place->at[SD_PACK], node->length);
  if (node->form == STRUCTDUMP_BYTES && sd_take_exactly(in, "x\"")) {
    for (i = 0; i < node->length && sd_take_byte(in, &byte) == STRUCTDUMP_OK; i++) object[place->at[SD_PACK] + i] = (unsigned char)byte;
    return i == node->length && sd_take_char(in, '"');
  }
  if (node->form != STRUCTDUMP_LIST) return 0;
  for (i = 0; i < node->length; i++) {
    struct sd_place element = sd_enter_element(place, i);
    if (!sd_take_exactly(in, i == 0 ? "[" : ", ") || sd_take_scalar(in, object, &element) != STRUCTDUMP_OK) return 0;
  }
  return sd_take_char(in, ']');
}

/* The members, an empty line, and the header of the next record. */
static int sd_take_flat_lines(struct sd_flat_reader *reader, unsigned char *object, unsigned char *record) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_schema *schema = in->job->schema;
  struct sd_walk walk = {in->job, object, SD_PACK, 0, 0, NULL, NULL};
  struct sd_place place = sd_whole(NULL);
  for (place.field = schema->flat_fields; place.field < schema->flat_fields + schema->flat_count; place.field++) {
    place.node = place.field->node;
    memcpy(place.at, place.field->offset, sizeof place.at);
    if (!sd_next_flat_line(reader) || !sd_take_exactly(in, place.field->name) || !sd_take_exactly(in, " = ")) return 0;
    if (!sd_take_flat_value(in, object, &place) || in->at != reader->end) return 0;
    if (sd_copy_value(&walk, &place, record) != STRUCTDUMP_OK) return 0;
  }
  return sd_next_flat_line(reader) && in->at == reader->end && sd_next_flat_line(reader) && sd_take_char(in, '[') &&
         sd_take_exactly(in, schema->types[0].label) && sd_take_char(in, ']') && in->at == reader->end;
}

/* Leaves `root` null where the text is anything else. It fails only if the input does. */
static int sd_read_flat_record(struct sd_job *job, void **root) {
  struct structdump_text_input *input = &job->stream->input;
  const sd_node *node = job->schema->types[0].node;
  struct sd_job trial = *job;
  struct sd_flat_reader reader = {{NULL, NULL, {NULL, 0, 0, 0}, {NULL, 0, 0, 0}}, 0, NULL};
  struct sd_buffer object = {NULL, 0, 0, 0};
  unsigned char *record = NULL;
  if (job->schema->flat_count == 0 || !input->has_next_root || input->next_id[0] != '\0' || input->follows_cr) return STRUCTDUMP_OK;
  reader.in.job = &trial;
  if (sd_extend(&trial, &object, node->size[SD_PACK]) != NULL) record = sd_allocate(&trial, node->size[SD_NATIVE]);
  if (record != NULL && sd_take_flat_lines(&reader, object.bytes, memset(record, 0, node->size[SD_NATIVE]))) {
    input->next = (unsigned short)(input->next + reader.used);
    input->line += job->schema->flat_count + 2;
    *root = record;
  } else if (record != NULL) STRUCTDUMP_FREE(record);
  sd_leave_flat_line(&reader);
  sd_release(&trial, &object);
  sd_release(&trial, &reader.in.units);
  sd_release(&trial, &reader.in.scratch);
  if (trial.status == STRUCTDUMP_E_IO) return STRUCTDUMP_E_IO;
  if (trial.status != STRUCTDUMP_OK) job->stream->message[0] = '\0';
  return STRUCTDUMP_OK;
}
