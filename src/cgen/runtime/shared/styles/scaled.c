/* ---- A number that is shown as (stored × step + start) / denominator, in exact arithmetic. ---- */

/* The table has these three, each as a byte that is 1 if it is negative, then its size, then its magnitude, greatest first. */
enum { SD_STEP, SD_START, SD_DENOMINATOR };

/* The generator keeps each of those under 100 bits, and with these limits, no number needs more than 512. */
#define SD_SCALED_LIMBS (512 / SD_LIMB_BITS + 1)
#define SD_MOST_SCALED_DIGITS 48
#define SD_MOST_SCALED_POWER 70
#define SD_MOST_PLACES 100

/* Returns whether the constant is negative. A null `number` stands for 1. */
static int sd_times_constant(struct sd_big *product, const struct sd_big *number, const unsigned char *table, int which) {
  unsigned i;
  for (; which > 0; which--) table += 2 + SD_BYTE(table + 1);
  for (product->length = 0, i = 0; i < SD_BYTE(table + 1) * 8u; i++) {
    int bit = SD_BYTE(table + 2 + i / 8) >> (7 - i % 8) & 1;
    sd_big_multiply_add(product, 2, (sd_limb)(number == NULL && bit));
    if (number != NULL && bit) sd_big_add(product, product, number);
  }
  return SD_BYTE(table);
}

/* Returns whether the sum is negative. It uses `addend` up. */
static int sd_add_signed(struct sd_big *sum, int is_negative, struct sd_big *addend, int is_addend_negative) {
  if (is_negative == is_addend_negative) sd_big_add(sum, sum, addend);
  else if (!sd_big_take(sum, addend)) {
    sd_big_take(addend, sum);
    sum->length = 0;
    sd_big_add(sum, sum, addend);
    return is_addend_negative;
  }
  return is_negative;
}

/* Leaves the remainder in `left`. */
static void sd_big_divide(struct sd_big *quotient, struct sd_big *left, struct sd_big *by) {
  long shift = sd_big_bits(left) - sd_big_bits(by);
  sd_big_scale(by, shift, 0);
  for (quotient->length = 0; shift >= 0; shift--) {
    sd_big_multiply_add(quotient, 2, (sd_limb)sd_big_take(left, by));
    if (shift > 0) sd_big_divide_small(by, 2);
  }
}

/* One more place of left / unit. */
static unsigned sd_next_place(struct sd_big *left, const struct sd_big *unit) {
  unsigned digit = 0;
  for (sd_big_multiply_add(left, 10, 0); sd_big_take(left, unit);) digit++;
  return digit;
}

static void sd_put_places(struct sd_output *out, struct sd_big *digits, int places) {
  char text[SD_SCALED_LIMBS * SD_LIMB_BITS / 3];
  int length = sd_spell_backwards(digits, 10, places + 1, text, sizeof text);
  while (length-- > 0) {
    sd_put_char(out, text[length]);
    if (length == places) sd_put_char(out, '.');
  }
}

/* Exactly where the decimal ends, else in the fewest places that read back. */
static void sd_show_scaled(struct sd_output *out, struct sd_value *value) {
  enum { LEFT, UNIT, DIGITS, STEP, MISS, COUNT };
  sd_limb limbs[COUNT * SD_SCALED_LIMBS];
  struct sd_big n[COUNT];
  int is_falling, is_negative, ends, places, rounds_up = 0, is_stored_negative;
  sd_big_make(n, COUNT, limbs, SD_SCALED_LIMBS);
  is_stored_negative = sd_big_of_bytes(&n[MISS], value->bytes);
  is_falling = sd_times_constant(&n[LEFT], &n[MISS], value->table, SD_STEP);
  is_negative = sd_times_constant(&n[MISS], NULL, value->table, SD_START);
  is_negative = sd_add_signed(&n[LEFT], is_falling != is_stored_negative, &n[MISS], is_negative);
  sd_times_constant(&n[UNIT], NULL, value->table, SD_DENOMINATOR);
  sd_times_constant(&n[STEP], NULL, value->table, SD_STEP);
  sd_big_divide(&n[DIGITS], &n[LEFT], &n[UNIT]);
  n[MISS].length = 0;
  sd_big_add(&n[MISS], &n[MISS], &n[LEFT]);
  for (places = 0; places < SD_MOST_PLACES && n[MISS].length > 0; places++) sd_next_place(&n[MISS], &n[UNIT]);
  ends = n[MISS].length == 0;
  for (places = 1;; places++) {
    int order, is_toward_zero;
    sd_big_multiply_add(&n[DIGITS], 10, (sd_limb)sd_next_place(&n[LEFT], &n[UNIT]));
    if (n[LEFT].length == 0) break;
    if (ends) continue;
    /* It reads back if it misses by less than half a step, or by just that toward 0, since halves go away from 0. */
    sd_big_multiply_add(&n[STEP], 10, 0);
    sd_big_add(&n[MISS], &n[LEFT], &n[LEFT]);
    if ((rounds_up = sd_big_compare(&n[MISS], &n[UNIT]) > 0) != 0) {
      sd_big_add(&n[MISS], &n[UNIT], &n[UNIT]);
      sd_big_take(&n[MISS], &n[LEFT]);
      sd_big_take(&n[MISS], &n[LEFT]);
    }
    is_toward_zero = !sd_same_bytes(value->bytes, NULL) && (rounds_up ^ is_negative ^ is_falling) == is_stored_negative;
    if ((order = sd_big_compare(&n[MISS], &n[STEP])) < 0 || (order == 0 && is_toward_zero)) break;
  }
  sd_big_multiply_add(&n[DIGITS], 1, (sd_limb)rounds_up);
  if (is_negative && n[DIGITS].length > 0) sd_put_char(out, '-');
  sd_put_places(out, &n[DIGITS], places);
}

/* A value between two steps takes the nearest. */
static int sd_read_scaled(struct sd_scanner *in, struct sd_value *value) {
  enum { TOP, BOTTOM, UNIT, SPARE, COUNT };
  sd_limb limbs[COUNT * SD_SCALED_LIMBS];
  struct sd_big n[COUNT];
  struct sd_number number;
  int is_negative;
  if (!sd_is_at_decimal(in)) return sd_read_integer(in, value);
  SD_TRY(sd_take_number(in, &number));
  if (number.end - number.digits > SD_MOST_SCALED_DIGITS) return sd_too_many_digits(in);
  sd_limit_power(&number, SD_MOST_SCALED_POWER);
  sd_big_make(n, COUNT, limbs, SD_SCALED_LIMBS);
  sd_big_of_digits(&n[SPARE], &number);
  sd_big_scale(&n[SPARE], 0, number.tens);
  sd_big_set(&n[UNIT], 1);
  sd_big_scale(&n[UNIT], 0, -number.tens);
  sd_times_constant(&n[TOP], &n[SPARE], value->table, SD_DENOMINATOR);
  is_negative = !sd_times_constant(&n[SPARE], &n[UNIT], value->table, SD_START);
  is_negative = sd_add_signed(&n[TOP], number.is_negative, &n[SPARE], is_negative);
  is_negative ^= sd_times_constant(&n[BOTTOM], &n[UNIT], value->table, SD_STEP);
  sd_big_divide(&n[SPARE], &n[TOP], &n[BOTTOM]);
  sd_big_multiply_add(&n[TOP], 2, 0);
  sd_big_multiply_add(&n[SPARE], 1, sd_big_compare(&n[TOP], &n[BOTTOM]) >= 0);
  value->is_pattern = 0;
  return sd_bytes_of_big(value->bytes, &n[SPARE], is_negative) ? sd_check_value(in, value) : sd_out_of_range(in);
}
