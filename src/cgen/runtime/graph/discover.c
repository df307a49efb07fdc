/* ---- Follows the pointers of a graph in memory, and notes each stretch that one leads to. ---- */

/* Memory seen as one object. Regions may overlap, until those inside others are merged into them. */
struct sd_region {
  const unsigned char *start;
  const sd_node *node;
  size_t length, size;
  uint32_t number; /* of its type */
  uint32_t twin;   /* 1 + the index of another region with the same start, or 0 */
  uint32_t outer;  /* the index of the region that it is part of, else its own */
  uint32_t order;  /* its number in the frame, once it has one */
  uint32_t first_edge, edge_count;
};

/* A pointer that is followed and not null. Those of one region are together, by slot. */
struct sd_edge {
  size_t slot;
  uint32_t target;
};

struct sd_block {
  unsigned char *start;
  size_t size;
};

struct sd_graph {
  struct sd_job *job;
  struct sd_buffer regions, edges;
  struct sd_map by_start;
  /* Where intrusive links lie in regions already met, so that a list's head is not taken for one of its items. */
  struct sd_map link_owners;
  const struct sd_buffer *fence; /* if set, blocks in address order: nothing outside them is read */
  int is_lenient;                /* a count that makes no sense is 0, and there are no limits */
  uint32_t current;
};

#define SD_REGION(graph, index) (&SD_ITEMS((graph)->regions, struct sd_region)[index])
#define SD_REGION_COUNT(graph) ((uint32_t)SD_COUNT((graph)->regions, struct sd_region))
#define SD_EDGES(graph, region) (&SD_ITEMS((graph)->edges, struct sd_edge)[(region)->first_edge])

static uintptr_t sd_pointer_bits(const unsigned char *object, const struct sd_place *place) {
  const unsigned char *pointer;
  memcpy(&pointer, object + place->at[SD_NATIVE], sizeof pointer);
  return (uintptr_t)pointer;
}

static uintptr_t sd_address_at(const unsigned char *object, const struct sd_place *place) {
  return sd_pointer_bits(object, place) & ~(uintptr_t)place->node->link->tag_bits;
}

/* How many bytes from `start` on may be read. */
static size_t sd_readable(const struct sd_graph *graph, uintptr_t start) {
  const struct sd_block *blocks;
  size_t low = 0, high, into;
  if (graph->fence == NULL) return SIZE_MAX;
  blocks = SD_ITEMS(*graph->fence, struct sd_block);
  for (high = SD_COUNT(*graph->fence, struct sd_block); high - low > 1;) {
    size_t middle = low + (high - low) / 2;
    if ((uintptr_t)blocks[middle].start <= start) low = middle;
    else high = middle;
  }
  into = (size_t)(start - (uintptr_t)blocks[low].start);
  return into < blocks[low].size ? blocks[low].size - into : 0;
}

static int sd_cannot_free(struct sd_job *job) {
  return sd_fail(job, STRUCTDUMP_E_GRAPH, "its pointers do not show where each object starts, so it could never be freed");
}

static int sd_count_here(struct sd_graph *graph, const unsigned char *object, const struct sd_place *place, size_t *count) {
  if (sd_count(object, place, SD_NATIVE, count) || graph->is_lenient) return STRUCTDUMP_OK;
  return sd_fail_at(graph->job, STRUCTDUMP_E_GRAPH, place, "its count is negative, undefined or too large");
}

static size_t sd_count_until(struct sd_graph *graph, const sd_node *hinted, uintptr_t start) {
  size_t readable = sd_readable(graph, start), stride = hinted->element->size[SD_NATIVE];
  /* Past the limit on objects, the search would only run on through memory that is not the array's. */
  if (!graph->is_lenient && sd_is_past(readable, SD_MOST_OBJECT_BYTES)) readable = (size_t)SD_MOST_OBJECT_BYTES;
  return sd_length_until(graph->job, hinted, (const unsigned char *)start, SD_NATIVE, readable / stride - (readable == SIZE_MAX));
}

/* Sets the size of a region, and its length unless a counted pointer has given that. */
static int sd_measure(struct sd_graph *graph, struct sd_region *region) {
  const sd_node *node = region->node;
  size_t readable = sd_readable(graph, (uintptr_t)region->start);
  uint64_t size;
  if (sd_object_size(node, SD_NATIVE, 0) > readable) return sd_cannot_free(graph->job);
  if (node->traits & STRUCTDUMP_TERMINATED) {
    size_t unit = node->element->size[SD_NATIVE];
    region->length = sd_string_length(region->start, unit, readable / unit) + 1;
  } else if (node->traits & STRUCTDUMP_VARIES && node->kind == STRUCTDUMP_STRUCT) {
    struct sd_place tail = sd_tail(node);
    graph->job->label = graph->job->schema->types[region->number].label;
    if (tail.node->until == NULL) SD_TRY(sd_count_here(graph, region->start, &tail, &region->length));
    else region->length = sd_count_until(graph, tail.node, (uintptr_t)region->start + tail.at[SD_NATIVE]);
  }
  size = sd_object_size(node, SD_NATIVE, region->length);
  if (size > readable) return sd_cannot_free(graph->job);
  region->size = (size_t)size;
  return graph->is_lenient ? STRUCTDUMP_OK : sd_check_object_size(graph->job, size, 0);
}

/* `count` is for a counted array. */
static int sd_region_at(struct sd_graph *graph, const unsigned char *start, const sd_node *node, uint32_t number,
                        size_t count, uint32_t *index) {
  struct sd_job *job = graph->job;
  struct sd_region region = {NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0};
  int is_counted = sd_is_counted_array(node);
  uint32_t twin = region.twin = sd_map_get(&graph->by_start, (uintptr_t)start);
  for (; twin != 0; twin = SD_REGION(graph, twin - 1)->twin) {
    const struct sd_region *known = SD_REGION(graph, *index = twin - 1);
    if (known->number == number && sd_same_type(known->node, node) && (!is_counted || known->length == count))
      return STRUCTDUMP_OK;
  }
  region.start = start;
  region.node = node;
  region.number = number;
  region.length = count;
  region.outer = *index = SD_REGION_COUNT(graph);
  if (!graph->is_lenient) SD_TRY(sd_check_object_count(job, *index + 1));
  SD_TRY(sd_measure(graph, &region));
  SD_TRY(sd_append(job, &graph->regions, &region, sizeof region));
  return sd_map_set(job, &graph->by_start, (uintptr_t)start, *index + 1);
}

static int sd_note_link_owner(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_graph *graph = walk->context;
  if (!place->node->link->is_container) return STRUCTDUMP_OK;
  return sd_map_set(walk->job, &graph->link_owners, (uintptr_t)(walk->object + place->scope[SD_NATIVE]), graph->current + 1);
}

static int sd_is_known_link(const struct sd_graph *graph, const sd_node *pointer, uintptr_t address, uint32_t *index) {
  uint32_t found = pointer->link->is_container ? sd_map_get(&graph->link_owners, address) : 0;
  const struct sd_region *owner;
  if (found == 0) return 0;
  owner = SD_REGION(graph, *index = found - 1);
  return sd_find(owner->node, owner->length, SD_NATIVE, (size_t)(address - (uintptr_t)owner->start), pointer->element).room > 0;
}

static int sd_follow(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_graph *graph = walk->context;
  const struct structdump_link *link = place->node->link;
  uintptr_t address = sd_address_at(walk->object, place);
  struct sd_edge edge = {0, 0};
  size_t count = 0;
  if (address == 0) return STRUCTDUMP_OK;
  walk->job->label = walk->job->schema->types[SD_REGION(graph, graph->current)->number].label;
  if (place->node->count != NULL) SD_TRY(sd_count_here(graph, walk->object, place, &count));
  if (place->node->until != NULL) count = sd_count_until(graph, place->node, address);
  if (!sd_is_known_link(graph, place->node, address, &edge.target)) {
    const unsigned char *start = (const unsigned char *)(address - link->inset[SD_NATIVE]);
    SD_TRY(sd_region_at(graph, start, link->object, link->number, count, &edge.target));
  }
  edge.slot = place->at[SD_NATIVE];
  SD_REGION(graph, graph->current)->edge_count++;
  return sd_append(walk->job, &graph->edges, &edge, sizeof edge);
}

/* The root becomes region 0. The list of regions is the work list. */
static int sd_discover(struct sd_graph *graph, const void *root) {
  struct sd_job *job = graph->job;
  SD_TRY(sd_region_at(graph, root, job->schema->types[0].node, 0, 0, &graph->current));
  for (; graph->current < SD_REGION_COUNT(graph); graph->current++) {
    struct sd_region *region = SD_REGION(graph, graph->current);
    struct sd_walk walk = {job, region->start, SD_NATIVE, region->length, 1, sd_note_link_owner, graph};
    const sd_node *node = region->node;
    region->first_edge = (uint32_t)SD_COUNT(graph->edges, struct sd_edge);
    if (job->schema->has_containers) SD_TRY(sd_walk_object(&walk, node));
    walk.visit = sd_follow;
    SD_TRY(sd_walk_object(&walk, node));
  }
  sd_map_release(job, &graph->by_start);
  sd_map_release(job, &graph->link_owners);
  return STRUCTDUMP_OK;
}

static void sd_graph_start(struct sd_graph *graph, struct sd_job *job) {
  static const struct sd_graph empty;
  *graph = empty;
  graph->job = job;
}

static void sd_graph_release(struct sd_graph *graph) {
  sd_release(graph->job, &graph->regions);
  sd_release(graph->job, &graph->edges);
  sd_map_release(graph->job, &graph->by_start);
  sd_map_release(graph->job, &graph->link_owners);
}
