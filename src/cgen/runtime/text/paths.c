/* ---- From the path of a line to the place of its value. ---- */

/* Where a value goes. The way to it is not kept, because an error quotes the line. */
struct sd_spot {
  uint32_t draft;
  struct sd_place place;
  size_t first, count; /* a range of indexes; `count` is 0 without one */
  int is_counted;      /* whether it is in a fixed array that has a count */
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
  *given = how == SD_GIVEN && spot->is_counted ? SD_GIVEN_IF_COUNTED : how;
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
  spot->is_counted |= sd_is_partly_used(array);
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
  spot->is_counted = 0;
  return STRUCTDUMP_OK;
}

/* After the opening bracket. */
static int sd_go_to_indexes(struct sd_reader *reader, struct sd_spot *spot) {
  struct sd_scanner *in = &reader->in;
  const struct structdump_link *link = spot->place.node->link;
  size_t last;
  if (link != NULL && link->object->kind == STRUCTDUMP_ARRAY) SD_TRY(sd_go_through_pointer(reader, spot, SD_GIVEN_IN_PARTS));
  if (spot->place.node->kind != STRUCTDUMP_ARRAY || spot->place.node->form == STRUCTDUMP_NUMERAL)
    return sd_unreadable(in, "this is not an array");
  SD_TRY(sd_take_index(in, &spot->first));
  if (spot->place.node->form == STRUCTDUMP_STRINGS) {
    spot->count = 1;
    return sd_take(in, " ]") ? STRUCTDUMP_OK : sd_unreadable(in, "expected ]");
  }
  if (sd_take(in, " ]")) return sd_go_to_element(reader, spot, spot->first);
  if (!sd_take(in, " .. ")) return sd_unreadable(in, "expected ]");
  SD_TRY(sd_take_index(in, &last));
  spot->count = last - spot->first + 1;
  return last >= spot->first && sd_take(in, " ]") ? STRUCTDUMP_OK : sd_unreadable(in, "expected a range such as [0..7]");
}
