/* ---- The same answers as sd_shortest and sd_round give, much sooner, for floats and doubles of everyday size. ---- */

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 sd_product;

/* The greatest power of five that 64 bits hold. */
#define SD_MOST_FIVES 27

static uint64_t sd_power_of_five(long power) {
  static const uint32_t powers[] = {1,     5,      25,      125,     625,      3125,      15625,
                                    78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125};
  return (uint64_t)powers[power / 2] * powers[power / 2] * (power % 2 ? 5 : 1);
}

static int sd_is_everyday(const struct sd_format *format) {
  return format == &sd_binary32 || format == &sd_binary64;
}

/* Returns 0 where it leaves the work to sd_shortest. */
static int sd_shortest_quickly(const struct sd_format *format, const struct sd_float *value, int is_gap_halved,
                               struct sd_digits *digits) {
  /* Times 10^tens, neighbouring floats are at least 7 apart, and all that matters fits 64 bits. */
  long tens = value->exponent > 0 ? 2 : -value->exponent * 30103 / 100000 + 2, shift = 2 - value->exponent - tens;
  uint64_t is_odd = value->significand.low & 1, scale = 1, low, high, nearest;
  sd_product quarter_gap, middle, twice_left, unit;
  char room[21];
  const char *text;
  if (!sd_is_everyday(format) || tens > SD_MOST_FIVES || value->exponent + (long)format->precision > 57) return 0;
  quarter_gap = (sd_product)sd_power_of_five(tens) << (shift < 0 ? -shift : 0);
  if (shift < 0) shift = 0;
  middle = quarter_gap * (value->significand.low * 4);
  low = (uint64_t)((middle - quarter_gap * (is_gap_halved ? 1 : 2) + is_odd - 1) >> shift) + 1;
  high = (uint64_t)((middle + quarter_gap * 2 - is_odd) >> shift);
  for (; (low + 9) / 10 <= high / 10; scale *= 10, tens--) {
    low = (low + 9) / 10;
    high /= 10;
  }
  nearest = (uint64_t)(middle >> shift) / scale;
  unit = (sd_product)scale << shift;
  twice_left = (middle - unit * nearest) * 2;
  nearest += twice_left > unit || (twice_left == unit && nearest & 1);
  text = sd_decimal(nearest < low ? low : nearest > high ? high : nearest, room);
  digits->length = (int)(room + 20 - text);
  digits->power = digits->length - 1 - (int)tens;
  memcpy(digits->text, text, (size_t)digits->length);
  return 1;
}

/* Returns 0 where it leaves the work to sd_round. */
static int sd_round_quickly(const struct sd_format *format, const struct sd_number *number, struct sd_float *value) {
  uint64_t whole = 0, fives;
  sd_product exact, half;
  const char *at;
  int shift;
  if (!sd_is_everyday(format) || number->base != 10 || labs(number->tens) > SD_MOST_FIVES) return 0;
  for (at = number->digits; at < number->end; at++) {
    if (whole >= UINT64_MAX / 10) return 0;
    if (*at != '.') whole = whole * 10 + (uint64_t)(*at - '0');
  }
  fives = sd_power_of_five(labs(number->tens));
  value->exponent = number->tens;
  if (number->tens >= 0) exact = (sd_product)whole * fives;
  else {
    /* The quotient has bits to spare, so its last can stand for any remainder. */
    sd_product top = (sd_product)whole << (shift = 62 + (int)sd_word_length(fives) - (int)sd_word_length(whole));
    exact = top / fives;
    exact |= exact * fives != top;
    value->exponent -= shift;
  }
  value->significand.low = (uint64_t)exact;
  value->significand.high = (uint64_t)(exact >> 64);
  if ((shift = (int)sd_bit_length(value->significand) - (int)format->precision) <= 0) return 1;
  half = (sd_product)1 << (shift - 1);
  value->significand = sd_wide_of((uint64_t)((exact + half - 1 + (exact >> shift & 1)) >> shift));
  value->exponent += shift;
  return 1;
}
#else
#define sd_shortest_quickly(format, value, is_gap_halved, digits) 0
#define sd_round_quickly(format, number, value) 0
#endif
