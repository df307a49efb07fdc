/* ---- The text of a float or a double. No floating-point code is needed, and only a double needs much stack. ---- */

/* The second byte from the top ends with this many bits of the fraction. */
#define SD_FRACTION_BITS_AT_TOP(width) (15 - SD_EXPONENT_BITS(width))
#define SD_PRECISION(width) ((width) - SD_EXPONENT_BITS(width))
#define SD_LEAST_EXPONENT(width) (2 - SD_BIAS(width) - SD_PRECISION(width))

static void sd_show_real(struct sd_output *out, struct sd_value *value, int width, sd_limb *limbs, size_t room) {
  struct sd_big n[SD_SHORTEST_NUMBERS];
  struct sd_digits digits;
  int last = width / 8 - 1, shift = SD_FRACTION_BITS_AT_TOP(width), is_negative = value->bytes[last] >> 7, has_low_bits = 0, i;
  int biased = ((value->bytes[last] & 0x7f) << 8 | value->bytes[last - 1]) >> shift, top = value->bytes[last - 1] & ((1 << shift) - 1);
  sd_big_make(n, SD_SHORTEST_NUMBERS, limbs, room);
  for (i = 0; i < last - 1; i++) has_low_bits |= n[SD_LEFT].limbs[i] = value->bytes[i];
  if (biased == 2 * SD_BIAS(width) + 1 && (top || has_low_bits)) {
    sd_put_constant(out, SD_TEXT("nan"));
    if (!is_negative && !has_low_bits && top == 1 << (shift - 1)) return;
    sd_put_char(out, '(');
    sd_put_bytes_as_number(out, value->bytes, 16, 1);
    sd_put_char(out, ')');
    return;
  }
  if (is_negative) sd_put_char(out, '-');
  n[SD_LEFT].limbs[last - 1] = (sd_limb)(top | (biased != 0) << shift);
  n[SD_LEFT].length = (size_t)last;
  sd_big_trim(&n[SD_LEFT]);
  if (biased == 2 * SD_BIAS(width) + 1 || n[SD_LEFT].length == 0) {
    sd_put_constant(out, biased != 0 ? SD_TEXT("inf") : SD_TEXT("0.0"));
    return;
  }
  sd_shortest(n, SD_LEAST_EXPONENT(width) + biased - (biased != 0), biased > 1 && !top && !has_low_bits, &digits);
  sd_put_with_point(out, &digits);
}

/* Sets `top` to the two highest bytes less the sign, and the bytes below them. */
static int sd_read_finite(struct sd_scanner *in, unsigned char *bytes, int width, sd_limb *limbs, size_t room, long *top) {
  struct sd_big n[SD_ROUNDING_NUMBERS];
  struct sd_number number;
  int last = width / 8 - 1, i;
  long exponent;
  SD_TRY(sd_take_number(in, &number));
  if (sd_is_zero_number(&number)) return STRUCTDUMP_OK;
  sd_limit_power(&number, width == 32 ? 46 : 325);
  sd_big_make(n, SD_ROUNDING_NUMBERS, limbs, room);
  exponent = sd_round(n, &number, SD_PRECISION(width), SD_LEAST_EXPONENT(width));
  for (i = 0; i < last - 1; i++) bytes[i] = sd_big_limb(&n[SD_ROUNDED], (size_t)i);
  /* The leading bit carries into the exponent, which is right for a subnormal and for one rounded up as well. */
  *top = ((exponent - SD_LEAST_EXPONENT(width)) << SD_FRACTION_BITS_AT_TOP(width)) + sd_big_limb(&n[SD_ROUNDED], (size_t)last - 1) +
         sd_big_limb(&n[SD_ROUNDED], (size_t)last) * 256L;
  return n[SD_ROUNDED].length > 0 && *top >> SD_FRACTION_BITS_AT_TOP(width) <= 2 * SD_BIAS(width) ? STRUCTDUMP_OK : STRUCTDUMP_E_RANGE;
}

/* After the bracket of nan( or bits(. */
static int sd_read_real_bits(struct sd_scanner *in, unsigned char *bytes, int width, int must_be_nan) {
  unsigned char fraction[SD_VALUE_SIZE];
  unsigned sign;
  SD_TRY(sd_take_integer_bytes(in, bytes, 0));
  if (!sd_take_mark(in, ')')) return STRUCTDUMP_E_TEXT;
  if (!sd_narrow(bytes, (unsigned)width, 0)) return STRUCTDUMP_E_RANGE;
  sd_set_bytes(fraction, bytes);
  if (!must_be_nan) return STRUCTDUMP_OK;
  return sd_unpack_number(fraction, (unsigned)width, 1, &sign) == SD_NOT_FINITE && !sd_same_bytes(fraction, NULL) ? STRUCTDUMP_OK : STRUCTDUMP_E_RANGE;
}

static int sd_read_real(struct sd_scanner *in, struct sd_value *value, int width, sd_limb *limbs, size_t room) {
  const char *start = in->at;
  int shift = SD_FRACTION_BITS_AT_TOP(width), is_negative = *start == '-';
  long top = 0;
  sd_set_bytes(value->bytes, NULL);
  if (sd_is_at_number(in)) SD_TRY(sd_read_finite(in, value->bytes, width, limbs, room, &top));
  else {
    int is_bits = sd_take_word(in, SD_TEXT("bits")), is_nan = !is_bits && sd_take_word(in, SD_TEXT("nan"));
    if (in->at > start && *in->at == '(' && sd_take_mark(in, '(')) return sd_read_real_bits(in, value->bytes, width, is_nan);
    in->at = start;
    sd_take_sign(in);
    top = (2L * SD_BIAS(width) + 1) << shift;
    if (sd_take_word(in, SD_TEXT("nan"))) top |= 1 << (shift - 1);
    else if (!sd_take_word(in, SD_TEXT("inf")) && !sd_take_word(in, SD_TEXT("infinity"))) return STRUCTDUMP_E_TEXT;
  }
  value->bytes[width / 8 - 2] = (unsigned char)top;
  value->bytes[width / 8 - 1] = (unsigned char)(top >> 8 | is_negative << 7);
  return STRUCTDUMP_OK;
}

/* The room is for the least exponent, and for SD_MOST_DIGITS digits at the least power. */
#define SD_DEFINE_REAL(name, width, shown_room, read_room) \
  void structdump_show_##name(void *out, void *value) { \
    sd_limb limbs[SD_SHORTEST_NUMBERS * shown_room]; \
    sd_show_real(out, value, width, limbs, shown_room); \
  } \
  int structdump_read_##name(void *in, void *value) { \
    sd_limb limbs[SD_ROUNDED * read_room + SD_VALUE_SIZE]; \
    return sd_read_real(in, value, width, limbs, read_room); \
  }
SD_DEFINE_REAL(float, 32, 24, 50)
SD_DEFINE_REAL(double, 64, 140, 166)
