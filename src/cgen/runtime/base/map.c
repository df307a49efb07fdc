/* ---- A hash table from addresses or hashes to numbers that are never 0. ---- */

struct sd_entry {
  uintptr_t key;
  uint32_t value;
};

/* It has no slots, or a power of two of them. */
struct sd_map {
  struct sd_buffer slots;
  size_t used;
};

#define SD_HASH_SEED UINT64_C(0xcbf29ce484222325)

/* FNV-1a. */
static uint64_t sd_hash(uint64_t hash, const void *bytes, size_t size) {
  size_t i;
  for (i = 0; i < size; i++) hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
  return hash;
}

static struct sd_entry *sd_map_slot(const struct sd_map *map, uintptr_t key) {
  struct sd_entry *slots = SD_ITEMS(map->slots, struct sd_entry);
  size_t mask = SD_COUNT(map->slots, struct sd_entry) - 1;
  size_t at = (size_t)((key * UINT64_C(0x9e3779b97f4a7c15)) >> 32) & mask;
  while (slots[at].value != 0 && slots[at].key != key) at = (at + 1) & mask;
  return &slots[at];
}

/* 0 if the key is not there. */
static uint32_t sd_map_get(const struct sd_map *map, uintptr_t key) {
  return map->used == 0 ? 0 : sd_map_slot(map, key)->value;
}

static int sd_map_grow(struct sd_job *job, struct sd_map *map) {
  size_t count = SD_COUNT(map->slots, struct sd_entry), i;
  struct sd_map grown = {{0}, 0};
  if (sd_extend(job, &grown.slots, (count == 0 ? 16 : (uint64_t)count * 2) * sizeof(struct sd_entry)) == NULL)
    return job->status;
  for (i = 0; i < count; i++) {
    struct sd_entry entry = SD_ITEMS(map->slots, struct sd_entry)[i];
    if (entry.value != 0) *sd_map_slot(&grown, entry.key) = entry;
  }
  sd_release(job, &map->slots);
  map->slots = grown.slots;
  return STRUCTDUMP_OK;
}

static int sd_map_set(struct sd_job *job, struct sd_map *map, uintptr_t key, uint32_t value) {
  struct sd_entry *entry;
  if (map->used >= SD_COUNT(map->slots, struct sd_entry) / 2) SD_TRY(sd_map_grow(job, map));
  entry = sd_map_slot(map, key);
  map->used += entry->value == 0;
  entry->key = key;
  entry->value = value;
  return STRUCTDUMP_OK;
}

static void sd_map_release(struct sd_job *job, struct sd_map *map) {
  sd_release(job, &map->slots);
  map->used = 0;
}
