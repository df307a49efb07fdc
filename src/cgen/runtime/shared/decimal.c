/* ---- Floats to digits and back, by exact arithmetic, since printf and strtod follow the locale. ---- */

/* A number as it is written: digits × 2^twos × 10^tens. A point among the digits is passed over. */
struct sd_number {
  int is_negative, is_integer;
  unsigned base;
  const char *digits, *end;
  long twos, tens;
};

struct sd_digits {
  char text[40];
  int length;
  int power; /* of ten, for the first digit */
};

/* While digits are taken off a float, it is left / unit, and its neighbours are twice `below` and twice `above` away. */
enum { SD_LEFT, SD_BELOW, SD_ABOVE, SD_UNIT, SD_SUM, SD_SHORTEST_NUMBERS };

/*
 * The fewest digits that lie closer to n[SD_LEFT] × 2^exponent, which is not 0, than to any other float.
 * Each number needs room for 24 bits more than the significand and the exponent's magnitude together.
 */
static void sd_shortest(struct sd_big *n, long exponent, int is_gap_halved, struct sd_digits *digits) {
  /* A tie is read as the even significand, so only that one owns the ends of its interval. */
  int is_even = (n[SD_LEFT].limbs[0] & 1) == 0, is_low_enough = 0, is_high_enough = 0, i;
  long power = (exponent + sd_big_bits(&n[SD_LEFT])) * 30103 / 100000 - 2;
  sd_big_scale(&n[SD_LEFT], 2, 0);
  sd_big_set(&n[SD_BELOW], is_gap_halved ? 1 : 2);
  sd_big_set(&n[SD_ABOVE], 2);
  sd_big_set(&n[SD_UNIT], 4);
  for (i = SD_LEFT; i <= SD_ABOVE; i++) sd_big_scale(&n[i], exponent, -power);
  sd_big_scale(&n[SD_UNIT], -exponent, power);
  for (; sd_big_compare(&n[SD_LEFT], &n[SD_UNIT]) >= 0; power++) sd_big_multiply_add(&n[SD_UNIT], 10, 0);
  digits->power = (int)power - 1;
  for (digits->length = 0; !is_low_enough && !is_high_enough;) {
    int digit = 0;
    for (i = SD_LEFT; i <= SD_ABOVE; i++) sd_big_multiply_add(&n[i], 10, 0);
    while (sd_big_take(&n[SD_LEFT], &n[SD_UNIT])) digit++;
    sd_big_add(&n[SD_SUM], &n[SD_LEFT], &n[SD_ABOVE]);
    is_low_enough = sd_big_compare(&n[SD_LEFT], &n[SD_BELOW]) < is_even;
    is_high_enough = sd_big_compare(&n[SD_UNIT], &n[SD_SUM]) < is_even;
    sd_big_add(&n[SD_SUM], &n[SD_LEFT], &n[SD_LEFT]);
    if (is_high_enough && (!is_low_enough || sd_big_compare(&n[SD_UNIT], &n[SD_SUM]) < digit % 2)) digit++;
    /* Only a first digit can round up to ten: any later one would have ended the number a digit sooner. */
    digits->power += digit == 10;
    digits->text[digits->length++] = (char)('0' + (digit == 10 ? 1 : digit));
  }
}

static void sd_big_of_digits(struct sd_big *big, const struct sd_number *number) {
  const char *at;
  for (big->length = 0, at = number->digits; at < number->end; at++)
    if (*at != '.') sd_big_multiply_add(big, (sd_limb)number->base, (sd_limb)sd_digit(*at));
}

/* Past 10^most and 10^-most a number is out of range whatever its digits, so its power need not be any further out. */
static void sd_limit_power(struct sd_number *number, long most) {
  long least = -most - (long)(number->end - number->digits);
  number->tens = number->tens > most ? most : number->tens < least ? least : number->tens;
}

enum { SD_TOP, SD_BOTTOM, SD_ROUNDED, SD_ROUNDING_NUMBERS };

/*
 * Rounds to n[SD_ROUNDED] × 2^exponent, and returns that exponent, which is `least` or more. Ties go to even.
 * The result may have become 0, or 2^precision. Each number needs room for the digits and their power of ten.
 */
static long sd_round(struct sd_big *n, const struct sd_number *number, int precision, long least) {
  long shift, power, exponent;
  sd_big_of_digits(&n[SD_TOP], number);
  sd_big_set(&n[SD_BOTTOM], 1);
  sd_big_scale(&n[SD_TOP], 0, number->tens);
  sd_big_scale(&n[SD_BOTTOM], 0, -number->tens);
  /* Makes the value top / bottom × 2^power, with the fraction at least 1 and below 2. */
  shift = sd_big_bits(&n[SD_TOP]) - sd_big_bits(&n[SD_BOTTOM]);
  sd_big_scale(&n[SD_TOP], -shift, 0);
  sd_big_scale(&n[SD_BOTTOM], shift, 0);
  power = shift + number->twos;
  if (sd_big_compare(&n[SD_TOP], &n[SD_BOTTOM]) < 0) {
    sd_big_multiply_add(&n[SD_TOP], 2, 0);
    power--;
  }
  exponent = power - precision + 1 < least ? least : power - precision + 1;
  if (power < exponent - 1) return exponent;
  for (; power >= exponent; power--) {
    sd_big_multiply_add(&n[SD_ROUNDED], 2, (sd_limb)sd_big_take(&n[SD_TOP], &n[SD_BOTTOM]));
    sd_big_multiply_add(&n[SD_TOP], 2, 0);
  }
  if (sd_big_take(&n[SD_TOP], &n[SD_BOTTOM]) && (n[SD_TOP].length > 0 || sd_big_limb(&n[SD_ROUNDED], 0) & 1))
    sd_big_multiply_add(&n[SD_ROUNDED], 1, 1);
  return exponent;
}

static int sd_is_zero_number(const struct sd_number *number) {
  const char *at = number->digits;
  while (at < number->end && (*at == '0' || *at == '.')) at++;
  return at == number->end;
}
