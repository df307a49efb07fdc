/* ---- Natural numbers of any size. Whoever makes them gives them room enough. ---- */

struct sd_big {
  uint32_t *limbs; /* the least first */
  size_t length;   /* the last limb is not 0 */
};

/* Makes `count` zeros in `scratch`, each with room for `bits` bits. */
static int sd_big_make(struct sd_job *job, struct sd_buffer *scratch, struct sd_big *numbers, size_t count, long bits) {
  size_t room = (size_t)(bits / 32 + 2), i;
  uint32_t *limbs = sd_refill(job, scratch, (uint64_t)count * room * sizeof *limbs);
  if (limbs == NULL) return job->status;
  for (i = 0; i < count; i++) {
    numbers[i].limbs = limbs + i * room;
    numbers[i].length = 0;
  }
  return STRUCTDUMP_OK;
}

static void sd_big_set(struct sd_big *number, sd_wide value) {
  for (number->length = 0; !sd_is_zero(value); value = sd_shift_right(value, 32))
    number->limbs[number->length++] = (uint32_t)value.low;
}

static long sd_big_bits(const struct sd_big *number) {
  size_t length = number->length;
  return length == 0 ? 0 : (long)(length - 1) * 32 + (long)sd_word_length(number->limbs[length - 1]);
}

static void sd_big_multiply_add(struct sd_big *number, uint32_t factor, uint32_t addend) {
  uint64_t carry = addend;
  size_t i;
  for (i = 0; i < number->length; i++, carry >>= 32) {
    carry += (uint64_t)number->limbs[i] * factor;
    number->limbs[i] = (uint32_t)carry;
  }
  if (carry != 0) number->limbs[number->length++] = (uint32_t)carry;
}

/* Multiplies by 2^twos × 10^tens, where a power below 0 counts as 0. */
static void sd_big_scale(struct sd_big *number, long twos, long tens) {
  for (; tens >= 9; tens -= 9) sd_big_multiply_add(number, UINT32_C(1000000000), 0);
  for (; tens > 0; tens--) sd_big_multiply_add(number, 10, 0);
  if (twos <= 0 || number->length == 0) return;
  sd_big_multiply_add(number, UINT32_C(1) << twos % 32, 0);
  memmove(number->limbs + twos / 32, number->limbs, number->length * sizeof *number->limbs);
  memset(number->limbs, 0, (size_t)(twos / 32) * sizeof *number->limbs);
  number->length += (size_t)(twos / 32);
}

static int sd_big_compare(const struct sd_big *a, const struct sd_big *b) {
  size_t i = a->length;
  if (a->length != b->length) return a->length < b->length ? -1 : 1;
  while (i > 0 && a->limbs[i - 1] == b->limbs[i - 1]) i--;
  return i == 0 ? 0 : a->limbs[i - 1] < b->limbs[i - 1] ? -1 : 1;
}

static uint64_t sd_big_limb(const struct sd_big *number, size_t index) {
  return index < number->length ? number->limbs[index] : 0;
}

static void sd_big_add(struct sd_big *sum, const struct sd_big *a, const struct sd_big *b) {
  uint64_t carry = 0;
  size_t i;
  for (i = 0; i < a->length || i < b->length || carry != 0; i++, carry >>= 32) {
    carry += sd_big_limb(a, i) + sd_big_limb(b, i);
    sum->limbs[i] = (uint32_t)carry;
  }
  sum->length = i;
}

/* Subtracts `b` if it is no greater than `a`, and returns whether it was. */
static int sd_big_take(struct sd_big *a, const struct sd_big *b) {
  uint64_t borrow = 0;
  size_t i;
  if (sd_big_compare(a, b) < 0) return 0;
  for (i = 0; i < a->length; i++) {
    uint64_t difference = a->limbs[i] - sd_big_limb(b, i) - borrow;
    a->limbs[i] = (uint32_t)difference;
    borrow = difference >> 63;
  }
  while (a->length > 0 && a->limbs[a->length - 1] == 0) a->length--;
  return 1;
}
