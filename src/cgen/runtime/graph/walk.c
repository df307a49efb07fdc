/* ---- Walking the parts of one object. It recurses over the type, never over the data. ---- */

#define SD_TAG_SIZE 2
#define SD_REFERENCE_SIZE 8

/*
 * `visit` is called for scalars, pointers, arrays of scalars and empty arrays,
 * and for each union before its member is chosen.
 */
struct sd_walk {
  struct sd_job *job;
  const unsigned char *object;
  int layout;
  size_t length; /* of the array that varies */
  int wants_only_links;
  int (*visit)(const struct sd_walk *, const struct sd_place *);
  void *context;
};

static int sd_is_scalar(const sd_node *node) {
  return node->kind < STRUCTDUMP_POINTER;
}

static int sd_is_record(const sd_node *node) {
  return node->kind > STRUCTDUMP_ARRAY;
}

static struct sd_place sd_whole(const sd_node *node) {
  struct sd_place place = {NULL, NULL, NULL, 0, 0, {0, 0}, {0, 0}, 1};
  place.node = node;
  return place;
}

static inline struct sd_place sd_enter_field(const struct sd_place *record, const sd_field *field) {
  struct sd_place place = *record;
  int is_anonymous = record->field != NULL && record->field->name == NULL, layout;
  place.outer = record;
  place.node = field->node;
  place.field = field;
  place.is_element = 0;
  for (layout = SD_NATIVE; layout <= SD_PACK; layout++) {
    place.at[layout] += field->offset[layout];
    if (!is_anonymous) place.scope[layout] = record->at[layout];
  }
  return place;
}

static inline struct sd_place sd_enter_element(const struct sd_place *array, size_t index) {
  struct sd_place place = *array;
  place.outer = array;
  place.node = array->node->element;
  place.field = NULL;
  place.is_element = 1;
  place.index = index;
  place.at[SD_NATIVE] += index * place.node->size[SD_NATIVE];
  place.at[SD_PACK] += index * place.node->size[SD_PACK];
  return place;
}

/* The array that makes the size of an object vary. */
static struct sd_place sd_tail(const sd_node *node) {
  struct sd_place place = sd_whole(node);
  while (place.node->kind != STRUCTDUMP_ARRAY) place = sd_enter_field(&place, &place.node->fields[place.node->length - 1]);
  place.outer = NULL;
  return place;
}

static uint64_t sd_object_size(const sd_node *node, int layout, uint64_t length) {
  struct sd_place tail;
  if (!(node->traits & STRUCTDUMP_VARIES)) return node->size[layout];
  tail = sd_tail(node);
  return tail.at[layout] + length * tail.node->element->size[layout];
}

/* What an object takes in memory. Its flexible array may start inside its padding, and no block may be empty. */
static uint64_t sd_block_size(const sd_node *node, size_t length) {
  uint64_t size = sd_object_size(node, SD_NATIVE, length);
  return size < node->size[SD_NATIVE] ? node->size[SD_NATIVE] : size == 0 ? 1 : size;
}

static int sd_is_partly_used(const sd_node *array) {
  return array->count != NULL && !(array->traits & STRUCTDUMP_VARIES);
}

static size_t sd_length_of(const sd_node *array, size_t varying_length) {
  return array->traits & STRUCTDUMP_VARIES ? varying_length : array->length;
}

/* How many elements of an array are values: not those past its count, nor the end of its text and what follows. */
static size_t sd_used_length(const struct sd_walk *walk, const struct sd_place *array) {
  const sd_node *node = array->node;
  const unsigned char *bytes = walk->object + array->at[walk->layout];
  size_t length = sd_length_of(node, walk->length), all = SIZE_MAX;
  if (node->form == STRUCTDUMP_STRING) return sd_string_length(bytes, node->element->size[walk->layout], length);
  if (node->form == STRUCTDUMP_STRINGS) return sd_strings_length(bytes, length, &all);
  if (sd_is_partly_used(node)) sd_count(walk->object, array, walk->layout, &length);
  return length;
}

/* The same, with the NUL that ends its text if there is room for one. */
static size_t sd_needed_length(const struct sd_walk *walk, const struct sd_place *array) {
  size_t used = sd_used_length(walk, array);
  return used + (used < array->node->length && (array->node->form == STRUCTDUMP_STRING || array->node->form == STRUCTDUMP_STRINGS));
}

static size_t sd_tag(const unsigned char *object, const struct sd_place *place) {
  return (size_t)sd_load(object + place->at[SD_PACK], SD_TAG_SIZE, 1).low;
}

static void sd_set_tag(unsigned char *object, const struct sd_place *place, size_t arm) {
  sd_store(object + place->at[SD_PACK], SD_TAG_SIZE, 1, sd_wide_of(arm));
}

static size_t sd_kept_arm(const unsigned char *object, const struct sd_place *place, int layout) {
  size_t selected = sd_selected_arm(object, place, layout);
  return selected == SD_NO_ARM ? place->node->kept_arm : selected;
}

static int sd_walk_from(const struct sd_walk *walk, const struct sd_place *place);

static int sd_walk_union(const struct sd_walk *walk, const struct sd_place *place) {
  size_t selected, arm;
  struct sd_place inner;
  if (place->node->length == 0) return STRUCTDUMP_OK;
  if (!walk->wants_only_links) SD_TRY(walk->visit(walk, place));
  selected = sd_selected_arm(walk->object, place, walk->layout);
  arm = walk->layout != SD_NATIVE ? sd_tag(walk->object, place) : sd_kept_arm(walk->object, place, SD_NATIVE);
  if (arm >= place->node->length || (selected != SD_NO_ARM && selected != arm))
    return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, place, "the union holds another member than the one selected");
  inner = sd_enter_field(place, &place->node->fields[arm]);
  inner.is_live = place->is_live && selected == arm;
  return sd_walk_from(walk, &inner);
}

static int sd_walk_from(const struct sd_walk *walk, const struct sd_place *place) {
  const sd_node *node = place->node;
  size_t length = sd_length_of(node, walk->length), i;
  if (walk->wants_only_links && !(node->traits & STRUCTDUMP_FOLLOWED && place->is_live)) return STRUCTDUMP_OK;
  if (node->kind == STRUCTDUMP_UNION) return sd_walk_union(walk, place);
  if (node->kind == STRUCTDUMP_STRUCT) {
    for (i = 0; i < node->length; i++) {
      struct sd_place inner = sd_enter_field(place, &node->fields[i]);
      SD_TRY(sd_is_scalar(inner.node) && !walk->wants_only_links ? walk->visit(walk, &inner) : sd_walk_from(walk, &inner));
    }
    return STRUCTDUMP_OK;
  }
  if (node->kind != STRUCTDUMP_ARRAY) return walk->visit(walk, place);
  if (sd_is_partly_used(node) && !sd_count(walk->object, place, walk->layout, &length))
    return sd_fail_at(walk->job, STRUCTDUMP_E_GRAPH, place, "its count is negative, undefined or past the end of the array");
  if (length == 0 && (walk->wants_only_links || (node->length == 0 && !(node->traits & STRUCTDUMP_VARIES)))) return STRUCTDUMP_OK;
  if (length == 0 || sd_is_scalar(node->element)) return walk->visit(walk, place);
  for (i = 0; i < length; i++) {
    struct sd_place inner = sd_enter_element(place, i);
    SD_TRY(sd_walk_from(walk, &inner));
  }
  return STRUCTDUMP_OK;
}

static int sd_walk_object(const struct sd_walk *walk, const sd_node *node) {
  struct sd_place whole = sd_whole(node);
  return sd_walk_from(walk, &whole);
}
