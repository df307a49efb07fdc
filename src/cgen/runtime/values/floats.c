/* ---- Floats of every format, as exact numbers. No floating-point instruction touches them, so NaNs keep their bits. */

struct sd_format {
  unsigned exponent_bits;
  unsigned precision;   /* with the leading bit */
  unsigned stored_bits; /* below the exponent; x87 alone stores the leading bit */
};

static const struct sd_format sd_binary16 = {5, 11, 10}, sd_bfloat16 = {8, 8, 7}, sd_binary32 = {8, 24, 23},
                              sd_binary64 = {11, 53, 52}, sd_x87 = {15, 64, 64}, sd_binary128 = {15, 113, 112};
/* PowerPC's pair of doubles, with the precision that compilers round to. */
static const struct sd_format sd_pair = {11, 106, 116};

/* A finite value is significand × 2^exponent. A NaN's significand is its fraction, moved up to end at bit 111. */
struct sd_float {
  enum { SD_FINITE, SD_INFINITE, SD_NAN } kind;
  int is_negative;
  sd_wide significand;
  long exponent;
};

static const struct sd_format *sd_format_of(const sd_node *node, int layout) {
  size_t size = node->size[layout];
  if (size == 2) return node->traits & STRUCTDUMP_BFLOAT ? &sd_bfloat16 : &sd_binary16;
  if (size <= 8) return size == 4 ? &sd_binary32 : &sd_binary64;
  if (layout != SD_NATIVE || !(node->traits & STRUCTDUMP_LONG_DOUBLE)) return &sd_binary128;
  return LDBL_MANT_DIG == 64 ? &sd_x87 : LDBL_MANT_DIG == 106 ? &sd_pair : &sd_binary128;
}

static unsigned sd_format_bits(const struct sd_format *format) {
  return 1 + format->exponent_bits + format->stored_bits;
}

static long sd_least_exponent(const struct sd_format *format) {
  return 3 - (1L << (format->exponent_bits - 1)) - (long)(format == &sd_pair ? sd_binary64.precision : format->precision);
}

static void sd_drop_low_zeros(struct sd_float *value) {
  while (!sd_is_zero(value->significand) && (value->significand.low & 1) == 0) {
    value->significand = sd_shift_right(value->significand, 1);
    value->exponent++;
  }
}

static int sd_decode_pair(sd_wide bits, struct sd_float *value);
static int sd_encode_pair(struct sd_float value, sd_wide *bits);

/* Returns 0 for bits that are no value of the format, such as an x87 unnormal. */
static int sd_decode_float(const struct sd_format *format, sd_wide bits, struct sd_float *value) {
  long special = (1L << format->exponent_bits) - 1;
  long biased = (long)(sd_shift_right(bits, format->stored_bits).low & (uint64_t)special);
  sd_wide fraction = sd_low_bits(bits, format->precision - 1);
  if (format == &sd_pair) return sd_decode_pair(bits, value);
  value->is_negative = sd_has_bit(bits, sd_format_bits(format) - 1);
  value->kind = biased < special ? SD_FINITE : sd_is_zero(fraction) ? SD_INFINITE : SD_NAN;
  value->exponent = sd_least_exponent(format) + (biased == 0 ? 0 : biased - 1);
  if (biased == special) value->significand = sd_shift_left(fraction, 113 - format->precision);
  else value->significand = biased == 0 ? fraction : sd_or(fraction, sd_bit(format->precision - 1));
  return format != &sd_x87 || sd_has_bit(bits, 63) == (biased != 0);
}

/* Returns 0 if the format cannot hold the value exactly. */
static int sd_encode_float(const struct sd_format *format, struct sd_float value, sd_wide *bits) {
  long special = (1L << format->exponent_bits) - 1, least = sd_least_exponent(format), biased = special;
  unsigned precision = format->precision;
  sd_wide significand = value.significand;
  if (format == &sd_pair) return sd_encode_pair(value, bits);
  if (value.kind != SD_FINITE) {
    if (!sd_is_zero(sd_low_bits(significand, 113 - precision))) return 0;
    significand = sd_or(sd_shift_right(significand, 113 - precision), sd_bit(precision - 1));
  } else if (sd_is_zero(significand)) biased = 0;
  else {
    long exponent = value.exponent + (long)sd_bit_length(value.significand) - (long)precision;
    if (exponent < least) exponent = least;
    if (exponent > value.exponent) sd_drop_low_zeros(&value);
    if (exponent > value.exponent) return 0;
    significand = sd_shift_left(value.significand, (unsigned)(value.exponent - exponent));
    biased = sd_has_bit(significand, precision - 1) ? exponent - least + 1 : 0;
    if (biased >= special) return 0;
  }
  *bits = sd_shift_left(sd_wide_of((uint64_t)(biased + (value.is_negative ? special + 1 : 0))), format->stored_bits);
  *bits = sd_or(*bits, sd_low_bits(significand, format->stored_bits));
  return 1;
}

/* Also returns 0 where the halves lie too far apart for any other format to hold their sum. */
static int sd_decode_pair(sd_wide bits, struct sd_float *value) {
  struct sd_float low;
  sd_decode_float(&sd_binary64, sd_wide_of(bits.high), value);
  sd_decode_float(&sd_binary64, sd_wide_of(bits.low), &low);
  if (low.kind != SD_FINITE) return 0;
  if (sd_is_zero(low.significand)) return 1;
  if (value->kind != SD_FINITE || value->exponent < low.exponent) return 0;
  sd_drop_low_zeros(&low);
  if (value->exponent < low.exponent || value->exponent - low.exponent > 73) return 0;
  value->significand = sd_add(sd_shift_left(value->significand, (unsigned)(value->exponent - low.exponent)),
                              value->is_negative == low.is_negative ? low.significand : sd_negate(low.significand));
  value->exponent = low.exponent;
  return !sd_is_zero(value->significand) && !sd_has_bit(value->significand, 127);
}

/* The nearest double, then what is left. */
static int sd_encode_pair(struct sd_float value, sd_wide *bits) {
  struct sd_float left = {SD_FINITE, 0, {0, 0}, 0};
  sd_wide high, low;
  if (value.kind == SD_FINITE) sd_drop_low_zeros(&value);
  if (value.kind == SD_FINITE && sd_bit_length(value.significand) > sd_binary64.precision) {
    unsigned extra = sd_bit_length(value.significand) - sd_binary64.precision;
    left = value;
    left.significand = sd_low_bits(value.significand, extra);
    value.significand = sd_shift_right(value.significand, extra);
    value.exponent += (long)extra;
    /* The last bit is set, so only a single extra bit can be a tie. */
    if (sd_has_bit(left.significand, extra - 1) && (extra > 1 || value.significand.low & 1)) {
      value.significand.low++;
      left.significand = sd_low_bits(sd_negate(left.significand), extra);
      left.is_negative = !left.is_negative;
    }
  }
  if (!sd_encode_float(&sd_binary64, value, &high) || !sd_encode_float(&sd_binary64, left, &low)) return 0;
  bits->high = high.low;
  bits->low = low.low;
  return 1;
}

static int sd_convert_float(const struct sd_format *from, const struct sd_format *to, sd_wide *bits) {
  struct sd_float value;
  return from == to || (sd_decode_float(from, *bits, &value) && sd_encode_float(to, value, bits));
}

/* The greater double of a pair is first in memory, whatever the byte order. */
static sd_wide sd_order_halves(const sd_node *node, int layout, sd_wide bits) {
  if (sd_format_of(node, layout) != &sd_pair || !sd_is_little(node, layout)) return bits;
  return sd_or(sd_shift_left(bits, 64), sd_shift_right(bits, 64));
}

static sd_wide sd_get_float(const unsigned char *object, const struct sd_place *place, int layout) {
  const sd_node *node = place->node;
  size_t size = sd_format_bits(sd_format_of(node, layout)) / 8;
  return sd_order_halves(node, layout, sd_load(object + place->at[layout], size, sd_is_little(node, layout)));
}

static void sd_set_float(unsigned char *object, const struct sd_place *place, int layout, sd_wide bits) {
  const sd_node *node = place->node;
  size_t size = sd_format_bits(sd_format_of(node, layout)) / 8;
  sd_store(object + place->at[layout], size, sd_is_little(node, layout), sd_order_halves(node, layout, bits));
}
