/* ---- Reads one record of a dump into a frame. Values are bound by name, so the preamble's layout is passed over. ---- */

enum { SD_NO_PREAMBLE, SD_IN_DUMP, SD_AFTER_DUMP };

static int sd_cut_short(struct sd_job *job) {
  job->excerpt = NULL;
  return sd_fail(job, STRUCTDUMP_E_CUT_SHORT, "the dump ends before its %end line");
}

/* After the %. `ends_record` is set by the first and the last line of a dump. */
static int sd_read_directive(struct sd_reader *reader, int *ends_record) {
  struct sd_scanner *in = &reader->in;
  struct structdump_text_input *input = &in->job->stream->input;
  size_t version;
  if (sd_take_word(in, "structdump")) {
    if (input->stage == SD_IN_DUMP) return sd_cut_short(in->job);
    sd_skip_spaces(in);
    SD_TRY(sd_take_index(in, &version));
    if (version - 1 >= STRUCTDUMP_FORMAT_VERSION) return sd_fail(in->job, STRUCTDUMP_E_VERSION, "the dump has a newer format version");
    input->stage = SD_IN_DUMP;
  } else if (input->stage != SD_IN_DUMP) return sd_unreadable(in, "no %structdump line comes before this");
  else if (sd_take_word(in, "end")) input->stage = SD_AFTER_DUMP;
  else if (input->is_at_end) return sd_cut_short(in->job);
  else if (SD_DRAFT_COUNT(reader) > 0) {
    int is_trailer = sd_take_word(in, "symbol") || sd_take_word(in, "place") || sd_take_word(in, "segment");
    return is_trailer ? STRUCTDUMP_OK : sd_unreadable(in, "this % line cannot come after a section");
  } else {
    if (!sd_take_word(in, "kind")) return STRUCTDUMP_OK;
    sd_skip_spaces(in);
    input->kind = sd_take_word(in, "raw") ? SD_FROM_RAW : sd_take_word(in, "image") ? SD_FROM_IMAGE : SD_FROM_PACK;
    return STRUCTDUMP_OK;
  }
  *ends_record = 1;
  return sd_take_line_end(in);
}

static struct sd_span sd_take_label(struct sd_scanner *in) {
  struct sd_span label;
  const char *start = in->at;
  if ((sd_take_word(in, "struct") || sd_take_word(in, "union")) && (*in->at == ' ' || *in->at == '\t')) sd_skip_spaces(in);
  else in->at = start;
  label = sd_take_name(in, "./*");
  while (sd_take(in, "[")) {
    sd_skip_digits(in, 10);
    sd_take(in, "]");
    label.end = sd_take_name(in, "*").end;
  }
  return label;
}

/* Returns the count of types if there is none. */
static uint32_t sd_type_labelled(const struct structdump_schema *schema, struct sd_span label) {
  uint32_t number;
  for (number = 0; number < schema->type_count; number++)
    if (sd_span_is(label, schema->types[number].label)) return number;
  for (number = 0; number < schema->type_count; number++)
    if (schema->types[number].alias != NULL && sd_span_is(label, schema->types[number].alias)) break;
  return number;
}

static int sd_is_root_id(struct sd_span id) {
  if (!sd_span_starts(id, "root-") || sd_span_is(id, "root-")) return sd_span_is(id, "root");
  return id.start + 5 + strspn(id.start + 5, "0123456789") == id.end;
}

/* Whether a section of the root's type, after the first, is a new record. */
static int sd_starts_record(const struct sd_reader *reader, struct sd_span id) {
  const struct sd_job *job = reader->in.job;
  /* In the dump of a raw file, IDs are only keys. */
  return sd_span_length(id) == 0 || sd_is_root_id(id) || !job->schema->is_root_pointed_to ||
         job->stream->input.kind == SD_FROM_RAW;
}

static int sd_begin_section(struct sd_reader *reader, uint32_t number, struct sd_span id) {
  uint32_t index = SD_OBJECT_COUNT(reader->frame);
  if (number == 0 && !reader->has_root) {
    reader->frame->root = index;
    reader->has_root = 1;
  }
  if (sd_span_length(id) > 0) SD_TRY(sd_define_id(reader, id, index));
  return sd_add_draft(reader, reader->in.job->schema->types[number].node, number);
}

/* After the opening bracket. The header of the next record is kept in the stream. */
static int sd_read_header(struct sd_reader *reader, int *ends_record) {
  struct sd_scanner *in = &reader->in;
  struct structdump_text_input *input = &in->job->stream->input;
  uint32_t number = sd_type_labelled(in->job->schema, sd_take_label(in));
  int has_id = sd_take(in, " @");
  struct sd_span id = sd_take_name(in, "-");
  if (has_id != (sd_span_length(id) > 0) || !sd_take(in, " ]")) return sd_unreadable(in, "expected [type] or [type @id]");
  SD_TRY(sd_take_line_end(in));
  if (number == in->job->schema->type_count || in->job->schema->types[number].node == NULL)
    return sd_unreadable(in, "the schema has no section of this type");
  if (number != 0 && !has_id) return sd_unreadable(in, "this is not the type of a record, so it needs an @id");
  SD_TRY(sd_end_section(reader));
  if (number != 0 || !reader->has_root || !sd_starts_record(reader, id)) return sd_begin_section(reader, number, id);
  if (sd_span_length(id) >= sizeof input->next_id) return sd_fail(in->job, STRUCTDUMP_E_LIMIT, "the ID of a record is too long");
  memcpy(input->next_id, id.start, sd_span_length(id));
  input->next_id[sd_span_length(id)] = '\0';
  input->has_next_root = 1;
  *ends_record = 1;
  return STRUCTDUMP_OK;
}

/* After the ~. */
static int sd_pass_hidden_bytes(struct sd_scanner *in) {
  if (sd_span_length(sd_take_name(in, "")) == 0 || !sd_take(in, " = ") || !(sd_take(in, "x\"") || sd_take(in, "X\"")))
    return sd_unreadable(in, "expected hidden bytes, as in ~3 = x\"cc\"");
  if (!in->job->schema->hides_union_bytes) return STRUCTDUMP_OK;
  return sd_unreadable(in, "these bytes may be part of a union; convert the dump with from-text --kind pack");
}

static int sd_read_line(struct sd_reader *reader, int *ends_record) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_text_input *input = &in->job->stream->input;
  in->at = in->job->excerpt;
  sd_skip_spaces(in);
  if (*in->at == '\0' || *in->at == '#') return STRUCTDUMP_OK;
  if (sd_take_char(in, '%')) return sd_read_directive(reader, ends_record);
  if (input->stage == SD_AFTER_DUMP) return sd_unreadable(in, "this comes after the %end line");
  if (input->stage == SD_IN_DUMP && input->is_at_end) return sd_cut_short(in->job);
  if (sd_take_mark(in, '[')) return sd_read_header(reader, ends_record);
  return sd_take_char(in, '~') ? sd_pass_hidden_bytes(in) : sd_read_assignment(reader);
}

static int sd_read_record(struct sd_reader *reader) {
  struct sd_job *job = reader->in.job;
  struct structdump_text_input *input = &job->stream->input;
  int ends_record = 0;
  if (input->has_next_root) {
    struct sd_span id;
    id.start = input->next_id;
    id.end = id.start + strlen(id.start);
    input->has_next_root = 0;
    job->line = input->line;
    SD_TRY(sd_begin_section(reader, 0, id));
  }
  while (!ends_record || (SD_DRAFT_COUNT(reader) == 0 && SD_OBJECT_COUNT(reader->frame) == 0)) {
    ends_record = 0;
    SD_TRY(sd_next_line(job, &reader->line));
    if (job->excerpt == NULL && input->stage == SD_IN_DUMP) return sd_cut_short(job);
    if (job->excerpt == NULL) break;
    SD_TRY(sd_read_line(reader, &ends_record));
  }
  SD_TRY(sd_end_section(reader));
  if (SD_OBJECT_COUNT(reader->frame) == 0) return STRUCTDUMP_END;
  if (reader->has_root) return sd_resolve_all(reader);
  job->excerpt = job->schema->types[0].label;
  return sd_fail(job, STRUCTDUMP_E_TEXT, "no section has the type of a record");
}

/* Reads the next record into `frame`, or returns STRUCTDUMP_END at the end of the input. */
static int sd_read_text(struct sd_job *job, struct sd_frame *frame) {
  struct sd_reader reader;
  int status;
  memset(&reader, 0, sizeof reader);
  reader.in.job = job;
  reader.frame = frame;
  status = sd_read_record(&reader);
  job->excerpt = NULL;
  sd_drop_drafts(&reader);
  sd_release(job, &reader.drafts);
  sd_release(job, &reader.line);
  sd_release(job, &reader.in.units);
  sd_release(job, &reader.in.scratch);
  sd_release(job, &reader.names);
  sd_release(job, &reader.ids);
  sd_release(job, &reader.references);
  sd_map_release(job, &reader.ids_by_hash);
  return status;
}
