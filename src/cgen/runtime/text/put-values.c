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

static void sd_put_int(struct sd_output *out, sd_int value, unsigned base, unsigned least) {
  sd_wide magnitude = value.is_negative ? sd_negate(value.bits) : value.bits;
  char room[21];
  if (value.is_negative) sd_put_char(out, '-');
  if (base == 10 && magnitude.high == 0) {
    const char *digits = sd_decimal(magnitude.low, room);
    sd_put_bytes(out, digits, (size_t)(room + 20 - digits));
  } else sd_put_digits(out, base == 16 ? "0x" : "", magnitude, base, least);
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

/* Of several names for one value, the first declared. */
static const char *sd_name_of(const struct structdump_name *names, sd_int value) {
  for (; names != NULL && names->name != NULL; names++)
    if (sd_int_equal(value, sd_int_of(names->bits, names->is_negative))) return names->name;
  return NULL;
}

/* Names are taken in order of declaration, single bits before masks, and each only where all its bits are left. */
static void sd_put_flags(struct sd_output *out, const struct structdump_name *flags, sd_wide bits) {
  sd_int left = {bits, 0};
  const char *exact = sd_name_of(flags, left), *separator = "";
  const struct structdump_name *each;
  int wants_single;
  if (exact != NULL || sd_is_zero(bits)) {
    sd_put(out, exact == NULL ? "0" : exact);
    return;
  }
  for (wants_single = 1; wants_single >= 0; wants_single--) {
    for (each = flags; each->name != NULL; each++) {
      int is_single = (each->bits & (each->bits - 1)) == 0;
      if (each->is_negative || each->bits == 0 || is_single != wants_single || each->bits & ~left.bits.low) continue;
      sd_put(out, separator);
      sd_put(out, each->name);
      separator = " | ";
      left.bits.low &= ~each->bits;
    }
  }
  if (sd_is_zero(left.bits)) return;
  sd_put(out, separator);
  sd_put_int(out, left, 16, 1);
}

static void sd_put_scalar(struct sd_output *out, const unsigned char *object, const struct sd_place *place) {
  const sd_node *node = place->node;
  unsigned width = sd_width(place, SD_PACK);
  sd_int value = sd_get_int(object, place, SD_PACK);
  const char *name = sd_is_plain(node) ? sd_name_of(node->names, value) : NULL;
  if (node->kind == STRUCTDUMP_FLOAT) sd_put_float(out, sd_format_of(node, SD_PACK), value.bits);
  else if (node->traits & STRUCTDUMP_HEX) sd_put_int(out, value, 16, (width + 3) / 4);
  else if (node->flags != NULL) sd_put_flags(out, node->flags, sd_low_bits(value.bits, width));
  else if (name != NULL) sd_put(out, name);
  else if (sd_is_plain(node) && node->kind == STRUCTDUMP_CHAR) sd_put_quoted(out, object + place->at[SD_PACK], width / 8, 1, '\'');
  else if (sd_is_plain(node) && node->kind == STRUCTDUMP_BOOL && sd_fits(value, 1, 0)) sd_put(out, value.bits.low ? "true" : "false");
  else sd_put_int(out, value, 10, 1);
}

/* `count` elements of an array, from `first`. */
static void sd_put_row(struct sd_output *out, const unsigned char *object, const struct sd_place *array, size_t first, size_t count) {
  enum sd_form form = sd_form_of(array->node);
  const unsigned char *start = object + sd_enter_element(array, first).at[SD_PACK];
  size_t i;
  if (form == SD_STRING || form == SD_CHARS) {
    sd_put_quoted(out, start, array->node->element->size[SD_PACK], count, '"');
    return;
  }
  sd_put(out, form == SD_BYTES ? "x\"" : "[");
  for (i = 0; i < count; i++) {
    struct sd_place element = sd_enter_element(array, first + i);
    if (i > 0 && form != SD_BYTES) sd_put_char(out, ',');
    if (i > 0) sd_put_char(out, ' ');
    if (form == SD_BYTES) sd_put_count(out, start[i], 16, 2);
    else sd_put_scalar(out, object, &element);
  }
  sd_put(out, form == SD_BYTES ? "\"" : "]");
}
