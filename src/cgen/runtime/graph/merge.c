/* ---- Finds the regions that are parts of others, so that pointers to them become pointers into an object. ---- */

/* Only type punning keeps more regions than this open at one address, and then the rest stay apart. */
#define SD_MOST_OPEN 8

struct sd_open {
  const struct sd_region *region;
  struct sd_buffer mask; /* made when first needed */
};

struct sd_merge {
  struct sd_graph *graph;
  struct sd_buffer sorted, inner_mask;
  struct sd_open open[SD_MOST_OPEN + 1];
  size_t open_count;
};

/* How many wrappers of the same size a type has, as a struct with one member does. */
static unsigned sd_wrapping(const sd_node *node) {
  size_t i;
  if (node->kind == STRUCTDUMP_ARRAY) return 1 + sd_wrapping(node->element);
  if (!sd_is_record(node)) return 0;
  for (i = 0; i < node->length; i++)
    if (node->fields[i].node->size[SD_NATIVE] == node->size[SD_NATIVE]) return 1 + sd_wrapping(node->fields[i].node);
  return 1;
}

static unsigned sd_rank(const sd_node *object) {
  const sd_node *element = sd_element_of(object);
  return sd_wrapping(element) * 3 + (element == object ? 0 : object->traits & STRUCTDUMP_TERMINATED ? 1 : 2);
}

/* By address, the outermost first. */
static int sd_compare_regions(const void *left, const void *right) {
  const struct sd_region *a = *(struct sd_region *const *)left, *b = *(struct sd_region *const *)right;
  if (a->start != b->start) return (uintptr_t)a->start < (uintptr_t)b->start ? -1 : 1;
  if (a->size != b->size) return a->size > b->size ? -1 : 1;
  if (sd_rank(a->node) != sd_rank(b->node)) return sd_rank(a->node) > sd_rank(b->node) ? -1 : 1;
  return a < b ? -1 : a > b;
}

static int sd_mark_value(const struct sd_walk *walk, const struct sd_place *place) {
  const sd_node *node = place->node;
  unsigned char *mask = (unsigned char *)walk->context + place->at[SD_NATIVE];
  if (sd_is_bit_field(place)) place->field->set(mask, UINT64_MAX);
  else if (node->kind == STRUCTDUMP_ARRAY) memset(mask, 0xff, sd_needed_length(walk, place) * node->element->size[SD_NATIVE]);
  else if (node->kind != STRUCTDUMP_UNION) memset(mask, 0xff, node->size[SD_NATIVE]);
  return STRUCTDUMP_OK;
}

/* Sets the bits that are values: not padding, nor after a NUL, nor only in a union member that is not kept. */
static int sd_mask_values(struct sd_job *job, const struct sd_region *region, struct sd_buffer *mask) {
  struct sd_walk walk = {job, region->start, SD_NATIVE, region->length, 0, sd_mark_value, NULL};
  walk.context = sd_refill(job, mask, sd_block_size(region->node, region->length));
  return walk.context == NULL ? job->status : sd_walk_object(&walk, region->node);
}

static int sd_has_edge(const struct sd_graph *graph, const struct sd_region *region, size_t slot) {
  uint32_t low = 0, high = region->edge_count;
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    size_t found = SD_EDGES(graph, region)[middle].slot;
    if (found == slot) return 1;
    if (found < slot) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/* Sets `inner->outer` if the outer region has such a part there, with all its values and pointers. */
static int sd_try_merging(struct sd_merge *merge, struct sd_region *inner, struct sd_open *open) {
  const struct sd_graph *graph = merge->graph;
  const struct sd_region *outer = open->region;
  const sd_node *element = sd_element_of(inner->node);
  size_t offset = (size_t)((uintptr_t)inner->start - (uintptr_t)outer->start), left = outer->size - offset, i;
  if (inner->size > left || (element->traits & STRUCTDUMP_VARIES && inner->size < left)) return STRUCTDUMP_OK;
  if (sd_find(outer->node, outer->length, SD_NATIVE, offset, element).room < (element == inner->node ? 1 : inner->length))
    return STRUCTDUMP_OK;
  if (open->mask.length == 0) SD_TRY(sd_mask_values(graph->job, outer, &open->mask));
  SD_TRY(sd_mask_values(graph->job, inner, &merge->inner_mask));
  for (i = 0; i < inner->size; i++)
    if (merge->inner_mask.bytes[i] & ~open->mask.bytes[offset + i]) return STRUCTDUMP_OK;
  for (i = 0; i < inner->edge_count; i++)
    if (!sd_has_edge(graph, outer, offset + SD_EDGES(graph, inner)[i].slot)) return STRUCTDUMP_OK;
  inner->outer = outer->outer;
  return STRUCTDUMP_OK;
}

static void sd_close_before(struct sd_merge *merge, const unsigned char *start) {
  size_t kept = 0, i;
  for (i = 0; i < merge->open_count; i++) {
    struct sd_open *open = &merge->open[i];
    int is_open = (uintptr_t)start - (uintptr_t)open->region->start < open->region->size;
    if (is_open && kept < SD_MOST_OPEN) merge->open[kept++] = *open;
    else sd_release(merge->graph->job, &open->mask);
  }
  merge->open_count = kept;
}

static int sd_merge_sorted(struct sd_merge *merge) {
  struct sd_graph *graph = merge->graph;
  uint32_t count = SD_REGION_COUNT(graph), i;
  struct sd_region **sorted = sd_extend(graph->job, &merge->sorted, (uint64_t)count * sizeof *sorted);
  if (sorted == NULL) return graph->job->status;
  for (i = 0; i < count; i++) sorted[i] = SD_REGION(graph, i);
  qsort(sorted, count, sizeof *sorted, sd_compare_regions);
  for (i = 0; i < count; i++) {
    struct sd_open opened = {NULL, {NULL, 0, 0, 0}};
    struct sd_region *region = sorted[i];
    uint32_t index = region->outer;
    size_t k;
    if (region->size == 0) continue;
    sd_close_before(merge, region->start);
    for (k = 0; k < merge->open_count && index != 0 && region->outer == index; k++)
      SD_TRY(sd_try_merging(merge, region, &merge->open[k]));
    opened.region = region;
    if (region->outer == index) merge->open[merge->open_count++] = opened;
  }
  return STRUCTDUMP_OK;
}

static int sd_merge_regions(struct sd_graph *graph) {
  struct sd_merge merge;
  int status;
  if (SD_REGION_COUNT(graph) == 1) return STRUCTDUMP_OK;
  memset(&merge, 0, sizeof merge);
  merge.graph = graph;
  status = sd_merge_sorted(&merge);
  while (merge.open_count > 0) sd_release(graph->job, &merge.open[--merge.open_count].mask);
  sd_release(graph->job, &merge.sorted);
  sd_release(graph->job, &merge.inner_mask);
  return status;
}
