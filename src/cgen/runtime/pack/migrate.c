/* ---- From the frame of an older schema to one of ours, by name. gen-c has checked that their types match. ---- */

/* An object of ours, and the old one that it comes from. */
struct sd_origin {
  uint32_t index;
  const sd_node *node;
};

/* A pointer into the middle of an object, which waits until all objects are there. */
struct sd_inner_pointer {
  size_t slot;
  struct sd_reference reference;
  const sd_node *old_element;
};

struct sd_migration {
  struct sd_job *job;
  const struct sd_frame *old;
  struct sd_frame *frame;
  struct sd_buffer origins, numbers, inner_pointers; /* `numbers` is by old object: 1 + the index of ours, or 0 */
  uint32_t current;
  int is_filling; /* whether the current object is the last in the frame, and is being written */
  size_t found_at;
};

enum sd_fate { SD_KEPT, SD_DROPPED, SD_PAST_THE_END };

static unsigned char *sd_new_bytes(const struct sd_migration *migration) {
  return migration->frame->bytes.bytes + SD_OBJECT(migration->frame, migration->current)->at;
}

static int sd_grow_to(struct sd_migration *migration, size_t length) {
  struct sd_object *object = SD_OBJECT(migration->frame, migration->current);
  struct sd_buffer *bytes = &migration->frame->bytes;
  uint64_t size;
  if (length > object->length) object->length = length;
  size = sd_object_size(object->node, SD_PACK, object->length);
  SD_TRY(sd_check_object_size(migration->job, size, object->at + size));
  return sd_extend(migration->job, bytes, object->at + size - bytes->length) == NULL ? migration->job->status : STRUCTDUMP_OK;
}

/* Finds our place for an old one. While an object is filled, the index of each union's member is one too high. */
static enum sd_fate sd_new_place(struct sd_migration *migration, const struct sd_place *old, struct sd_place *place) {
  const struct sd_object *object = SD_OBJECT(migration->frame, migration->current);
  enum sd_fate fate = SD_KEPT;
  const sd_field *field;
  if (old->outer == NULL) *place = sd_whole(object->node);
  if (old->outer == NULL || (fate = sd_new_place(migration, old->outer, place)) != SD_KEPT) return fate;
  if (old->is_element) {
    if (migration->is_filling && place->node->traits & STRUCTDUMP_VARIES && sd_grow_to(migration, old->index + 1) != STRUCTDUMP_OK)
      return SD_DROPPED;
    if (old->index >= sd_length_of(place->node, object->length)) return SD_PAST_THE_END;
    *place = sd_enter_element(place, old->index);
  } else if (old->field->name != NULL) do {
    if ((field = sd_field_holding(place->node, old->field->name, strlen(old->field->name))) == NULL) return SD_DROPPED;
    if (migration->is_filling && place->node->kind == STRUCTDUMP_UNION)
      sd_set_tag(sd_new_bytes(migration), place, (size_t)(field - place->node->fields) + 1);
    *place = sd_enter_field(place, field);
  } while (field->name == NULL);
  return SD_KEPT;
}

static int sd_no_longer_fits(const struct sd_walk *walk, const struct sd_place *old) {
  return sd_fail_at(walk->job, STRUCTDUMP_E_RANGE, old, "the value from an older version no longer fits");
}

static int sd_migrate_object_later(struct sd_migration *migration, uint32_t index, const sd_node *old_node, const sd_node *node, uint32_t number) {
  struct sd_origin origin;
  if (SD_ITEMS(migration->numbers, uint32_t)[index] != 0) return STRUCTDUMP_OK;
  origin.index = index;
  origin.node = old_node;
  SD_ITEMS(migration->numbers, uint32_t)[index] = SD_OBJECT_COUNT(migration->frame) + 1;
  SD_TRY(sd_append(migration->job, &migration->origins, &origin, sizeof origin));
  return sd_add_object(migration->job, migration->frame, node, number, 0, 0);
}

static int sd_migrate_pointer(const struct sd_walk *walk, const struct sd_place *old, const struct sd_place *place) {
  struct sd_migration *migration = walk->context;
  const struct structdump_link *link = place->node->link;
  struct sd_inner_pointer inner;
  uint32_t index;
  inner.slot = SD_OBJECT(migration->frame, migration->current)->at + place->at[SD_PACK];
  inner.reference = sd_reference_at(walk->object, old);
  inner.old_element = old->node->element;
  if (link == NULL || old->node->link == NULL) return STRUCTDUMP_OK;
  if (inner.reference.tag != 0 && link->tag_bits == 0) return sd_no_longer_fits(walk, old);
  sd_set_pointer_tag(sd_new_bytes(migration), place, inner.reference.tag);
  if (inner.reference.target == 0) return STRUCTDUMP_OK;
  if ((index = inner.reference.target - 1) >= SD_OBJECT_COUNT(migration->old))
    return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, old, "it points at no object");
  if (!sd_is_whole(old->node, SD_OBJECT(migration->old, index), inner.reference.offset))
    return sd_append(walk->job, &migration->inner_pointers, &inner, sizeof inner);
  SD_TRY(sd_migrate_object_later(migration, index, old->node->link->object, link->object, link->number));
  sd_put_word(migration->frame->bytes.bytes + inner.slot, SD_ITEMS(migration->numbers, uint32_t)[index]);
  sd_put_word(migration->frame->bytes.bytes + inner.slot + 4, (uint32_t)link->inset[SD_PACK]);
  return STRUCTDUMP_OK;
}

static int sd_migrate_part(const struct sd_walk *walk, const struct sd_place *old);

/* Text in a shorter array must still have its end, and padding fills a longer one. */
static int sd_migrate_array(const struct sd_walk *walk, const struct sd_place *old, const struct sd_place *place) {
  size_t length = sd_used_length(walk, old), room = place->node->length, i;
  enum structdump_form form = old->node->form;
  if ((form == STRUCTDUMP_STRING || form == STRUCTDUMP_STRINGS) && room < old->node->length && length >= room) return sd_no_longer_fits(walk, old);
  if (form == STRUCTDUMP_PADDED) {
    while (length > 0 && walk->object[old->at[SD_PACK] + length - 1] == old->node->pad) length--;
    memset(sd_new_bytes(walk->context) + place->at[SD_PACK], old->node->pad, room);
  }
  for (i = 0; i < length; i++) {
    struct sd_place element = sd_enter_element(old, i);
    SD_TRY(sd_migrate_part(walk, &element));
  }
  return STRUCTDUMP_OK;
}

static int sd_migrate_part(const struct sd_walk *walk, const struct sd_place *old) {
  struct sd_place place;
  enum sd_fate fate = old->node->kind == STRUCTDUMP_UNION ? SD_DROPPED : sd_new_place(walk->context, old, &place);
  if (fate == SD_DROPPED) return walk->job->status;
  if (fate == SD_PAST_THE_END) return sd_expect_zero(walk, old) == STRUCTDUMP_OK ? STRUCTDUMP_OK : sd_no_longer_fits(walk, old);
  if (old->node->kind == STRUCTDUMP_POINTER) return sd_migrate_pointer(walk, old, &place);
  if (old->node->kind == STRUCTDUMP_ARRAY) return sd_migrate_array(walk, old, &place);
  return sd_migrate_scalar(walk->object, old, sd_new_bytes(walk->context), &place) ? STRUCTDUMP_OK : sd_no_longer_fits(walk, old);
}

static int sd_settle_union(const struct sd_walk *walk, const struct sd_place *place) {
  size_t tag = place->node->kind == STRUCTDUMP_UNION ? sd_tag(walk->object, place) : 0;
  if (place->node->kind == STRUCTDUMP_UNION)
    sd_set_tag(sd_new_bytes(walk->context), place, tag == 0 ? sd_kept_arm(walk->object, place, SD_PACK) : tag - 1);
  return STRUCTDUMP_OK;
}

static int sd_migrate_object(struct sd_migration *migration) {
  struct sd_origin origin = SD_ITEMS(migration->origins, struct sd_origin)[migration->current];
  const struct sd_object *old = SD_OBJECT(migration->old, origin.index);
  struct sd_walk walk = {migration->job, migration->old->bytes.bytes + old->at, SD_PACK, old->length, 0, sd_migrate_part, migration};
  walk.job->label = walk.job->schema->types[SD_OBJECT(migration->frame, migration->current)->number].label;
  SD_OBJECT(migration->frame, migration->current)->at = migration->frame->bytes.length;
  SD_TRY(sd_grow_to(migration, 0));
  SD_TRY(sd_walk_object(&walk, origin.node));
  sd_aim(&walk, migration->frame, SD_OBJECT(migration->frame, migration->current));
  walk.visit = sd_settle_union;
  return sd_walk_object(&walk, SD_OBJECT(migration->frame, migration->current)->node);
}

static void sd_note_new_place(void *context, const struct sd_place *old) {
  struct sd_place place;
  if (sd_new_place(context, old, &place) == SD_KEPT) ((struct sd_migration *)context)->found_at = place.at[SD_PACK];
}

static int sd_migrate_inner_pointer(struct sd_migration *migration, const struct sd_inner_pointer *inner) {
  uint32_t index = inner->reference.target - 1, number = SD_ITEMS(migration->numbers, uint32_t)[index];
  migration->found_at = SIZE_MAX;
  if (number != 0) {
    const sd_node *node = SD_ITEMS(migration->origins, struct sd_origin)[migration->current = number - 1].node;
    struct sd_search found = sd_find(node, SD_OBJECT(migration->old, index)->length, SD_PACK, inner->reference.offset, inner->old_element);
    sd_visit_found(found, node, sd_note_new_place, migration);
  }
  if (migration->found_at == SIZE_MAX) return sd_fail(migration->job, STRUCTDUMP_E_GRAPH, "a pointer leads to a part that this version no longer has");
  sd_put_word(migration->frame->bytes.bytes + inner->slot, number);
  sd_put_word(migration->frame->bytes.bytes + inner->slot + 4, (uint32_t)migration->found_at);
  return STRUCTDUMP_OK;
}

static int sd_migrate_all(struct sd_migration *migration) {
  struct sd_job *job = migration->job;
  size_t i;
  if (sd_extend(job, &migration->numbers, (uint64_t)SD_OBJECT_COUNT(migration->old) * sizeof(uint32_t)) == NULL) return job->status;
  SD_TRY(sd_migrate_object_later(migration, 0, SD_OBJECT(migration->old, 0)->node, job->schema->types[0].node, 0));
  for (migration->is_filling = 1; migration->current < SD_OBJECT_COUNT(migration->frame); migration->current++) SD_TRY(sd_migrate_object(migration));
  for (migration->is_filling = 0, i = 0; i < SD_COUNT(migration->inner_pointers, struct sd_inner_pointer); i++)
    SD_TRY(sd_migrate_inner_pointer(migration, &SD_ITEMS(migration->inner_pointers, struct sd_inner_pointer)[i]));
  return STRUCTDUMP_OK;
}

/* Replaces the frame. What comes of it is checked later, as any frame is. */
static int sd_migrate(struct sd_job *job, struct sd_frame *frame) {
  struct sd_frame old = *frame;
  struct sd_migration migration;
  int status;
  memset(frame, 0, sizeof *frame);
  memset(&migration, 0, sizeof migration);
  migration.job = job;
  migration.old = &old;
  migration.frame = frame;
  status = sd_migrate_all(&migration);
  sd_release(job, &migration.origins);
  sd_release(job, &migration.numbers);
  sd_release(job, &migration.inner_pointers);
  sd_frame_release(job, &old);
  return status;
}
