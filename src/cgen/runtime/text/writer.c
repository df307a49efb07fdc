/* ---- Writes a frame as the sections of a dump. ---- */

/* Deeper than this, an object gets a section, so that paths stay short and nothing recurses far. */
#define SD_DEEPEST_INLINE 4
#define SD_FLUSH_SIZE 4096

/* A longer string gets a section, where it is shown in rows. */
#define SD_LONGEST_STRING (UINT32_C(1) << 20)

/* What a section that is not a struct calls its one member. */
#define SD_VALUE_MEMBER "value"

struct sd_writer {
  struct sd_output out;
  struct sd_labels labels;
  struct sd_buffer stack; /* the objects still to get a section */
  unsigned depth;
  int has_written;
};

static int sd_drain(struct sd_writer *writer) {
  struct sd_output *out = &writer->out;
  SD_TRY(out->job->status);
  writer->has_written = 1;
  SD_TRY(sd_write_fully(out->job, out->text.bytes, out->text.length));
  out->text.length = 0;
  return STRUCTDUMP_OK;
}

static int sd_end_line(struct sd_writer *writer) {
  sd_put(&writer->out, "\n");
  return writer->out.text.length < SD_FLUSH_SIZE ? writer->out.job->status : sd_drain(writer);
}

static int sd_is_inline(const struct sd_writer *writer, const sd_node *pointer, struct sd_reference reference) {
  const struct sd_object *target = SD_OBJECT(writer->labels.frame, reference.target - 1);
  if (sd_is_record(target->node) || reference.tag != 0 || !sd_is_whole(pointer, target, reference.offset)) return 0;
  if (target->node->traits & STRUCTDUMP_TERMINATED && sd_is_past(target->length, SD_LONGEST_STRING)) return 0;
  return SD_LABEL(&writer->labels, reference.target - 1)->referrers == 1 && writer->depth < SD_DEEPEST_INLINE;
}

/* Whether the object takes lines with indexes, where a scalar or a string takes one value. */
static int sd_is_indexed(const sd_node *object) {
  return object->kind == STRUCTDUMP_ARRAY && !(object->traits & STRUCTDUMP_TERMINATED);
}

static void sd_put_steps(void *out, const struct sd_place *place) {
  sd_spell_path(place, 1, sd_put, out);
}

static void sd_put_reference(struct sd_writer *writer, const sd_node *pointer, struct sd_reference reference) {
  uint32_t index = reference.target - 1;
  const struct sd_object *target = SD_OBJECT(writer->labels.frame, index);
  sd_put_id(&writer->out, &writer->labels, index);
  if (!sd_is_whole(pointer, target, reference.offset)) {
    struct sd_search found = sd_find(target->node, target->length, SD_PACK, reference.offset, pointer->element);
    sd_visit_found(found, target->node, sd_put_steps, &writer->out);
  }
  if (reference.tag != 0) sd_put_digits(&writer->out, " | 0x", sd_wide_of(reference.tag), 16, 1);
  sd_append(writer->out.job, &writer->stack, &index, sizeof index);
}

/* The value of a pointer, on one line. */
static void sd_put_pointer(struct sd_writer *writer, const sd_node *pointer, struct sd_reference reference) {
  const struct sd_frame *frame = writer->labels.frame;
  const struct sd_object *target = reference.target == 0 ? NULL : SD_OBJECT(frame, reference.target - 1);
  if (target == NULL && reference.tag != 0) sd_put_digits(&writer->out, "0x", sd_wide_of(reference.tag), 16, 16);
  else if (target == NULL) sd_put(&writer->out, "null");
  else if (!sd_is_inline(writer, pointer, reference) || sd_is_indexed(target->node)) sd_put_reference(writer, pointer, reference);
  else {
    const unsigned char *bytes = frame->bytes.bytes + target->at;
    struct sd_place whole = sd_whole(pointer->link->object);
    writer->depth++;
    sd_put(&writer->out, whole.node->kind == STRUCTDUMP_ARRAY ? "" : "&");
    if (whole.node->kind == STRUCTDUMP_ARRAY) sd_put_row(&writer->out, bytes, &whole, 0, target->length - 1);
    else if (whole.node->kind == STRUCTDUMP_POINTER) sd_put_pointer(writer, whole.node, sd_reference_at(bytes, &whole));
    else sd_put_scalar(&writer->out, bytes, &whole);
    writer->depth--;
  }
}

static void sd_put_path(struct sd_output *out, const struct sd_place *place) {
  const struct sd_place *outer = place->outer;
  int is_one_name = outer != NULL && outer->outer == NULL && outer->field == NULL && place->field != NULL;
  if (is_one_name) sd_put(out, place->field->name);
  else sd_spell_path(place, 0, sd_put, out);
}

static int sd_write_strings(struct sd_writer *writer, const struct sd_walk *walk, const struct sd_place *place, size_t end) {
  size_t at, length, index = 0;
  for (at = 0; at < end; at += length + 1) {
    struct sd_place string = sd_enter_element(place, index++);
    length = sd_string_length(walk->object + place->at[SD_PACK] + at, 1, end - at);
    sd_put_path(&writer->out, &string);
    sd_put(&writer->out, " = ");
    sd_put_row(&writer->out, walk->object, place, at, length);
    SD_TRY(sd_end_line(writer));
  }
  if (index > 0) return STRUCTDUMP_OK;
  sd_put_path(&writer->out, place);
  sd_put(&writer->out, " = []");
  return sd_end_line(writer);
}

static int sd_write_array(struct sd_writer *writer, const struct sd_walk *walk, const struct sd_place *place) {
  enum structdump_form form = place->node->form;
  size_t length = sd_used_length(walk, place) - ((place->node->traits & STRUCTDUMP_TERMINATED) != 0), first = 0;
  size_t row = form == STRUCTDUMP_LIST ? SD_LIST_ROW : form == STRUCTDUMP_BYTES ? SD_BYTES_ROW : form == STRUCTDUMP_CHARS ? SD_CHARS_ROW : length;
  if (form == STRUCTDUMP_STRINGS) return sd_write_strings(writer, walk, place, length);
  while (form == STRUCTDUMP_PADDED && length > 0 && walk->object[place->at[SD_PACK] + length - 1] == place->node->pad) length--;
  do {
    size_t count = length - first < row ? length - first : row;
    sd_put_path(&writer->out, place);
    sd_put_range(&writer->out, first, count, length);
    sd_put_row(&writer->out, walk->object, place, first, count);
    sd_put_remark(&writer->out, walk->object, place, first, count);
    SD_TRY(sd_end_line(writer));
  } while ((first += row) < length);
  return STRUCTDUMP_OK;
}

static int sd_write_part(const struct sd_walk *walk, const struct sd_place *place);

/* `outer` gives the start of each path. */
static int sd_write_members(struct sd_writer *writer, uint32_t index, const sd_node *node, const struct sd_place *outer) {
  struct sd_walk walk = {writer->out.job, NULL, 0, 0, 0, sd_write_part, writer};
  struct sd_place whole = sd_whole(node);
  whole.outer = outer;
  sd_aim(&walk, writer->labels.frame, SD_OBJECT(writer->labels.frame, index));
  return sd_walk_from(&walk, &whole);
}

static int sd_write_part(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_writer *writer = walk->context;
  const sd_node *node = place->node;
  struct sd_reference reference = {0, 0, 0};
  if (node->kind == STRUCTDUMP_UNION) return STRUCTDUMP_OK;
  if (node->kind == STRUCTDUMP_ARRAY) return sd_write_array(writer, walk, place);
  if (node->kind == STRUCTDUMP_POINTER) reference = sd_reference_at(walk->object, place);
  if (reference.target != 0 && sd_is_indexed(node->link->object) && sd_is_inline(writer, node, reference)) {
    writer->depth++;
    SD_TRY(sd_write_members(writer, reference.target - 1, node->link->object, place));
    writer->depth--;
    return STRUCTDUMP_OK;
  }
  sd_put_path(&writer->out, place);
  sd_put(&writer->out, " = ");
  if (node->kind == STRUCTDUMP_POINTER) sd_put_pointer(writer, node, reference);
  else sd_put_scalar(&writer->out, walk->object, place);
  if (node->style != NULL) sd_put_remark(&writer->out, walk->object, place, 0, 1);
  return sd_end_line(writer);
}

static int sd_write_section(struct sd_writer *writer, uint32_t index) {
  static const sd_field value_member = {SD_VALUE_MEMBER, NULL, {0, 0}, 0, NULL, NULL};
  const struct sd_object *object = SD_OBJECT(writer->labels.frame, index);
  const struct structdump_object_type *type = &writer->out.job->schema->types[object->number];
  struct sd_place prefix = sd_whole(NULL);
  prefix.field = sd_is_record(type->node) ? NULL : &value_member;
  sd_put(&writer->out, "[");
  sd_put(&writer->out, type->label);
  if (SD_LABEL(&writer->labels, index)->referrers > 0) {
    sd_put(&writer->out, " ");
    sd_put_id(&writer->out, &writer->labels, index);
  }
  sd_put(&writer->out, "]\n");
  /* The table has the type with no display hints, which belong to the pointers and not to the section. */
  SD_TRY(sd_write_members(writer, index, sd_is_record(type->node) ? object->node : type->node, &prefix));
  return sd_end_line(writer);
}

/* Depth first, so that a list reads in its own order. */
static int sd_write_sections(struct sd_writer *writer) {
  struct sd_job *job = writer->out.job;
  SD_TRY(sd_count_referrers(job, &writer->labels));
  SD_TRY(sd_append(job, &writer->stack, &writer->labels.frame->root, sizeof(uint32_t)));
  while (writer->stack.length > 0) {
    size_t low = SD_COUNT(writer->stack, uint32_t) - 1, high;
    uint32_t index = SD_ITEMS(writer->stack, uint32_t)[low], *stack;
    writer->stack.length -= sizeof index;
    if (SD_LABEL(&writer->labels, index)->is_written) continue;
    SD_LABEL(&writer->labels, index)->is_written = 1;
    SD_TRY(sd_write_section(writer, index));
    stack = SD_ITEMS(writer->stack, uint32_t);
    for (high = SD_COUNT(writer->stack, uint32_t); low + 1 < high; low++) {
      index = stack[low];
      stack[low] = stack[--high];
      stack[high] = index;
    }
  }
  return STRUCTDUMP_OK;
}

/* Writes a record, or else the last line. */
static int sd_write_text(struct sd_job *job, struct sd_frame *frame, int is_record, const void *root) {
  struct sd_writer writer;
  if (is_record) SD_TRY(sd_encode(job, root, frame));
  memset(&writer, 0, sizeof writer);
  writer.out.job = job;
  writer.labels.frame = frame;
  if (!job->stream->is_sending) {
    sd_put_digits(&writer.out, "%structdump ", sd_wide_of(job->schema->version), 10, 1);
    sd_put(&writer.out, "\n%kind pack\n");
    sd_append_schema(job, job->schema, &writer.out.text);
    sd_put(&writer.out, "\n");
  }
  if (is_record) sd_write_sections(&writer);
  else sd_put(&writer.out, "%end\n");
  /* Half a record has gone out, and nothing sent after it would make sense. */
  if (sd_drain(&writer) != STRUCTDUMP_OK && writer.has_written) job->stream->send_status = job->status;
  sd_release(job, &writer.out.text);
  sd_release(job, &writer.out.scratch);
  sd_release(job, &writer.labels.items);
  sd_map_release(job, &writer.labels.ordinals);
  sd_release(job, &writer.stack);
  return job->status;
}
