/* ---- IDs for sections. They come from what an object holds, so one more node in a list renames no other. ---- */

/* How much of a string that an object points to goes into its ID. */
#define SD_MOST_HASHED 64

struct sd_label {
  uint32_t hash;
  uint32_t ordinal;        /* among the objects with that hash, from 1; 0 until it has an ID */
  unsigned char referrers; /* 2 stands for any more */
  unsigned char is_written;
};

struct sd_labels {
  const struct sd_frame *frame;
  struct sd_buffer items; /* by object */
  struct sd_map ordinals;
  uint64_t hash;
};

#define SD_LABEL(labels, index) (&SD_ITEMS((labels)->items, struct sd_label)[index])

static int sd_count_referrer(const struct sd_walk *walk, const struct sd_place *place) {
  const struct sd_labels *labels = walk->context;
  uint32_t target = sd_reference_at(walk->object, place).target;
  if (target != 0 && SD_LABEL(labels, target - 1)->referrers < 2) SD_LABEL(labels, target - 1)->referrers++;
  return STRUCTDUMP_OK;
}

static int sd_count_referrers(struct sd_job *job, struct sd_labels *labels) {
  struct sd_walk walk = {job, NULL, 0, 0, 1, sd_count_referrer, labels};
  uint32_t count = SD_OBJECT_COUNT(labels->frame), i;
  if (sd_extend(job, &labels->items, (uint64_t)count * sizeof(struct sd_label)) == NULL) return job->status;
  for (i = 0; i < count; i++) {
    sd_aim(&walk, labels->frame, SD_OBJECT(labels->frame, i));
    SD_TRY(sd_walk_object(&walk, SD_OBJECT(labels->frame, i)->node));
  }
  return STRUCTDUMP_OK;
}

static int sd_hash_part(const struct sd_walk *walk, const struct sd_place *place) {
  struct sd_labels *labels = walk->context;
  const sd_node *node = place->node;
  const unsigned char *bytes = walk->object + place->at[SD_PACK];
  uint64_t size = sd_object_size(node, SD_PACK, walk->length);
  if (node->kind == STRUCTDUMP_UNION) size = SD_TAG_SIZE;
  if (node->kind == STRUCTDUMP_POINTER) {
    uint32_t number = sd_reference_at(walk->object, place).target;
    const struct sd_object *target = number == 0 ? NULL : SD_OBJECT(labels->frame, number - 1);
    if (target == NULL || !(target->node->traits & STRUCTDUMP_TERMINATED)) return STRUCTDUMP_OK;
    bytes = labels->frame->bytes.bytes + target->at;
    size = sd_object_size(target->node, SD_PACK, target->length < SD_MOST_HASHED ? target->length : SD_MOST_HASHED);
  }
  labels->hash = sd_hash(labels->hash, bytes, (size_t)size);
  return STRUCTDUMP_OK;
}

static int sd_make_id(struct sd_job *job, struct sd_labels *labels, uint32_t index) {
  struct sd_walk walk = {job, NULL, 0, 0, 0, sd_hash_part, labels};
  struct sd_label *label = SD_LABEL(labels, index);
  sd_aim(&walk, labels->frame, SD_OBJECT(labels->frame, index));
  labels->hash = sd_hash(SD_HASH_SEED, job->label, strlen(job->label));
  SD_TRY(sd_walk_object(&walk, SD_OBJECT(labels->frame, index)->node));
  label->hash = (uint32_t)(labels->hash ^ labels->hash >> 32);
  label->ordinal = sd_map_get(&labels->ordinals, (uintptr_t)label->hash) + 1;
  return sd_map_set(job, &labels->ordinals, (uintptr_t)label->hash, label->ordinal);
}

static void sd_put_id(struct sd_output *out, struct sd_labels *labels, uint32_t index) {
  const struct sd_label *label = SD_LABEL(labels, index);
  if (index == labels->frame->root) sd_put(out, "@root");
  else if (label->ordinal != 0 || sd_make_id(out->job, labels, index) == STRUCTDUMP_OK) {
    sd_put_digits(out, "@", sd_wide_of(label->hash), 16, 8);
    if (label->ordinal > 1) sd_put_digits(out, "-", sd_wide_of(label->ordinal), 10, 1);
  }
}
