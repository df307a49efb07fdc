/* ---- The objects of the open section, put together from lines in any order. ---- */

/* The first byte of each scalar, pointer and union has one of these in `given`. */
enum { SD_NOT_GIVEN, SD_GIVEN, SD_GIVEN_IN_PARTS, SD_GIVEN_IF_COUNTED };

struct sd_draft {
  struct sd_object object;
  struct sd_buffer bytes, given;
};

struct sd_reader {
  struct sd_scanner in;
  struct sd_frame *frame;
  struct sd_buffer line;
  struct sd_buffer drafts; /* the section's own object, then those written in place of a pointer */
  uint64_t drafted;        /* the bytes of all objects so far */
  int has_root;
  struct sd_buffer names, ids, references;
  struct sd_map ids_by_hash;
};

#define SD_DRAFT(reader, index) (&SD_ITEMS((reader)->drafts, struct sd_draft)[index])
#define SD_DRAFT_COUNT(reader) ((uint32_t)SD_COUNT((reader)->drafts, struct sd_draft))

/* Makes room for at least `length` elements in the array that varies. */
static int sd_lengthen(struct sd_reader *reader, struct sd_draft *draft, size_t length) {
  struct sd_job *job = reader->in.job;
  uint64_t size, added;
  if (length > draft->object.length) draft->object.length = length;
  size = sd_object_size(draft->object.node, SD_PACK, draft->object.length);
  added = size - draft->bytes.length;
  SD_TRY(sd_check_object_size(job, size, reader->drafted += added));
  return sd_extend(job, &draft->bytes, added) && sd_extend(job, &draft->given, added) ? STRUCTDUMP_OK : job->status;
}

static int sd_add_draft(struct sd_reader *reader, const sd_node *node, uint32_t number) {
  struct sd_job *job = reader->in.job;
  struct sd_draft *draft;
  SD_TRY(sd_check_object_count(job, SD_OBJECT_COUNT(reader->frame) + SD_DRAFT_COUNT(reader) + 1));
  if ((draft = sd_extend(job, &reader->drafts, sizeof *draft)) == NULL) return job->status;
  draft->object.node = node;
  draft->object.number = number;
  draft->object.line = job->line;
  return sd_lengthen(reader, draft, 0);
}

/* Takes the marks of what is in use. */
static int sd_check_given(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_draft *draft = walk->context;
  const sd_node *node = place->node;
  size_t length, i;
  if (node->kind == STRUCTDUMP_UNION) {
    /* Its member is then reported as missing, unless that has no values. */
    if (!draft->given.bytes[place->at[SD_PACK]]) sd_set_tag(draft->bytes.bytes, place, sd_kept_arm(walk->object, place, SD_PACK));
    draft->given.bytes[place->at[SD_PACK]] = SD_NOT_GIVEN;
    return STRUCTDUMP_OK;
  }
  if (node->kind != STRUCTDUMP_ARRAY) {
    if (!draft->given.bytes[place->at[SD_PACK]]) return sd_fail_at(walk->job, STRUCTDUMP_E_TEXT, place, "no line gives its value");
    draft->given.bytes[place->at[SD_PACK]] = SD_NOT_GIVEN;
    return STRUCTDUMP_OK;
  }
  length = sd_needed_length(walk, place);
  for (i = 0; i < length; i++) {
    struct sd_place element = sd_enter_element(place, i);
    SD_TRY(sd_check_given(walk, &element));
  }
  return STRUCTDUMP_OK;
}

static int sd_finish_draft(struct sd_reader *reader, struct sd_draft *draft) {
  struct sd_job *job = reader->in.job;
  struct sd_walk walk = {job, draft->bytes.bytes, SD_PACK, draft->object.length, 0, sd_check_given, draft};
  struct sd_object *object = &draft->object;
  size_t at = reader->frame->bytes.length;
  job->line = object->line;
  job->label = job->schema->types[object->number].label;
  SD_TRY(sd_walk_object(&walk, object->node));
  if (draft->given.length > 0 && memchr(draft->given.bytes, SD_GIVEN_IF_COUNTED, draft->given.length) != NULL)
    return sd_fail(job, STRUCTDUMP_E_GRAPH, "an array in this section is given more elements than its count says");
  if (object->node->traits & STRUCTDUMP_TERMINATED) SD_TRY(sd_lengthen(reader, draft, object->length + 1));
  SD_TRY(sd_append(job, &reader->frame->bytes, draft->bytes.bytes, draft->bytes.length));
  return sd_add_object(job, reader->frame, object->node, object->number, at, object->length);
}

static void sd_drop_drafts(struct sd_reader *reader) {
  uint32_t i;
  for (i = 0; i < SD_DRAFT_COUNT(reader); i++) {
    sd_release(reader->in.job, &SD_DRAFT(reader, i)->bytes);
    sd_release(reader->in.job, &SD_DRAFT(reader, i)->given);
  }
  reader->drafts.length = 0;
}

/* Checks that nothing was left out, and moves the drafts into the frame. */
static int sd_end_section(struct sd_reader *reader) {
  struct sd_job *job = reader->in.job;
  struct sd_job at_line = *job;
  uint32_t i;
  job->excerpt = NULL;
  for (i = 0; i < SD_DRAFT_COUNT(reader); i++) SD_TRY(sd_finish_draft(reader, SD_DRAFT(reader, i)));
  sd_drop_drafts(reader);
  job->excerpt = at_line.excerpt;
  job->line = at_line.line;
  return STRUCTDUMP_OK;
}
