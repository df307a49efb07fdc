/* ---- A graph in the layout of a pack. Packs and text both pass through this, so they cannot disagree. ---- */

/* Type number, size. */
#define SD_OBJECT_HEADER_SIZE 8

struct sd_object {
  const sd_node *node;
  size_t at;          /* where its bytes are in the frame */
  size_t length;      /* of its array that varies; a string's NUL is an element */
  uint32_t number;    /* of its type */
  unsigned long line; /* where the text gives it, or 0 */
};

struct sd_frame {
  struct sd_buffer bytes, objects;
  uint32_t root;
};

#define SD_OBJECT(frame, index) (&SD_ITEMS((frame)->objects, struct sd_object)[index])
#define SD_OBJECT_COUNT(frame) ((uint32_t)SD_COUNT((frame)->objects, struct sd_object))

/* A pointer in a pack. */
struct sd_reference {
  uint32_t target; /* 1 + the index of the object, or 0 */
  uint32_t offset;
  uint64_t tag; /* the bits that a mask hint leaves out of the address */
};

static struct sd_reference sd_reference_at(const unsigned char *object, const struct sd_place *place) {
  struct sd_reference reference;
  reference.target = sd_word_at(object + place->at[SD_PACK]);
  reference.offset = sd_word_at(object + place->at[SD_PACK] + 4);
  reference.tag = sd_load(object + place->at[SD_PACK] + SD_REFERENCE_SIZE, place->node->size[SD_PACK] - SD_REFERENCE_SIZE, 1).low;
  return reference;
}

static void sd_set_pointer_tag(unsigned char *object, const struct sd_place *place, uint64_t tag) {
  sd_store(object + place->at[SD_PACK] + SD_REFERENCE_SIZE, place->node->size[SD_PACK] - SD_REFERENCE_SIZE, 1, sd_wide_of(tag));
}

/* Whether a pointer leads to the object as a whole, in the way that its type and hints expect. */
static int sd_is_whole(const sd_node *pointer, const struct sd_object *target, uint32_t offset) {
  return target->number == pointer->link->number && offset == pointer->link->inset[SD_PACK];
}

static int sd_add_object(struct sd_job *job, struct sd_frame *frame, const sd_node *node, uint32_t number, size_t at,
                         size_t length) {
  struct sd_object object;
  SD_TRY(sd_check_object_count(job, SD_OBJECT_COUNT(frame) + 1));
  object.node = node;
  object.at = at;
  object.length = length;
  object.number = number;
  object.line = job->line;
  return sd_append(job, &frame->objects, &object, sizeof object);
}

/* Sets `walk` to go over one object of a frame, and errors to name it. */
static void sd_aim(struct sd_walk *walk, const struct sd_frame *frame, const struct sd_object *object) {
  walk->object = frame->bytes.bytes + object->at;
  walk->layout = SD_PACK;
  walk->length = object->length;
  walk->job->label = walk->job->schema->types[object->number].label;
  walk->job->line = object->line;
}

static void sd_frame_release(struct sd_job *job, struct sd_frame *frame) {
  sd_release(job, &frame->bytes);
  sd_release(job, &frame->objects);
}
