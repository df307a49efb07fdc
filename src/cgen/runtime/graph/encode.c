/* ---- From a graph in memory to a frame. Only values are copied, so padding never leaves the process. ---- */

struct sd_encoder {
  struct sd_graph graph;
  struct sd_buffer queue; /* indexes of regions, breadth first */
  uint32_t next_edge;
  unsigned char *output;
};

static int sd_enqueue(struct sd_encoder *encoder, uint32_t index) {
  struct sd_region *region = SD_REGION(&encoder->graph, index);
  if (region->order != 0) return STRUCTDUMP_OK;
  region->order = (uint32_t)SD_COUNT(encoder->queue, uint32_t) + 1;
  return sd_append(encoder->graph.job, &encoder->queue, &index, sizeof index);
}

/* This walk meets the same pointers as discovery did, in the same order. */
static int sd_encode_pointer(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_encoder *encoder = walk->context;
  const struct sd_graph *graph = &encoder->graph;
  const struct sd_region *target;
  uintptr_t address;
  size_t offset;
  if (place->node->link == NULL || !place->is_live) return STRUCTDUMP_OK;
  address = sd_address_at(walk->object, place);
  sd_set_pointer_tag(encoder->output, place, sd_pointer_bits(walk->object, place) ^ address);
  if (address == 0) return STRUCTDUMP_OK;
  target = SD_REGION(graph, SD_REGION(graph, SD_ITEMS(graph->edges, struct sd_edge)[encoder->next_edge++].target)->outer);
  SD_TRY(sd_enqueue(encoder, target->outer));
  offset = (size_t)(address - (uintptr_t)target->start);
  offset = sd_find(target->node, target->length, SD_NATIVE, offset, place->node->element).at[SD_PACK];
  sd_put_word(encoder->output + place->at[SD_PACK], target->order);
  sd_put_word(encoder->output + place->at[SD_PACK] + 4, (uint32_t)offset);
  return STRUCTDUMP_OK;
}

static int sd_encode_part(const struct sd_walk *walk, const struct sd_place *place) {
  unsigned char *output = ((struct sd_encoder *)walk->context)->output;
  if (place->node->kind == STRUCTDUMP_POINTER) return sd_encode_pointer(walk, place);
  if (place->node->kind != STRUCTDUMP_UNION) return sd_copy_value(walk, place, output);
  sd_set_tag(output, place, sd_kept_arm(walk->object, place, SD_NATIVE));
  return STRUCTDUMP_OK;
}

static int sd_encode_regions(struct sd_encoder *encoder, struct sd_frame *frame) {
  struct sd_job *job = encoder->graph.job;
  size_t start = frame->bytes.length, next;
  SD_TRY(sd_enqueue(encoder, 0));
  for (next = 0; next < SD_COUNT(encoder->queue, uint32_t); next++) {
    const struct sd_region *region = SD_REGION(&encoder->graph, SD_ITEMS(encoder->queue, uint32_t)[next]);
    struct sd_walk walk = {job, region->start, SD_NATIVE, region->length, 0, sd_encode_part, encoder};
    uint64_t size = sd_object_size(region->node, SD_PACK, region->length);
    size_t at = frame->bytes.length + SD_OBJECT_HEADER_SIZE;
    unsigned char *header;
    SD_TRY(sd_check_object_size(job, size, at - start + size));
    if ((header = sd_extend(job, &frame->bytes, SD_OBJECT_HEADER_SIZE + size)) == NULL) return job->status;
    sd_put_word(header, region->number);
    sd_put_word(header + 4, (uint32_t)size);
    SD_TRY(sd_add_object(job, frame, region->node, region->number, at, region->length));
    encoder->output = header + SD_OBJECT_HEADER_SIZE;
    encoder->next_edge = region->first_edge;
    job->label = job->schema->types[region->number].label;
    SD_TRY(sd_walk_object(&walk, region->node));
  }
  return STRUCTDUMP_OK;
}

/* Appends the objects, each with its header, to the bytes of the frame. */
static int sd_encode(struct sd_job *job, const void *root, struct sd_frame *frame) {
  struct sd_encoder encoder;
  if (root == NULL) return sd_fail(job, STRUCTDUMP_E_GRAPH, "the record is a null pointer");
  memset(&encoder, 0, sizeof encoder);
  sd_graph_start(&encoder.graph, job);
  if (sd_discover(&encoder.graph, root) == STRUCTDUMP_OK && sd_merge_regions(&encoder.graph) == STRUCTDUMP_OK)
    sd_encode_regions(&encoder, frame);
  sd_graph_release(&encoder.graph);
  sd_release(job, &encoder.queue);
  return job->status;
}
