/* ---- What the text of a value means for one scalar. Nothing is wrapped or cut to fit. ---- */

/* What a dump says it was made from. */
enum { SD_FROM_UNKNOWN, SD_FROM_RAW, SD_FROM_IMAGE, SD_FROM_PACK };

#define SD_READ(style) sd_read_##style,

/* An integer in any style, or a numeral. */
static int sd_take_styled(struct sd_scanner *in, unsigned char *object, const struct sd_place *place) {
  static int (*const reads[])(struct sd_scanner *, struct sd_value *) = {STRUCTDUMP_STYLES(SD_READ)};
  const sd_node *node = place->node;
  struct sd_value value;
  SD_TRY(reads[node->style == NULL ? structdump_style_integer : node->style->kind](in, sd_value_at(&value, object, place)));
  if (node->kind != STRUCTDUMP_ARRAY) sd_set_int(object, place, SD_PACK, sd_int_of_bytes(value.bytes));
  return STRUCTDUMP_OK;
}

/* Most values are one plain number, which needs none of what a style does. */
static int sd_take_int_value(struct sd_scanner *in, unsigned char *object, const struct sd_place *place) {
  const char *start = in->at;
  sd_int value;
  if (place->node->style != NULL || !sd_is_at_number(in)) return sd_take_styled(in, object, place);
  SD_TRY(sd_take_integer(in, &value));
  if (!sd_take_mark(in, '|')) return sd_set_int(object, place, SD_PACK, value) ? STRUCTDUMP_OK : sd_out_of_range(in);
  in->at = start;
  return sd_take_styled(in, object, place);
}

/* Returns 0 where the number is too large for the format, or would become 0. */
static int sd_nearest(struct sd_scanner *in, const struct sd_format *format, struct sd_number *number, sd_wide *bits) {
  struct sd_float value;
  if (sd_float_of(in->job, &in->scratch, format, number, &value) != STRUCTDUMP_OK) return 0;
  return sd_is_zero(value.significand) == sd_is_zero_number(number) && sd_encode_float(format, value, bits);
}

/* A number is rounded to the type here, as a compiler would round it, unless a pack's own value fits as it is. */
static int sd_take_float_number(struct sd_scanner *in, const struct sd_format *native, const struct sd_format *packed, sd_wide *bits) {
  struct sd_number number;
  SD_TRY(sd_take_number(in, &number));
  if (native != packed && in->job->stream->input.kind == SD_FROM_PACK && sd_nearest(in, packed, &number, bits)) {
    sd_wide converted = *bits;
    if (sd_convert_float(packed, native, &converted)) return STRUCTDUMP_OK;
  }
  return sd_nearest(in, native, &number, bits) && sd_convert_float(native, packed, bits) ? in->job->status : sd_out_of_range(in);
}

/* After nan or bits. Where two formats could be meant, the number of hex digits tells which. */
static int sd_take_float_bits(struct sd_scanner *in, const struct sd_format *native, const struct sd_format *packed,
                              int must_be_nan, sd_wide *bits) {
  const char *start = in->at;
  const struct sd_format *format = packed;
  struct sd_float value;
  sd_int given;
  unsigned written;
  SD_TRY(sd_take_integer(in, &given));
  written = (unsigned)(in->at - start - 2) * 4;
  if (!sd_take(in, " )")) return sd_unreadable(in, "expected )");
  if (in->job->stream->input.kind != SD_FROM_PACK && written == sd_format_bits(native)) format = native;
  *bits = given.bits;
  if (!sd_fits(given, sd_format_bits(format), 0) || (native != packed && written != sd_format_bits(format)) ||
      !sd_decode_float(format, *bits, &value) || (must_be_nan && value.kind != SD_NAN) || !sd_convert_float(format, packed, bits))
    return sd_out_of_range(in);
  return STRUCTDUMP_OK;
}

static int sd_take_float(struct sd_scanner *in, const sd_node *node, sd_wide *bits) {
  const struct sd_format *native = sd_format_of(node, SD_NATIVE), *packed = sd_format_of(node, SD_PACK);
  struct sd_float value = {SD_INFINITE, 0, {0, 0}, 0};
  int has_sign;
  if (sd_is_at_number(in)) return sd_take_float_number(in, native, packed, bits);
  if (sd_take_word(in, "bits")) return sd_take(in, "( ") ? sd_take_float_bits(in, native, packed, 0, bits) : sd_unreadable(in, "expected (");
  has_sign = *in->at == '-' || *in->at == '+';
  value.is_negative = sd_take_sign(in);
  if (sd_take_word(in, "nan")) {
    if (!has_sign && sd_take(in, "( ")) return sd_take_float_bits(in, native, packed, 1, bits);
    value.kind = SD_NAN;
    value.significand = sd_quiet_nan();
  } else if (!sd_take_word(in, "inf") && !sd_take_word(in, "infinity")) return sd_unreadable(in, "expected a number, inf or nan");
  sd_encode_float(packed, value, bits);
  return STRUCTDUMP_OK;
}

static int sd_take_scalar(struct sd_scanner *in, unsigned char *object, const struct sd_place *place) {
  sd_wide bits = {0, 0};
  if (place->node->kind != STRUCTDUMP_FLOAT) return sd_take_int_value(in, object, place);
  SD_TRY(sd_take_float(in, place->node, &bits));
  sd_set_float(object, place, SD_PACK, bits);
  return STRUCTDUMP_OK;
}
