/* ---- The text of one value, as the structdump command writes it. A failure shows in the job's status. ---- */

/* With zeros in front, up to `least` digits. */
static void sd_put_digits(struct sd_output *out, const char *prefix, sd_wide value, unsigned base, unsigned least) {
  char room[40], *end = room + sizeof room, *at = end;
  while (value.high != 0) *--at = sd_digit_character(sd_divide_small(&value, base));
  for (; value.low != 0; value.low /= base) *--at = sd_digit_character((unsigned)(value.low % base));
  while ((unsigned)(end - at) < least) *--at = '0';
  sd_put(out, prefix);
  sd_put_bytes(out, at, (size_t)(end - at));
}

static void sd_put_int(struct sd_output *out, sd_int value) {
  sd_wide magnitude = value.is_negative ? sd_negate(value.bits) : value.bits;
  char room[21];
  if (value.is_negative) sd_put_char(out, '-');
  if (magnitude.high == 0) {
    const char *digits = sd_decimal(magnitude.low, room);
    sd_put_bytes(out, digits, (size_t)(room + 20 - digits));
  } else sd_put_digits(out, "", magnitude, 10, 1);
}

static sd_wide sd_quiet_nan(void) {
  return sd_bit(111);
}

static void sd_put_float(struct sd_output *out, const struct sd_format *format, sd_wide bits) {
  struct sd_float value;
  struct sd_digits digits = {"0", 1, 0};
  sd_decode_float(format, bits, &value);
  if (value.kind == SD_NAN && (value.is_negative || !sd_equal(value.significand, sd_quiet_nan()))) {
    sd_put_digits(out, "nan(0x", bits, 16, sd_format_bits(format) / 4);
    sd_put(out, ")");
    return;
  }
  if (value.is_negative) sd_put_char(out, '-');
  if (value.kind != SD_FINITE) sd_put(out, value.kind == SD_NAN ? "nan" : "inf");
  else if (sd_is_zero(value.significand) || sd_digits_of(out->job, &out->scratch, format, &value, &digits) == STRUCTDUMP_OK)
    sd_put_with_point(out, &digits);
}

/* The value at `place`, as a style takes it. A numeral is the whole array. */
static struct sd_value *sd_value_at(struct sd_value *value, const unsigned char *object, const struct sd_place *place) {
  const sd_node *node = place->node;
  value->names = node->style == NULL ? NULL : node->style->names;
  value->table = node->style == NULL ? NULL : node->style->table;
  value->array = (unsigned char *)(uintptr_t)object + place->at[SD_PACK];
  value->length = (unsigned char)node->length;
  if (node->kind == STRUCTDUMP_ARRAY) return value;
  value->width = (unsigned char)sd_width(place, SD_PACK);
  value->is_signed = (unsigned char)sd_is_signed(node, SD_PACK);
  value->is_pattern = node->kind == STRUCTDUMP_CHAR;
  sd_bytes_of_int(value->bytes, sd_get_int(object, place, SD_PACK));
  return value;
}

#define SD_SHOW(style) sd_show_##style,

static void sd_put_scalar(struct sd_output *out, const unsigned char *object, const struct sd_place *place) {
  static void (*const shows[])(struct sd_output *, struct sd_value *) = {STRUCTDUMP_STYLES(SD_SHOW)};
  const sd_node *node = place->node;
  struct sd_value value;
  if (node->kind == STRUCTDUMP_FLOAT) sd_put_float(out, sd_format_of(node, SD_PACK), sd_get_float(object, place, SD_PACK));
  else if (node->style == NULL) sd_put_int(out, sd_get_int(object, place, SD_PACK));
  else shows[node->style->kind](out, sd_value_at(&value, object, place));
}

/* The comment after a scalar, or after `count` elements of an array from `first`: their dates, and their unit. */
static void sd_put_remark(struct sd_output *out, const unsigned char *object, const struct sd_place *place, size_t first, size_t count) {
  int is_array = place->node->kind == STRUCTDUMP_ARRAY, has_dates = 0, is_shown;
  const struct structdump_style *style = (is_array ? place->node->element : place->node)->style;
  const char *separator = "  # ";
  struct sd_value value;
  size_t i;
  if (style == NULL) return;
  for (is_shown = 0; style->has_dates && is_shown <= has_dates; is_shown++) {
    for (i = 0; i < count; i++) {
      struct sd_place each = is_array ? sd_enter_element(place, first + i) : *place;
      if (is_shown) sd_put(out, separator), separator = ", ";
      if (sd_show_date(is_shown ? out : NULL, sd_value_at(&value, object, &each))) has_dates = 1;
      else if (is_shown) sd_put_char(out, '?');
    }
  }
  if (style->unit == NULL) return;
  sd_put(out, separator);
  sd_put(out, (const char *)style->unit);
}

/* `count` elements of an array, from `first`. */
static void sd_put_row(struct sd_output *out, const unsigned char *object, const struct sd_place *array, size_t first, size_t count) {
  const unsigned char *start = object + sd_enter_element(array, first).at[SD_PACK];
  size_t i;
  if (array->node->form == STRUCTDUMP_NUMERAL) sd_put_scalar(out, object, array);
  else if (array->node->form == STRUCTDUMP_BYTES) sd_put_hex_bytes(out, start, count);
  else if (array->node->form != STRUCTDUMP_LIST) sd_put_quoted(out, start, array->node->element->size[SD_PACK], count, '"');
  else {
    sd_put_char(out, '[');
    for (i = 0; i < count; i++) {
      struct sd_place element = sd_enter_element(array, first + i);
      if (i > 0) sd_put(out, ", ");
      sd_put_scalar(out, object, &element);
    }
    sd_put_char(out, ']');
  }
}
