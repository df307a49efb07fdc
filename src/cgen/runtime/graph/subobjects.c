/* ---- Pointers into the middle of an object: from an offset in one layout to the same part in the other. ---- */

/* Whether a pointer to `b` may point at an `a`. Integers of one size are alike, as char and uint8_t are in C. */
static int sd_same_type(const sd_node *a, const sd_node *b) {
  for (; a != b; a = a->element, b = b->element) {
    if (a == NULL || b == NULL || (a->kind != b->kind && (a->kind > STRUCTDUMP_BOOL || b->kind > STRUCTDUMP_BOOL))) return 0;
    if (a->identity != 0) return a->identity == b->identity;
    if (a->kind == STRUCTDUMP_FLOAT && sd_format_of(a, SD_NATIVE) != sd_format_of(b, SD_NATIVE)) return 0;
    if (a->size[SD_NATIVE] != b->size[SD_NATIVE] || a->size[SD_PACK] != b->size[SD_PACK]) return 0;
    if (a->length != b->length || (a->traits ^ b->traits) & STRUCTDUMP_VARIES) return 0;
  }
  return 1;
}

/* What a whole object is one or many of. */
static const sd_node *sd_element_of(const sd_node *object) {
  return object->kind == STRUCTDUMP_ARRAY && object->traits & STRUCTDUMP_VARIES ? object->element : object;
}

static int sd_is_counted_array(const sd_node *object) {
  return sd_element_of(object) != object && !(object->traits & STRUCTDUMP_TERMINATED);
}

struct sd_search {
  const sd_node *wanted;
  int layout;
  size_t offset;
  size_t length;   /* of the object's array that varies */
  void (*visit)(void *context, const struct sd_place *); /* if set, takes the first match with this much room */
  void *context;
  size_t room;  /* 0 until found; then how many elements its array has from there on, or 1 */
  size_t at[2]; /* where it is */
};

static void sd_search_from(struct sd_search *search, const struct sd_place *place, size_t room) {
  const sd_node *node = place->node;
  int is_anonymous = place->field != NULL && place->field->name == NULL;
  size_t into = search->offset - place->at[search->layout], i;
  if (place->at[search->layout] > search->offset || sd_is_bit_field(place)) return;
  if (into == 0 && !is_anonymous && sd_same_type(node, search->wanted)) {
    if (search->visit != NULL && room == search->room) {
      search->visit(search->context, place);
      search->visit = NULL;
    }
    if (room <= search->room) return;
    search->room = room;
    memcpy(search->at, place->at, sizeof search->at);
  } else if (node->kind == STRUCTDUMP_ARRAY) {
    size_t length = sd_length_of(node, search->length), stride = node->element->size[search->layout];
    if (stride > 0 && into / stride < length) {
      struct sd_place inner = sd_enter_element(place, into / stride);
      sd_search_from(search, &inner, length - inner.index);
    }
  } else if (sd_is_record(node) && (into < node->size[search->layout] || node->traits & STRUCTDUMP_VARIES)) {
    for (i = 0; i < node->length; i++) {
      struct sd_place inner = sd_enter_field(place, &node->fields[i]);
      sd_search_from(search, &inner, 1);
    }
  }
}

/* The outermost `wanted` that starts at `offset`. Where members of a union overlap, the first with the most room. */
static struct sd_search sd_find(const sd_node *object, size_t length, int layout, size_t offset, const sd_node *wanted) {
  struct sd_search search = {NULL, 0, 0, 0, NULL, NULL, 0, {0, 0}};
  struct sd_place whole = sd_whole(object);
  search.wanted = wanted;
  search.layout = layout;
  search.offset = offset;
  search.length = length;
  sd_search_from(&search, &whole, 1);
  return search;
}

/* Gives `visit` the place that a search found, with the way to it. */
static void sd_visit_found(struct sd_search search, const sd_node *object, void (*visit)(void *, const struct sd_place *), void *context) {
  struct sd_place whole = sd_whole(object);
  search.visit = visit;
  search.context = context;
  sd_search_from(&search, &whole, 1);
}

/* The field of a record that has this name, or the anonymous one that holds such a field. */
static const sd_field *sd_field_holding(const sd_node *record, const char *name, size_t length) {
  size_t i;
  for (i = 0; sd_is_record(record) && i < record->length; i++) {
    const sd_field *field = &record->fields[i];
    if (field->name == NULL ? sd_field_holding(field->node, name, length) != NULL
                            : field->name[0] == name[0] && strncmp(field->name, name, length) == 0 && field->name[length] == '\0')
      return field;
  }
  return NULL;
}
