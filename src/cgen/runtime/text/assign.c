/* ---- Carries out one `path = value` line. ---- */

/* Where a value goes. The way to it is not kept, because an error quotes the line. */
struct sd_spot {
  uint32_t draft;
  struct sd_place place;
  size_t first, count; /* a range of indexes; `count` is 0 without one */
};

static unsigned char *sd_given_at(const struct sd_reader *reader, const struct sd_spot *spot) {
  return SD_DRAFT(reader, spot->draft)->given.bytes + spot->place.at[SD_PACK];
}

static unsigned char *sd_bytes_of(const struct sd_reader *reader, const struct sd_spot *spot) {
  return SD_DRAFT(reader, spot->draft)->bytes.bytes;
}

static int sd_claim(struct sd_reader *reader, const struct sd_spot *spot, unsigned char how) {
  unsigned char *given = sd_given_at(reader, spot);
  if (*given != SD_NOT_GIVEN) return sd_unreadable(&reader->in, "this is given twice");
  *given = how;
  return STRUCTDUMP_OK;
}

static int sd_go_to_member(struct sd_reader *reader, struct sd_spot *spot) {
  struct sd_span name = sd_take_name(&reader->in, "");
  const sd_field *field;
  do {
    const sd_node *record = spot->place.node;
    if ((field = sd_field_holding(record, name.start, sd_span_length(name))) == NULL)
      return sd_unreadable(&reader->in, "there is no such member");
    if (record->kind == STRUCTDUMP_UNION) {
      size_t arm = (size_t)(field - record->fields);
      if (*sd_given_at(reader, spot) && sd_tag(sd_bytes_of(reader, spot), &spot->place) != arm)
        return sd_unreadable(&reader->in, "its union already has another member");
      *sd_given_at(reader, spot) = SD_GIVEN;
      sd_set_tag(sd_bytes_of(reader, spot), &spot->place, arm);
    }
    spot->place = sd_enter_field(&spot->place, field);
  } while (field->name == NULL);
  return STRUCTDUMP_OK;
}

static int sd_go_to_element(struct sd_reader *reader, struct sd_spot *spot, size_t index) {
  const sd_node *array = spot->place.node;
  if (array->traits & STRUCTDUMP_VARIES) SD_TRY(sd_lengthen(reader, SD_DRAFT(reader, spot->draft), index + 1));
  else if (index >= array->length) return sd_unreadable(&reader->in, "this runs past the end of the array");
  spot->place = sd_enter_element(&spot->place, index);
  spot->first = spot->count = 0;
  return STRUCTDUMP_OK;
}

/* To the object that is written in place of a pointer. One given in parts may have been begun by an earlier line. */
static int sd_go_through_pointer(struct sd_reader *reader, struct sd_spot *spot, unsigned char how) {
  const struct structdump_link *link = spot->place.node->link;
  uint32_t first_number = SD_OBJECT_COUNT(reader->frame) + 1;
  if (how != SD_GIVEN_IN_PARTS || *sd_given_at(reader, spot) != how) {
    SD_TRY(sd_claim(reader, spot, how));
    sd_put_word(sd_bytes_of(reader, spot) + spot->place.at[SD_PACK], first_number + SD_DRAFT_COUNT(reader));
    SD_TRY(sd_add_draft(reader, link->object, link->number));
  }
  spot->draft = sd_reference_at(sd_bytes_of(reader, spot), &spot->place).target - first_number;
  spot->place = sd_whole(link->object);
  return STRUCTDUMP_OK;
}

/* After the opening bracket. */
static int sd_go_to_indexes(struct sd_reader *reader, struct sd_spot *spot) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_link *link = spot->place.node->link;
  size_t last;
  if (link != NULL && link->object->kind == STRUCTDUMP_ARRAY) SD_TRY(sd_go_through_pointer(reader, spot, SD_GIVEN_IN_PARTS));
  if (spot->place.node->kind != STRUCTDUMP_ARRAY) return sd_unreadable(in, "this is not an array");
  SD_TRY(sd_take_index(in, &spot->first));
  if (sd_take(in, " ]")) return sd_go_to_element(reader, spot, spot->first);
  if (!sd_take(in, " .. ")) return sd_unreadable(in, "expected ]");
  SD_TRY(sd_take_index(in, &last));
  spot->count = last - spot->first + 1;
  return last >= spot->first && sd_take(in, " ]") ? STRUCTDUMP_OK : sd_unreadable(in, "expected a range such as [0..7]");
}

static int sd_assign(struct sd_reader *reader, struct sd_spot spot);

static int sd_assign_pointer(struct sd_reader *reader, struct sd_spot spot) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_link *link = spot.place.node->link;
  sd_int address = {{0, 0}, 0};
  if (sd_take_word(in, "null") || sd_take_word(in, "nullptr")) return sd_claim(reader, &spot, SD_GIVEN);
  /* An address or a function's name means nothing in this process, and a pack has null for it too. */
  if (sd_is_at_number(in)) {
    SD_TRY(sd_take_integer(in, &address));
    if (link == NULL || sd_is_zero(address.bits)) return sd_claim(reader, &spot, SD_GIVEN);
    return sd_fail(in->job, STRUCTDUMP_E_GRAPH, "the dump does not hold what is at this address; write null");
  }
  if (link == NULL) {
    int has_symbols = in->job->stream->input.kind == SD_FROM_IMAGE;
    if (has_symbols && sd_span_length(sd_take_name(in, "")) > 0) return sd_claim(reader, &spot, SD_GIVEN);
    return sd_unreadable(in, "expected null, because this pointer is not followed");
  }
  if (*in->at == '@') {
    SD_TRY(sd_claim(reader, &spot, SD_GIVEN));
    return sd_take_reference(reader, spot.draft, &spot.place);
  }
  if (sd_is_record(link->object)) return sd_unreadable(in, "expected null or an @id");
  if (link->object->kind != STRUCTDUMP_ARRAY && !sd_take(in, "& ")) return sd_unreadable(in, "expected null, an &value or an @id");
  SD_TRY(sd_go_through_pointer(reader, &spot, SD_GIVEN));
  return sd_assign(reader, spot);
}

static int sd_check_range(struct sd_reader *reader, const struct sd_spot *spot, size_t count) {
  if (spot->count == 0 || spot->count == count) return STRUCTDUMP_OK;
  return sd_unreadable(&reader->in, "the range names another number of elements than are given");
}

static int sd_assign_list(struct sd_reader *reader, const struct sd_spot *spot) {
  size_t count;
  for (count = 0; !sd_take_mark(&reader->in, ']'); count++) {
    struct sd_spot element = *spot;
    SD_TRY(sd_go_to_element(reader, &element, spot->first + count));
    SD_TRY(sd_assign(reader, element));
    sd_skip_spaces(&reader->in);
    if (!sd_take_mark(&reader->in, ',') && *reader->in.at != ']') return sd_unreadable(&reader->in, "expected , or ]");
  }
  return sd_check_range(reader, spot, count);
}

/* From a string or x"...". A string for the whole of a fixed array ends in NULs. */
static int sd_assign_units(struct sd_reader *reader, const struct sd_spot *spot) {
  struct sd_scanner *in = &reader->in;
  const sd_node *array = spot->place.node, *unit = array->element;
  int is_byte = unit->kind <= STRUCTDUMP_BOOL && unit->size[SD_PACK] == 1, is_string = *in->at == '"';
  size_t count, length, i;
  if (is_string && (is_byte || unit->kind == STRUCTDUMP_CHAR)) SD_TRY(sd_take_quoted(in, unit->size[SD_PACK]));
  else if (is_byte && sd_is_at_bytes(in)) SD_TRY(sd_take_bytes(in));
  else return sd_unreadable(in, unit->kind == STRUCTDUMP_CHAR ? "expected a \"string\"" : "expected a [list]");
  length = count = SD_COUNT(in->units, uint32_t);
  if (is_string && spot->count == 0 && !(array->traits & STRUCTDUMP_VARIES)) {
    if (count > array->length) return sd_fail(in->job, STRUCTDUMP_E_RANGE, "the string is too long for its array");
    length = sd_form_of(array) == SD_STRING && count < array->length ? count + 1 : array->length;
  }
  for (i = 0; i < length; i++) {
    struct sd_spot element = *spot;
    SD_TRY(sd_go_to_element(reader, &element, spot->first + i));
    SD_TRY(sd_claim(reader, &element, SD_GIVEN));
    sd_set_int(sd_bytes_of(reader, spot), &element.place, SD_PACK, sd_int_of(i < count ? SD_ITEMS(in->units, uint32_t)[i] : 0, 0));
  }
  return sd_check_range(reader, spot, count);
}

/* It recurses once for each array or pointer in the type of one member. */
static int sd_assign(struct sd_reader *reader, struct sd_spot spot) {
  const sd_node *node = spot.place.node;
  if (node->kind == STRUCTDUMP_POINTER) return sd_assign_pointer(reader, spot);
  if (node->kind == STRUCTDUMP_ARRAY) return sd_take_mark(&reader->in, '[') ? sd_assign_list(reader, &spot) : sd_assign_units(reader, &spot);
  if (sd_is_record(node)) return sd_unreadable(&reader->in, "a struct or union takes a line for each member");
  SD_TRY(sd_claim(reader, &spot, SD_GIVEN));
  return sd_take_scalar(&reader->in, sd_bytes_of(reader, &spot), &spot.place);
}

static int sd_read_assignment(struct sd_reader *reader) {
  struct sd_scanner *in = &reader->in;
  struct sd_spot spot;
  if (SD_DRAFT_COUNT(reader) == 0) return sd_unreadable(in, "this is in no [section]");
  spot.draft = 0;
  spot.place = sd_whole(SD_DRAFT(reader, 0)->object.node);
  spot.first = spot.count = 0;
  if (sd_is_record(spot.place.node)) SD_TRY(sd_go_to_member(reader, &spot));
  else if (!sd_span_is(sd_take_name(in, ""), SD_VALUE_MEMBER))
    return sd_unreadable(in, "this section has the one member " SD_VALUE_MEMBER);
  while (!sd_take_mark(in, '=')) {
    if (spot.count == 0 && sd_take_char(in, '.')) SD_TRY(sd_go_to_member(reader, &spot));
    else if (spot.count == 0 && sd_take(in, "[ ")) SD_TRY(sd_go_to_indexes(reader, &spot));
    else return sd_unreadable(in, "expected =");
  }
  SD_TRY(sd_assign(reader, spot));
  return sd_take_line_end(in);
}
