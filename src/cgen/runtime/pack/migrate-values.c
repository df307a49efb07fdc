/* ---- One value from the pack of an older schema. Nothing is rounded or cut to fit. ---- */

static const unsigned char *sd_names_of(const sd_node *node) {
  return node->style == NULL ? NULL : node->style->kind == structdump_style_named ? node->style->table : node->style->names;
}

/* A value that has a name takes the value that this name has now. Returns 0 if the name is gone. */
static int sd_rename(const unsigned char *old_names, const unsigned char *names, sd_int *value) {
  unsigned char bytes[SD_VALUE_SIZE];
  const unsigned char *table;
  const char *old_name, *name;
  int is_named = 0;
  while (names != NULL && (old_name = sd_next_name(&old_names, bytes)) != NULL) {
    if (!sd_int_equal(*value, sd_int_of_bytes(bytes))) continue;
    for (is_named = 1, table = names; (name = sd_next_name(&table, bytes)) != NULL;) {
      if (strcmp(name, old_name) != 0) continue;
      *value = sd_int_of_bytes(bytes);
      return 1;
    }
  }
  return !is_named;
}

/* Returns 0 if the value does not fit. */
static int sd_migrate_scalar(const unsigned char *from, const struct sd_place *old, unsigned char *to, const struct sd_place *place) {
  const sd_node *node = place->node;
  sd_int value = sd_get_int(from, old, SD_PACK);
  struct sd_float number = {SD_FINITE, 0, {0, 0}, 0};
  if (node->kind != STRUCTDUMP_FLOAT) {
    /* A character is a pattern of bits, whatever its sign. */
    int is_pattern = (old->node->kind == STRUCTDUMP_CHAR || node->kind == STRUCTDUMP_CHAR) && sd_width(old, SD_PACK) == sd_width(place, SD_PACK);
    return sd_rename(sd_names_of(old->node), sd_names_of(node), &value) && (sd_set_int(to, place, SD_PACK, value) || is_pattern);
  }
  number.is_negative = value.is_negative;
  number.significand = value.is_negative ? sd_negate(value.bits) : value.bits;
  if (old->node->kind == STRUCTDUMP_FLOAT) sd_decode_float(sd_format_of(old->node, SD_PACK), value.bits, &number);
  if (!sd_encode_float(sd_format_of(node, SD_PACK), number, &value.bits)) return 0;
  sd_set_float(to, place, SD_PACK, value.bits);
  return 1;
}
