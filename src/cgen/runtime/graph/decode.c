/* ---- From a frame to a graph in memory, with a block for each object. Nothing in the frame is trusted. ---- */

enum { SD_REACHED = 1, SD_COUNTED = 2 };

struct sd_decoder {
  struct sd_job *job;
  struct sd_frame *frame;
  struct sd_buffer marks, blocks; /* by object */
  struct sd_buffer queue;
  unsigned char *output;
  int has_inner_pointers;
};

/* Checks that the length of an object is what its own contents say. */
static int sd_check_length(const struct sd_walk *walk, const sd_node *node) {
  struct sd_place tail;
  size_t count;
  if (!(node->traits & STRUCTDUMP_VARIES)) return STRUCTDUMP_OK;
  tail = sd_tail(node);
  if (node->traits & STRUCTDUMP_TERMINATED &&
      sd_string_length(walk->object, node->element->size[SD_PACK], walk->length) + 1 != walk->length)
    return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, &tail, "a string must end at its first NUL");
  if (node->kind == STRUCTDUMP_ARRAY) return STRUCTDUMP_OK;
  if (tail.node->until != NULL) {
    count = sd_length_until(walk->job, tail.node, walk->object + tail.at[SD_PACK], SD_PACK, walk->length);
    return count == walk->length ? STRUCTDUMP_OK : sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, &tail, "it must end where its until hint says");
  }
  if (sd_count(walk->object, &tail, SD_PACK, &count) && count == walk->length) return STRUCTDUMP_OK;
  return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, &tail, "its count disagrees with its length");
}

/* Types that a pack calls the same can differ here, as long and int64_t may. The first pointer to an object decides. */
static int sd_reach(struct sd_decoder *decoder, uint32_t index, const sd_node *node) {
  if (decoder->marks.bytes[index] & SD_REACHED) return STRUCTDUMP_OK;
  decoder->marks.bytes[index] |= SD_REACHED;
  SD_OBJECT(decoder->frame, index)->node = node;
  return sd_append(decoder->job, &decoder->queue, &index, sizeof index);
}

static int sd_reach_target(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_decoder *decoder = walk->context;
  struct sd_reference reference = sd_reference_at(walk->object, place);
  if (reference.target == 0 || reference.target > SD_OBJECT_COUNT(decoder->frame) ||
      !sd_is_whole(place->node, SD_OBJECT(decoder->frame, reference.target - 1), reference.offset))
    return STRUCTDUMP_OK;
  return sd_reach(decoder, reference.target - 1, place->node->link->object);
}

static int sd_reach_all(struct sd_decoder *decoder) {
  struct sd_walk walk = {decoder->job, NULL, 0, 0, 1, sd_reach_target, decoder};
  const struct sd_frame *frame = decoder->frame;
  uint32_t i;
  if (sd_extend(walk.job, &decoder->marks, SD_OBJECT_COUNT(frame)) == NULL) return walk.job->status;
  SD_TRY(sd_reach(decoder, frame->root, walk.job->schema->types[0].node));
  for (i = 0; i < SD_COUNT(decoder->queue, uint32_t); i++) {
    const struct sd_object *object = SD_OBJECT(frame, SD_ITEMS(decoder->queue, uint32_t)[i]);
    sd_aim(&walk, frame, object);
    SD_TRY(sd_check_length(&walk, object->node));
    SD_TRY(sd_walk_object(&walk, object->node));
  }
  sd_release(walk.job, &decoder->queue);
  for (i = 0; i < SD_OBJECT_COUNT(frame); i++) {
    struct sd_place whole = sd_whole(NULL);
    if (decoder->marks.bytes[i] & SD_REACHED) continue;
    sd_aim(&walk, frame, SD_OBJECT(frame, i));
    return sd_fail_at(walk.job, STRUCTDUMP_E_GRAPH, &whole, "nothing that the record reaches points to this object as a whole");
  }
  return STRUCTDUMP_OK;
}

static int sd_allocate_all(struct sd_decoder *decoder) {
  uint32_t count = SD_OBJECT_COUNT(decoder->frame), i;
  struct sd_block *blocks = sd_extend(decoder->job, &decoder->blocks, (uint64_t)count * sizeof *blocks);
  for (i = 0; i < count && blocks != NULL; i++) {
    const struct sd_object *object = SD_OBJECT(decoder->frame, i);
    uint64_t size = sd_block_size(object->node, object->length);
    if ((blocks[i].start = sd_allocate(decoder->job, size)) == NULL) break;
    memset(blocks[i].start, 0, blocks[i].size = (size_t)size);
  }
  return decoder->job->status;
}

/* Checks that what a pointer leads to is as long as the pointer needs. */
static int sd_check_room(const struct sd_walk *walk, const struct sd_place *place, uint32_t index, struct sd_search found) {
  struct sd_decoder *decoder = walk->context;
  const struct sd_object *target = SD_OBJECT(decoder->frame, index);
  const unsigned char *start = decoder->frame->bytes.bytes + target->at + found.at[SD_PACK];
  size_t unit = place->node->element->size[SD_PACK], count = 0;
  if (place->node->count != NULL || place->node->until != NULL) {
    if (place->node->until != NULL && (count = sd_length_until(walk->job, place->node, start, SD_PACK, found.room)) > found.room)
      return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, place, "no element ends it, as its until hint says one must");
    if (place->node->until == NULL && (!sd_count(walk->object, place, SD_PACK, &count) || count > found.room))
      return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, place, "its count disagrees with its length");
    if (sd_is_whole(place->node, target, (uint32_t)found.at[SD_PACK]) && count == target->length)
      decoder->marks.bytes[index] |= SD_COUNTED;
  } else if (place->node->link->object->traits & STRUCTDUMP_TERMINATED && !(target->node->traits & STRUCTDUMP_TERMINATED) &&
             sd_string_length(start, unit, found.room) == found.room)
    return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, place, "it points at characters that no NUL ends");
  return STRUCTDUMP_OK;
}

static int sd_set_pointer(const struct sd_walk *walk, const struct sd_place *place, unsigned char *pointer, uint64_t tag) {
  uintptr_t tag_bits = (uintptr_t)place->node->link->tag_bits;
  if ((tag & ~(uint64_t)tag_bits) != 0 || ((uintptr_t)pointer & tag_bits) != 0)
    return sd_fail_at(walk->job, STRUCTDUMP_E_RANGE, place, "its mask hint leaves no room for its address, or for its other bits");
  if (tag != 0) pointer = (unsigned char *)((uintptr_t)pointer | (uintptr_t)tag);
  memcpy(((struct sd_decoder *)walk->context)->output + place->at[SD_NATIVE], &pointer, sizeof pointer);
  return STRUCTDUMP_OK;
}

static int sd_decode_pointer(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_decoder *decoder = walk->context;
  const sd_node *node = place->node;
  struct sd_reference reference = sd_reference_at(walk->object, place);
  const struct sd_object *target;
  struct sd_search found;
  int is_whole;
  if (reference.target == 0 && reference.offset == 0) return reference.tag == 0 ? STRUCTDUMP_OK : sd_set_pointer(walk, place, NULL, reference.tag);
  if (node->link == NULL || !place->is_live || reference.target == 0 || reference.target > SD_OBJECT_COUNT(decoder->frame))
    return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, place, "it points at no object, or from a union member not selected");
  target = SD_OBJECT(decoder->frame, reference.target - 1);
  is_whole = sd_is_whole(node, target, reference.offset) && sd_same_type(target->node, node->link->object);
  found = sd_find(target->node, target->length, SD_PACK, reference.offset, node->element);
  if ((found.room == 0 && !is_whole) || found.at[SD_PACK] != reference.offset)
    return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, place, "it points at something of another type");
  SD_TRY(sd_check_room(walk, place, reference.target - 1, found));
  decoder->has_inner_pointers |= !is_whole || node->link->is_container;
  return sd_set_pointer(walk, place, SD_ITEMS(decoder->blocks, struct sd_block)[reference.target - 1].start + found.at[SD_NATIVE], reference.tag);
}

static int sd_decode_part(const struct sd_walk *walk, const struct sd_place *place) {
  if (place->node->kind == STRUCTDUMP_POINTER) return sd_decode_pointer(walk, place);
  if (place->node->kind == STRUCTDUMP_UNION) return STRUCTDUMP_OK;
  return sd_copy_value(walk, place, ((struct sd_decoder *)walk->context)->output);
}

static int sd_fill_all(struct sd_decoder *decoder) {
  struct sd_walk walk = {decoder->job, NULL, 0, 0, 0, sd_decode_part, decoder};
  const struct sd_frame *frame = decoder->frame;
  uint32_t i;
  for (i = 0; i < SD_OBJECT_COUNT(frame); i++) {
    sd_aim(&walk, frame, SD_OBJECT(frame, i));
    decoder->output = SD_ITEMS(decoder->blocks, struct sd_block)[i].start;
    SD_TRY(sd_walk_object(&walk, SD_OBJECT(frame, i)->node));
  }
  for (i = 0; i < SD_OBJECT_COUNT(frame); i++) {
    const sd_node *node = SD_OBJECT(frame, i)->node;
    struct sd_place whole = sd_whole(node);
    if (!sd_is_counted_array(node) || decoder->marks.bytes[i] & SD_COUNTED) continue;
    sd_aim(&walk, frame, SD_OBJECT(frame, i));
    return sd_fail_at(walk.job, STRUCTDUMP_E_GRAPH, &whole, "this array is longer than its count or its until hint says");
  }
  return STRUCTDUMP_OK;
}

static int sd_build_graph(struct sd_decoder *decoder, void **root) {
  void *start;
  SD_TRY(sd_reach_all(decoder));
  SD_TRY(sd_allocate_all(decoder));
  SD_TRY(sd_fill_all(decoder));
  start = SD_ITEMS(decoder->blocks, struct sd_block)[decoder->frame->root].start;
  decoder->job->line = SD_OBJECT(decoder->frame, decoder->frame->root)->line;
  sd_frame_release(decoder->job, decoder->frame);
  if (decoder->has_inner_pointers) SD_TRY(sd_check_freeable(decoder->job, start, &decoder->blocks));
  *root = start;
  return STRUCTDUMP_OK;
}

static int sd_decode(struct sd_job *job, struct sd_frame *frame, void **root) {
  struct sd_decoder decoder;
  size_t i;
  memset(&decoder, 0, sizeof decoder);
  decoder.job = job;
  decoder.frame = frame;
  if (sd_build_graph(&decoder, root) != STRUCTDUMP_OK) {
    struct sd_block *blocks = SD_ITEMS(decoder.blocks, struct sd_block);
    for (i = 0; i < SD_COUNT(decoder.blocks, struct sd_block) && blocks[i].start != NULL; i++) STRUCTDUMP_FREE(blocks[i].start);
  }
  sd_release(job, &decoder.marks);
  sd_release(job, &decoder.blocks);
  sd_release(job, &decoder.queue);
  return job->status;
}
