/* ---- Carries out one `path = value` line. ---- */

static int sd_assign(struct sd_reader *reader, struct sd_spot spot);

/* Any bits that a mask hint leaves out of the address. */
static int sd_take_pointer_tag(struct sd_reader *reader, const struct sd_spot *spot) {
  sd_int tag;
  if (spot->place.node->size[SD_PACK] == SD_REFERENCE_SIZE || !sd_take_mark(&reader->in, '|')) return STRUCTDUMP_OK;
  SD_TRY(sd_take_integer(&reader->in, &tag));
  sd_set_pointer_tag(sd_bytes_of(reader, spot), &spot->place, tag.bits.low);
  return sd_fits(tag, 64, 0) ? STRUCTDUMP_OK : sd_out_of_range(&reader->in);
}

static int sd_assign_pointer(struct sd_reader *reader, struct sd_spot spot) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_link *link = spot.place.node->link;
  sd_int address = {{0, 0}, 0};
  if (sd_take_word(in, "null") || sd_take_word(in, "nullptr")) return sd_claim(reader, &spot, SD_GIVEN);
  /* An address or a function's name means nothing in this process, and a pack has null for it too. */
  if (sd_is_at_number(in)) {
    SD_TRY(sd_take_integer(in, &address));
    if (link != NULL) sd_set_pointer_tag(sd_bytes_of(reader, &spot), &spot.place, address.bits.low);
    if (link == NULL || (sd_fits(address, 64, 0) && (address.bits.low & ~link->tag_bits) == 0)) return sd_claim(reader, &spot, SD_GIVEN);
    return sd_fail(in->job, STRUCTDUMP_E_GRAPH, "the dump does not hold what is at this address; write null");
  }
  if (link == NULL) {
    int has_symbols = in->job->stream->input.kind == SD_FROM_IMAGE;
    if (has_symbols && sd_span_length(sd_take_name(in, "")) > 0) return sd_claim(reader, &spot, SD_GIVEN);
    return sd_unreadable(in, "expected null, because this pointer is not followed");
  }
  if (*in->at == '@') {
    SD_TRY(sd_claim(reader, &spot, SD_GIVEN));
    SD_TRY(sd_take_reference(reader, spot.draft, &spot.place));
    return sd_take_pointer_tag(reader, &spot);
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

/* From a string, x"..." or an address. A string for the whole of a fixed array ends in NULs, or in its padding. */
static int sd_assign_units(struct sd_reader *reader, const struct sd_spot *spot) {
  struct sd_scanner *in = &reader->in;
  const sd_node *array = spot->place.node, *unit = array->element;
  int is_byte = unit->kind <= STRUCTDUMP_BOOL && unit->size[SD_PACK] == 1, is_string = *in->at == '"';
  size_t count, length, i;
  if (is_string && (is_byte || unit->kind == STRUCTDUMP_CHAR)) SD_TRY(sd_take_quoted(in, unit->size[SD_PACK]));
  else if (is_byte && sd_is_at_bytes(in)) SD_TRY(sd_take_bytes(in));
  else if (is_byte && sd_address_mark(in) != '\0') SD_TRY(sd_take_address(in));
  else return sd_unreadable(in, unit->kind == STRUCTDUMP_CHAR ? "expected a \"string\"" : "expected a [list]");
  length = count = SD_COUNT(in->units, uint32_t);
  if (is_string && spot->count == 0 && !(array->traits & STRUCTDUMP_VARIES) && array->count == NULL) {
    if (count > array->length) return sd_fail(in->job, STRUCTDUMP_E_RANGE, "the string is too long for its array");
    length = array->form == STRUCTDUMP_STRING && count < array->length ? count + 1 : array->length;
  }
  for (i = 0; i < length; i++) {
    struct sd_spot element = *spot;
    SD_TRY(sd_go_to_element(reader, &element, spot->first + i));
    SD_TRY(sd_claim(reader, &element, SD_GIVEN));
    sd_set_int(sd_bytes_of(reader, spot), &element.place, SD_PACK, sd_int_of(i < count ? SD_ITEMS(in->units, uint32_t)[i] : array->pad, 0));
  }
  return sd_check_range(reader, spot, count);
}

/* Adds a string after those that the array has. Its own NUL may find no room. */
static int sd_add_string(struct sd_reader *reader, const struct sd_spot *spot, size_t index) {
  unsigned char *bytes = sd_bytes_of(reader, spot) + spot->place.at[SD_PACK];
  size_t room = spot->place.node->length, count = SIZE_MAX, end = sd_strings_length(bytes, room, &count), length;
  if (index != count) return sd_unreadable(&reader->in, "the strings of an array must come in order, each once");
  return sd_take_string_without_nul(&reader->in, bytes + end, room - end, &length);
}

/* One string by its index, or a list of them all. */
static int sd_assign_strings(struct sd_reader *reader, const struct sd_spot *spot) {
  struct sd_scanner *in = &reader->in;
  size_t index;
  if (spot->first == 0) SD_TRY(sd_claim(reader, spot, SD_GIVEN));
  memset(sd_given_at(reader, spot), SD_GIVEN, spot->place.node->length);
  if (spot->count != 0) return sd_add_string(reader, spot, spot->first);
  if (!sd_take_mark(in, '[')) return sd_unreadable(in, "expected a [list] of strings");
  for (index = 0; !sd_take_mark(in, ']'); index++) {
    SD_TRY(sd_add_string(reader, spot, index));
    sd_skip_spaces(in);
    if (!sd_take_mark(in, ',') && *in->at != ']') return sd_unreadable(in, "expected , or ]");
  }
  return STRUCTDUMP_OK;
}

/* It recurses once for each array or pointer in the type of one member. */
static int sd_assign(struct sd_reader *reader, struct sd_spot spot) {
  const sd_node *node = spot.place.node;
  if (node->kind == STRUCTDUMP_POINTER) return sd_assign_pointer(reader, spot);
  if (node->form == STRUCTDUMP_STRINGS) return sd_assign_strings(reader, &spot);
  if (node->form == STRUCTDUMP_NUMERAL) {
    SD_TRY(sd_claim(reader, &spot, SD_GIVEN));
    memset(sd_given_at(reader, &spot), *sd_given_at(reader, &spot), node->length);
    return sd_take_styled(&reader->in, sd_bytes_of(reader, &spot), &spot.place);
  }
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
  spot.is_counted = 0;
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
