/* ---- Carries out one `path = value` line. ---- */

/* Where a value goes. The way to it is not kept, because an error quotes the line. */
struct sd_site {
  uint32_t draft;
  struct sd_place place;
  size_t first, count; /* a range of indexes; `count` is 0 without one */
};

static unsigned char *sd_given_at(const struct sd_reader *reader, const struct sd_site *site) {
  return SD_DRAFT(reader, site->draft)->given.bytes + site->place.at[SD_PACK];
}

static unsigned char *sd_bytes_of(const struct sd_reader *reader, const struct sd_site *site) {
  return SD_DRAFT(reader, site->draft)->bytes.bytes;
}

static int sd_claim(struct sd_reader *reader, const struct sd_site *site, unsigned char how) {
  unsigned char *given = sd_given_at(reader, site);
  if (*given != SD_NOT_GIVEN) return sd_unreadable(&reader->in, "this is given twice");
  *given = how;
  return STRUCTDUMP_OK;
}

static int sd_go_to_member(struct sd_reader *reader, struct sd_site *site) {
  struct sd_span name = sd_take_name(&reader->in, "");
  const sd_field *field;
  do {
    const sd_node *record = site->place.node;
    if ((field = sd_field_holding(record, name.start, sd_span_length(name))) == NULL)
      return sd_unreadable(&reader->in, "there is no such member");
    if (record->kind == STRUCTDUMP_UNION) {
      size_t arm = (size_t)(field - record->fields);
      if (*sd_given_at(reader, site) && sd_tag(sd_bytes_of(reader, site), &site->place) != arm)
        return sd_unreadable(&reader->in, "its union already has another member");
      *sd_given_at(reader, site) = SD_GIVEN;
      sd_set_tag(sd_bytes_of(reader, site), &site->place, arm);
    }
    site->place = sd_enter_field(&site->place, field);
  } while (field->name == NULL);
  return STRUCTDUMP_OK;
}

static int sd_go_to_element(struct sd_reader *reader, struct sd_site *site, size_t index) {
  const sd_node *array = site->place.node;
  if (array->traits & STRUCTDUMP_VARIES) SD_TRY(sd_lengthen(reader, SD_DRAFT(reader, site->draft), index + 1));
  else if (index >= array->length) return sd_unreadable(&reader->in, "this runs past the end of the array");
  site->place = sd_enter_element(&site->place, index);
  site->first = site->count = 0;
  return STRUCTDUMP_OK;
}

/* To the object that is written in place of a pointer. One given in parts may have been begun by an earlier line. */
static int sd_go_through_pointer(struct sd_reader *reader, struct sd_site *site, unsigned char how) {
  const struct structdump_link *link = site->place.node->link;
  uint32_t first_number = SD_OBJECT_COUNT(reader->frame) + 1;
  if (how != SD_GIVEN_IN_PARTS || *sd_given_at(reader, site) != how) {
    SD_TRY(sd_claim(reader, site, how));
    sd_put_word(sd_bytes_of(reader, site) + site->place.at[SD_PACK], first_number + SD_DRAFT_COUNT(reader));
    SD_TRY(sd_add_draft(reader, link->object, link->number));
  }
  site->draft = sd_reference_at(sd_bytes_of(reader, site), &site->place).target - first_number;
  site->place = sd_whole(link->object);
  return STRUCTDUMP_OK;
}

/* After the opening bracket. */
static int sd_go_to_indexes(struct sd_reader *reader, struct sd_site *site) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_link *link = site->place.node->link;
  size_t last;
  if (link != NULL && link->object->kind == STRUCTDUMP_ARRAY) SD_TRY(sd_go_through_pointer(reader, site, SD_GIVEN_IN_PARTS));
  if (site->place.node->kind != STRUCTDUMP_ARRAY) return sd_unreadable(in, "this is not an array");
  SD_TRY(sd_take_index(in, &site->first));
  if (sd_take(in, " ]")) return sd_go_to_element(reader, site, site->first);
  if (!sd_take(in, " .. ")) return sd_unreadable(in, "expected ]");
  SD_TRY(sd_take_index(in, &last));
  site->count = last - site->first + 1;
  return last >= site->first && sd_take(in, " ]") ? STRUCTDUMP_OK : sd_unreadable(in, "expected a range such as [0..7]");
}

static int sd_assign(struct sd_reader *reader, struct sd_site site);

static int sd_assign_pointer(struct sd_reader *reader, struct sd_site site) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_link *link = site.place.node->link;
  sd_int address = {{0, 0}, 0};
  if (sd_take_word(in, "null") || sd_take_word(in, "nullptr")) return sd_claim(reader, &site, SD_GIVEN);
  /* An address or a function's name means nothing in this process, and a pack has null for it too. */
  if (sd_is_at_number(in)) {
    SD_TRY(sd_take_integer(in, &address));
    if (link == NULL || sd_is_zero(address.bits)) return sd_claim(reader, &site, SD_GIVEN);
    return sd_fail(in->job, STRUCTDUMP_E_GRAPH, "the dump does not hold what is at this address; write null");
  }
  if (link == NULL) {
    int has_symbols = in->job->stream->input.kind == SD_FROM_IMAGE;
    if (has_symbols && sd_span_length(sd_take_name(in, "")) > 0) return sd_claim(reader, &site, SD_GIVEN);
    return sd_unreadable(in, "expected null, because this pointer is not followed");
  }
  if (*in->at == '@') {
    SD_TRY(sd_claim(reader, &site, SD_GIVEN));
    return sd_take_reference(reader, site.draft, &site.place);
  }
  if (sd_is_record(link->object)) return sd_unreadable(in, "expected null or an @id");
  if (link->object->kind != STRUCTDUMP_ARRAY && !sd_take(in, "& ")) return sd_unreadable(in, "expected null, an &value or an @id");
  SD_TRY(sd_go_through_pointer(reader, &site, SD_GIVEN));
  return sd_assign(reader, site);
}

static int sd_check_range(struct sd_reader *reader, const struct sd_site *site, size_t count) {
  if (site->count == 0 || site->count == count) return STRUCTDUMP_OK;
  return sd_unreadable(&reader->in, "the range names another number of elements than are given");
}

static int sd_assign_list(struct sd_reader *reader, const struct sd_site *site) {
  size_t count;
  for (count = 0; !sd_take_mark(&reader->in, ']'); count++) {
    struct sd_site element = *site;
    SD_TRY(sd_go_to_element(reader, &element, site->first + count));
    SD_TRY(sd_assign(reader, element));
    sd_skip_spaces(&reader->in);
    if (!sd_take_mark(&reader->in, ',') && *reader->in.at != ']') return sd_unreadable(&reader->in, "expected , or ]");
  }
  return sd_check_range(reader, site, count);
}

/* From a string or x"...". A string for the whole of a fixed array ends in NULs. */
static int sd_assign_units(struct sd_reader *reader, const struct sd_site *site) {
  struct sd_scanner *in = &reader->in;
  const sd_node *array = site->place.node, *unit = array->element;
  int is_byte = unit->kind <= STRUCTDUMP_BOOL && unit->size[SD_PACK] == 1, is_string = *in->at == '"';
  size_t count, length, i;
  if (is_string && (is_byte || unit->kind == STRUCTDUMP_CHAR)) SD_TRY(sd_take_quoted(in, unit->size[SD_PACK]));
  else if (is_byte && sd_is_at_bytes(in)) SD_TRY(sd_take_bytes(in));
  else return sd_unreadable(in, unit->kind == STRUCTDUMP_CHAR ? "expected a \"string\"" : "expected a [list]");
  length = count = SD_COUNT(in->units, uint32_t);
  if (is_string && site->count == 0 && !(array->traits & STRUCTDUMP_VARIES)) {
    if (count > array->length) return sd_fail(in->job, STRUCTDUMP_E_RANGE, "the string is too long for its array");
    length = sd_form_of(array) == SD_STRING && count < array->length ? count + 1 : array->length;
  }
  for (i = 0; i < length; i++) {
    struct sd_site element = *site;
    SD_TRY(sd_go_to_element(reader, &element, site->first + i));
    SD_TRY(sd_claim(reader, &element, SD_GIVEN));
    sd_set_int(sd_bytes_of(reader, site), &element.place, SD_PACK, sd_int_of(i < count ? SD_ITEMS(in->units, uint32_t)[i] : 0, 0));
  }
  return sd_check_range(reader, site, count);
}

/* It recurses once for each array or pointer in the type of one member. */
static int sd_assign(struct sd_reader *reader, struct sd_site site) {
  const sd_node *node = site.place.node;
  if (node->kind == STRUCTDUMP_POINTER) return sd_assign_pointer(reader, site);
  if (node->kind == STRUCTDUMP_ARRAY) return sd_take_mark(&reader->in, '[') ? sd_assign_list(reader, &site) : sd_assign_units(reader, &site);
  if (sd_is_record(node)) return sd_unreadable(&reader->in, "a struct or union takes a line for each member");
  SD_TRY(sd_claim(reader, &site, SD_GIVEN));
  return sd_take_scalar(&reader->in, sd_bytes_of(reader, &site), &site.place);
}

static int sd_read_assignment(struct sd_reader *reader) {
  struct sd_scanner *in = &reader->in;
  struct sd_site site;
  if (SD_DRAFT_COUNT(reader) == 0) return sd_unreadable(in, "this is in no [section]");
  site.draft = 0;
  site.place = sd_whole(SD_DRAFT(reader, 0)->object.node);
  site.first = site.count = 0;
  if (sd_is_record(site.place.node)) SD_TRY(sd_go_to_member(reader, &site));
  else if (!sd_span_is(sd_take_name(in, ""), SD_VALUE_MEMBER))
    return sd_unreadable(in, "this section has the one member " SD_VALUE_MEMBER);
  while (!sd_take_mark(in, '=')) {
    if (site.count == 0 && sd_take_char(in, '.')) SD_TRY(sd_go_to_member(reader, &site));
    else if (site.count == 0 && sd_take(in, "[ ")) SD_TRY(sd_go_to_indexes(reader, &site));
    else return sd_unreadable(in, "expected =");
  }
  SD_TRY(sd_assign(reader, site));
  return sd_take_line_end(in);
}
