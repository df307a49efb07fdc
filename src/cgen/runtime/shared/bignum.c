/* ---- Natural numbers of any size. Whoever makes them gives them room enough. ---- */

/* The runtime chooses the types sd_limb and sd_carry, which is twice as wide. */
#define SD_LIMB_BITS ((int)sizeof(sd_limb) * 8)
/* The greatest power of ten that a limb holds, and its number of zeros. */
#define SD_LIMB_POWER ((sd_limb)(SD_LIMB_BITS == 8 ? 100 : UINT32_C(1000000000)))
#define SD_LIMB_TENS (SD_LIMB_BITS == 8 ? 2 : 9)

struct sd_big {
  sd_limb *limbs; /* the least first */
  size_t length;  /* the last limb is not 0 */
};

/* Makes `count` zeros in `limbs`, each with `room` of them. */
static void sd_big_make(struct sd_big *numbers, size_t count, sd_limb *limbs, size_t room) {
  for (; count > 0; count--, numbers++, limbs += room) {
    numbers->limbs = limbs;
    numbers->length = 0;
  }
}

static void sd_big_multiply_add(struct sd_big *number, sd_limb factor, sd_limb addend) {
  sd_carry carry = addend;
  size_t i;
  for (i = 0; i < number->length; i++, carry >>= SD_LIMB_BITS) {
    carry += (sd_carry)number->limbs[i] * factor;
    number->limbs[i] = (sd_limb)carry;
  }
  if (carry != 0) number->limbs[number->length++] = (sd_limb)carry;
}

static void sd_big_set(struct sd_big *number, sd_limb value) {
  number->length = 0;
  sd_big_multiply_add(number, 1, value);
}

static void sd_big_trim(struct sd_big *number) {
  while (number->length > 0 && number->limbs[number->length - 1] == 0) number->length--;
}

static sd_limb sd_big_limb(const struct sd_big *number, size_t index) {
  return index < number->length ? number->limbs[index] : 0;
}

static long sd_big_bits(const struct sd_big *number) {
  long bits = number->length == 0 ? 0 : (long)(number->length - 1) * SD_LIMB_BITS;
  sd_limb top;
  for (top = sd_big_limb(number, number->length - 1); top != 0; top >>= 1) bits++;
  return bits;
}

/* Multiplies by 2^twos × 10^tens, where a power below 0 counts as 0. */
static void sd_big_scale(struct sd_big *number, long twos, long tens) {
  size_t shift, i;
  for (; tens >= SD_LIMB_TENS; tens -= SD_LIMB_TENS) sd_big_multiply_add(number, SD_LIMB_POWER, 0);
  for (; tens > 0; tens--) sd_big_multiply_add(number, 10, 0);
  if (twos <= 0 || number->length == 0) return;
  sd_big_multiply_add(number, (sd_limb)((sd_limb)1 << (size_t)twos % SD_LIMB_BITS), 0);
  shift = (size_t)twos / SD_LIMB_BITS;
  for (i = number->length += shift; i-- > 0;) number->limbs[i] = i < shift ? 0 : number->limbs[i - shift];
}

static int sd_big_compare(const struct sd_big *a, const struct sd_big *b) {
  size_t i = a->length;
  if (a->length != b->length) return a->length < b->length ? -1 : 1;
  while (i > 0 && a->limbs[i - 1] == b->limbs[i - 1]) i--;
  return i == 0 ? 0 : a->limbs[i - 1] < b->limbs[i - 1] ? -1 : 1;
}

static void sd_big_add(struct sd_big *sum, const struct sd_big *a, const struct sd_big *b) {
  sd_carry carry = 0;
  size_t i;
  for (i = 0; i < a->length || i < b->length || carry != 0; i++, carry >>= SD_LIMB_BITS) {
    carry += (sd_carry)sd_big_limb(a, i) + sd_big_limb(b, i);
    sum->limbs[i] = (sd_limb)carry;
  }
  sum->length = i;
}

/* Subtracts `b` if it is no greater than `a`, and returns whether it was. */
static int sd_big_take(struct sd_big *a, const struct sd_big *b) {
  sd_carry borrow = 0;
  size_t i;
  if (sd_big_compare(a, b) < 0) return 0;
  for (i = 0; i < a->length; i++) {
    sd_carry difference = (sd_carry)a->limbs[i] - sd_big_limb(b, i) - borrow;
    a->limbs[i] = (sd_limb)difference;
    borrow = difference >> SD_LIMB_BITS & 1;
  }
  sd_big_trim(a);
  return 1;
}

/* Returns the remainder. */
static unsigned sd_big_divide_small(struct sd_big *number, unsigned by) {
  sd_carry left = 0;
  size_t i;
  for (i = number->length; i-- > 0; left %= by) {
    left = left << SD_LIMB_BITS | number->limbs[i];
    number->limbs[i] = (sd_limb)(left / by);
  }
  sd_big_trim(number);
  return (unsigned)left;
}
