/* ---- The digits of a float of any format, and the float of any digits, with room from the heap. ---- */

/* Past these, a number is too long to be meant, or out of range for every format. */
#define SD_MOST_DIGITS 20000
#define SD_MOST_POWER 5000L

/* Makes `count` zeros in `scratch`, each with room for `bits` bits. */
static int sd_make_numbers(struct sd_job *job, struct sd_buffer *scratch, struct sd_big *numbers, size_t count, long bits) {
  size_t room = (size_t)(bits / SD_LIMB_BITS + 2);
  sd_limb *limbs = sd_refill(job, scratch, (uint64_t)count * room * sizeof *limbs);
  if (limbs == NULL) return job->status;
  sd_big_make(numbers, count, limbs, room);
  return STRUCTDUMP_OK;
}

static void sd_big_of_wide(struct sd_big *number, sd_wide value) {
  for (number->length = 0; !sd_is_zero(value); value = sd_shift_right(value, SD_LIMB_BITS))
    number->limbs[number->length++] = (sd_limb)value.low;
}

static sd_wide sd_wide_of_big(const struct sd_big *number) {
  sd_wide value;
  value.low = sd_big_limb(number, 0) | (uint64_t)sd_big_limb(number, 1) << SD_LIMB_BITS;
  value.high = sd_big_limb(number, 2) | (uint64_t)sd_big_limb(number, 3) << SD_LIMB_BITS;
  return value;
}

/* The value is finite, and not 0. */
static int sd_digits_of(struct sd_job *job, struct sd_buffer *scratch, const struct sd_format *format,
                        const struct sd_float *value, struct sd_digits *digits) {
  struct sd_big n[SD_SHORTEST_NUMBERS];
  int is_gap_halved = value->exponent > sd_least_exponent(format) && sd_equal(value->significand, sd_bit(format->precision - 1));
  if (sd_shortest_quickly(format, value, is_gap_halved, digits)) return STRUCTDUMP_OK;
  SD_TRY(sd_make_numbers(job, scratch, n, SD_SHORTEST_NUMBERS, labs(value->exponent) + 192));
  sd_big_of_wide(&n[SD_LEFT], value->significand);
  sd_shortest(n, value->exponent, is_gap_halved, digits);
  return STRUCTDUMP_OK;
}

/* The result may be too large for the format, or have become 0. */
static int sd_float_of(struct sd_job *job, struct sd_buffer *scratch, const struct sd_format *format,
                       struct sd_number *number, struct sd_float *value) {
  struct sd_big n[SD_ROUNDING_NUMBERS];
  value->kind = SD_FINITE;
  value->is_negative = number->is_negative;
  if (sd_round_quickly(format, number, value)) return STRUCTDUMP_OK;
  sd_limit_power(number, SD_MOST_POWER);
  SD_TRY(sd_make_numbers(job, scratch, n, SD_ROUNDING_NUMBERS, 4 * ((long)(number->end - number->digits) + labs(number->tens)) + 128));
  value->exponent = sd_round(n, number, (int)format->precision, sd_least_exponent(format));
  value->significand = sd_wide_of_big(&n[SD_ROUNDED]);
  return STRUCTDUMP_OK;
}
