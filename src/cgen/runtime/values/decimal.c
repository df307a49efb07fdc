/* ---- Floats to digits and back, by exact arithmetic, since printf and strtod follow the locale. ---- */

/* Past these, a number is too long to be meant, or out of range for every format. */
#define SD_MOST_DIGITS 20000
#define SD_MOST_POWER 5000L

/* A number as it is written: digits × 2^twos × 10^tens. A point among the digits is passed over. */
struct sd_number {
  int is_negative, is_integer;
  unsigned base;
  const char *digits, *end;
  long twos, tens;
};

struct sd_digits {
  char text[40];
  long power; /* of ten, for the first digit */
};

/* 16 for anything that is no digit. */
static unsigned sd_digit(char character) {
  if (character >= '0' && character <= '9') return (unsigned)(character - '0');
  character |= 0x20;
  return character >= 'a' && character <= 'f' ? (unsigned)(character - 'a' + 10) : 16;
}

/* The fewest digits that lie closer to a finite float, not 0, than to any other. */
static int sd_shortest(struct sd_job *job, struct sd_buffer *scratch, const struct sd_format *format,
                       struct sd_float value, struct sd_digits *digits) {
  /* The value is left / unit, and its neighbours are twice `below` and twice `above` away. */
  enum { LEFT, BELOW, ABOVE, UNIT, SUM, COUNT };
  struct sd_big n[COUNT] = {{NULL, 0}};
  /* A tie is read as the even significand, so only that one owns the ends of its interval. */
  int is_even = (value.significand.low & 1) == 0, is_low_enough = 0, is_high_enough = 0, i;
  int is_gap_halved =
      value.exponent > sd_least_exponent(format) && sd_equal(value.significand, sd_bit(format->precision - 1));
  long power = (value.exponent + (long)sd_bit_length(value.significand)) * 30103 / 100000 - 2;
  size_t length = 0;
  SD_TRY(sd_big_make(job, scratch, n, COUNT, labs(value.exponent) + 4 * labs(power) + 192));
  sd_big_set(&n[LEFT], sd_shift_left(value.significand, 2));
  sd_big_set(&n[BELOW], sd_wide_of(is_gap_halved ? 1 : 2));
  sd_big_set(&n[ABOVE], sd_wide_of(2));
  sd_big_set(&n[UNIT], sd_wide_of(4));
  for (i = LEFT; i <= ABOVE; i++) sd_big_scale(&n[i], value.exponent, -power);
  sd_big_scale(&n[UNIT], -value.exponent, power);
  for (; sd_big_compare(&n[LEFT], &n[UNIT]) >= 0; power++) sd_big_scale(&n[UNIT], 0, 1);
  digits->power = power - 1;
  while (!is_low_enough && !is_high_enough) {
    int digit = 0;
    for (i = LEFT; i <= ABOVE; i++) sd_big_scale(&n[i], 0, 1);
    while (sd_big_take(&n[LEFT], &n[UNIT])) digit++;
    sd_big_add(&n[SUM], &n[LEFT], &n[ABOVE]);
    is_low_enough = sd_big_compare(&n[LEFT], &n[BELOW]) < is_even;
    is_high_enough = sd_big_compare(&n[UNIT], &n[SUM]) < is_even;
    sd_big_add(&n[SUM], &n[LEFT], &n[LEFT]);
    if (is_high_enough && (!is_low_enough || sd_big_compare(&n[UNIT], &n[SUM]) < digit % 2)) digit++;
    /* Only a first digit can round up to ten: any later one would have ended the number a digit sooner. */
    digits->power += digit == 10;
    digits->text[length++] = (char)('0' + (digit == 10 ? 1 : digit));
  }
  digits->text[length] = '\0';
  return STRUCTDUMP_OK;
}

static long sd_clamp(long power, long most) {
  return power < -most ? -most : power > most ? most : power;
}

/* Rounds to nearest, ties to even. The result may be too large for the format, or have become 0. */
static int sd_round_number(struct sd_job *job, struct sd_buffer *scratch, const struct sd_format *format,
                           const struct sd_number *number, struct sd_float *value) {
  enum { TOP, BOTTOM, COUNT };
  struct sd_big n[COUNT] = {{NULL, 0}};
  long length = (long)(number->end - number->digits), least = sd_least_exponent(format), shift, power;
  long tens = sd_clamp(number->tens, SD_MOST_POWER + length);
  const char *at;
  value->kind = SD_FINITE;
  value->is_negative = number->is_negative;
  value->significand = sd_wide_of(0);
  SD_TRY(sd_big_make(job, scratch, n, COUNT, 4 * (length + labs(tens)) + 8));
  for (at = number->digits; at < number->end; at++)
    if (*at != '.') sd_big_multiply_add(&n[TOP], number->base, sd_digit(*at));
  sd_big_set(&n[BOTTOM], sd_wide_of(1));
  sd_big_scale(&n[TOP], 0, tens);
  sd_big_scale(&n[BOTTOM], 0, -tens);
  /* Makes the value top / bottom × 2^power, with the fraction at least 1 and below 2. */
  shift = sd_big_bits(&n[TOP]) - sd_big_bits(&n[BOTTOM]);
  sd_big_scale(&n[TOP], -shift, 0);
  sd_big_scale(&n[BOTTOM], shift, 0);
  power = shift + number->twos;
  if (sd_big_compare(&n[TOP], &n[BOTTOM]) < 0) {
    sd_big_multiply_add(&n[TOP], 2, 0);
    power--;
  }
  value->exponent = power - (long)format->precision + 1 < least ? least : power - (long)format->precision + 1;
  if (power < value->exponent - 1) return STRUCTDUMP_OK;
  for (; power >= value->exponent; power--) {
    value->significand = sd_shift_left(value->significand, 1);
    value->significand.low |= (uint64_t)sd_big_take(&n[TOP], &n[BOTTOM]);
    sd_big_multiply_add(&n[TOP], 2, 0);
  }
  if (sd_big_take(&n[TOP], &n[BOTTOM]) && (n[TOP].length > 0 || value->significand.low & 1))
    value->significand = sd_add(value->significand, sd_wide_of(1));
  return STRUCTDUMP_OK;
}
