/* ---- The blocks of memory that a graph is made of: its regions, less those that start inside another. ---- */

/* A graph of up to this many objects, and twice as many pointers, is freed with no help from the heap. */
#define SD_FEW_OBJECTS 32

static int sd_compare_starts(const void *left, const void *right) {
  const struct sd_region *a = left, *b = right;
  if (a->start != b->start) return (uintptr_t)a->start < (uintptr_t)b->start ? -1 : 1;
  return a->size > b->size ? -1 : a->size < b->size;
}

/* Moves the regions that start a block to the front, in address order, and returns how many there are. */
static uint32_t sd_keep_blocks(struct sd_graph *graph) {
  struct sd_region *regions = SD_REGION(graph, 0);
  uint32_t count = SD_REGION_COUNT(graph), kept = 0, i;
  uintptr_t reach = 0;
  qsort(regions, count, sizeof *regions, sd_compare_starts);
  for (i = 0; i < count; i++) {
    struct sd_region region = regions[i];
    uintptr_t start = (uintptr_t)region.start, end = start + (region.size == 0 ? 1 : region.size);
    if (start >= reach) regions[kept++] = region;
    if (end > reach) reach = end;
  }
  return kept;
}

static void sd_free_graph(struct sd_job *job, void *root) {
  struct sd_region regions[SD_FEW_OBJECTS];
  struct sd_edge edges[2 * SD_FEW_OBJECTS];
  struct sd_entry starts[2 * SD_FEW_OBJECTS] = {{0, 0}}, owners[2 * SD_FEW_OBJECTS] = {{0, 0}};
  struct sd_graph graph;
  sd_graph_start(&graph, job);
  graph.is_lenient = 1;
  sd_lend(&graph.regions, regions, sizeof regions);
  sd_lend(&graph.edges, edges, sizeof edges);
  sd_lend(&graph.by_start.slots, starts, sizeof starts);
  sd_lend(&graph.link_owners.slots, owners, sizeof owners);
  graph.by_start.slots.length = graph.link_owners.slots.length = sizeof starts;
  /* Until the whole graph is known, any region may turn out to be the middle of a block. */
  if (sd_discover(&graph, root) == STRUCTDUMP_OK) {
    uint32_t count = sd_keep_blocks(&graph);
    while (count > 0) STRUCTDUMP_FREE((void *)(uintptr_t)SD_REGION(&graph, --count)->start);
  }
  sd_graph_release(&graph);
}

static int sd_compare_blocks(const void *left, const void *right) {
  uintptr_t a = (uintptr_t)((const struct sd_block *)left)->start, b = (uintptr_t)((const struct sd_block *)right)->start;
  return a < b ? -1 : a > b;
}

/* Fails unless sd_free_graph would read nothing but these blocks, and free just them. It sorts the blocks. */
static int sd_check_freeable(struct sd_job *job, const void *root, struct sd_buffer *blocks) {
  size_t count = SD_COUNT(*blocks, struct sd_block), i;
  struct sd_graph graph;
  qsort(blocks->bytes, count, sizeof(struct sd_block), sd_compare_blocks);
  sd_graph_start(&graph, job);
  graph.fence = blocks;
  if (sd_discover(&graph, root) == STRUCTDUMP_OK && sd_keep_blocks(&graph) != count) sd_cannot_free(job);
  for (i = 0; i < count && job->status == STRUCTDUMP_OK; i++)
    if (SD_REGION(&graph, i)->start != SD_ITEMS(*blocks, struct sd_block)[i].start) sd_cannot_free(job);
  sd_graph_release(&graph);
  return job->status;
}
