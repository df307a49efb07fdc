/* ---- IDs, and the references that wait for the end of their record. ---- */

struct sd_id {
  size_t name; /* where it is in the reader's names */
  uint32_t object;
  uint32_t twin; /* 1 + the index of another ID with the same hash, or 0 */
};

struct sd_pending {
  const sd_node *pointer;
  size_t text; /* where it is in the reader's names */
  size_t slot;
  uint32_t object;
  unsigned long line;
};

static int sd_keep_name(struct sd_reader *reader, struct sd_span name, size_t *at) {
  *at = reader->names.length;
  SD_TRY(sd_append(reader->in.job, &reader->names, name.start, sd_span_length(name)));
  return sd_append(reader->in.job, &reader->names, "", 1);
}

static uintptr_t sd_id_hash(struct sd_span id) {
  return (uintptr_t)sd_hash(SD_HASH_SEED, id.start, sd_span_length(id));
}

static const struct sd_id *sd_find_id(const struct sd_reader *reader, struct sd_span name) {
  const struct sd_id *ids = SD_ITEMS(reader->ids, struct sd_id);
  uint32_t found = sd_map_get(&reader->ids_by_hash, sd_id_hash(name));
  while (found != 0 && !sd_span_is(name, (const char *)reader->names.bytes + ids[found - 1].name)) found = ids[found - 1].twin;
  return found == 0 ? NULL : &ids[found - 1];
}

static int sd_define_id(struct sd_reader *reader, struct sd_span name, uint32_t object) {
  struct sd_job *job = reader->in.job;
  struct sd_id id;
  if (sd_find_id(reader, name) != NULL) return sd_fail(job, STRUCTDUMP_E_TEXT, "an earlier section has this ID");
  id.object = object;
  id.twin = sd_map_get(&reader->ids_by_hash, sd_id_hash(name));
  SD_TRY(sd_keep_name(reader, name, &id.name));
  SD_TRY(sd_append(job, &reader->ids, &id, sizeof id));
  return sd_map_set(job, &reader->ids_by_hash, sd_id_hash(name), (uint32_t)SD_COUNT(reader->ids, struct sd_id));
}

/* Takes @id and any path after it, for a pointer in a draft. */
static int sd_take_reference(struct sd_reader *reader, uint32_t draft, const struct sd_place *place) {
  struct sd_scanner *in = &reader->in;
  struct sd_pending pending;
  struct sd_span text;
  size_t index;
  text.start = in->at++;
  for (sd_take_name(in, "-."); sd_take(in, "[ "); sd_take_name(in, ".")) {
    SD_TRY(sd_take_index(in, &index));
    if (!sd_take(in, " ]")) return sd_unreadable(in, "expected ]");
  }
  text.end = in->at;
  pending.pointer = place->node;
  pending.slot = place->at[SD_PACK];
  pending.object = SD_OBJECT_COUNT(reader->frame) + draft;
  pending.line = in->job->line;
  SD_TRY(sd_keep_name(reader, text, &pending.text));
  return sd_append(in->job, &reader->references, &pending, sizeof pending);
}

/* Moves `place` along the rest of a reference. Returns 0 if there is no such part. */
static int sd_follow_path(struct sd_scanner *in, const struct sd_object *target, struct sd_place *place) {
  while (*in->at != '\0') {
    size_t index;
    if (sd_take(in, ".")) {
      struct sd_span name = sd_take_name(in, "");
      const sd_field *field;
      do {
        if ((field = sd_field_holding(place->node, name.start, sd_span_length(name))) == NULL) return 0;
        *place = sd_enter_field(place, field);
      } while (field->name == NULL);
    } else if (place->node->kind == STRUCTDUMP_ARRAY && sd_take(in, "[ ") && sd_take_index(in, &index) == STRUCTDUMP_OK &&
               sd_take(in, " ]") && index < sd_length_of(place->node, target->length))
      *place = sd_enter_element(place, index);
    else return 0;
  }
  return !sd_is_bit_field(place);
}

static int sd_resolve(struct sd_reader *reader, const struct sd_pending *pending) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_link *link = pending->pointer->link;
  unsigned char *slot = reader->frame->bytes.bytes + SD_OBJECT(reader->frame, pending->object)->at + pending->slot;
  const struct sd_object *target;
  const struct sd_id *id;
  struct sd_place place;
  in->job->line = pending->line;
  in->job->excerpt = (const char *)reader->names.bytes + pending->text;
  in->at = in->job->excerpt + 1;
  if ((id = sd_find_id(reader, sd_take_name(in, "-"))) == NULL)
    return sd_fail(in->job, STRUCTDUMP_E_TEXT, "no section of this record has the ID");
  target = SD_OBJECT(reader->frame, id->object);
  place = sd_whole(target->node);
  if (*in->at == '\0' && target->number == link->number) place.at[SD_PACK] = link->inset[SD_PACK];
  else if (!sd_follow_path(in, target, &place)) return sd_fail(in->job, STRUCTDUMP_E_TEXT, "the object has no such part");
  /* As in C, an array stands for its first element. */
  else if (!sd_same_type(place.node, pending->pointer->element) &&
           !(place.node->kind == STRUCTDUMP_ARRAY && sd_same_type(place.node->element, pending->pointer->element)))
    return sd_fail(in->job, STRUCTDUMP_E_GRAPH, "this is not of the type that the pointer points to");
  sd_put_word(slot, id->object + 1);
  sd_put_word(slot + 4, (uint32_t)place.at[SD_PACK]);
  return STRUCTDUMP_OK;
}

static int sd_resolve_all(struct sd_reader *reader) {
  size_t i;
  for (i = 0; i < SD_COUNT(reader->references, struct sd_pending); i++)
    SD_TRY(sd_resolve(reader, &SD_ITEMS(reader->references, struct sd_pending)[i]));
  return STRUCTDUMP_OK;
}
