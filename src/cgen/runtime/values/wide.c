/* ---- Numbers of 128 bits, which hold every integer and the bits of every float. ---- */

typedef struct {
  uint64_t low, high;
} sd_wide;

static sd_wide sd_wide_of(uint64_t low) {
  sd_wide value;
  value.low = low;
  value.high = 0;
  return value;
}

static int sd_is_zero(sd_wide value) {
  return (value.low | value.high) == 0;
}

static int sd_equal(sd_wide a, sd_wide b) {
  return a.low == b.low && a.high == b.high;
}

static sd_wide sd_or(sd_wide a, sd_wide b) {
  a.low |= b.low;
  a.high |= b.high;
  return a;
}

static sd_wide sd_not(sd_wide value) {
  value.low = ~value.low;
  value.high = ~value.high;
  return value;
}

static sd_wide sd_add(sd_wide a, sd_wide b) {
  a.low += b.low;
  a.high += b.high + (a.low < b.low);
  return a;
}

static sd_wide sd_negate(sd_wide value) {
  return sd_add(sd_not(value), sd_wide_of(1));
}

static sd_wide sd_shift_left(sd_wide value, unsigned by) {
  sd_wide result = {0, 0};
  if (by == 0) return value;
  if (by < 64) {
    result.low = value.low << by;
    result.high = value.high << by | value.low >> (64 - by);
  } else if (by < 128) result.high = value.low << (by - 64);
  return result;
}

static sd_wide sd_shift_right(sd_wide value, unsigned by) {
  if (by == 0) return value;
  if (by >= 64) return sd_wide_of(by < 128 ? value.high >> (by - 64) : 0);
  value.low = value.low >> by | value.high << (64 - by);
  value.high >>= by;
  return value;
}

static sd_wide sd_bit(unsigned index) {
  return sd_shift_left(sd_wide_of(1), index);
}

static int sd_has_bit(sd_wide value, unsigned index) {
  return (int)(sd_shift_right(value, index).low & 1);
}

static inline sd_wide sd_low_bits(sd_wide value, unsigned count) {
  if (count < 64) return sd_wide_of(value.low & ((UINT64_C(1) << count) - 1));
  if (count < 128) value.high &= (UINT64_C(1) << (count - 64)) - 1;
  return value;
}

static unsigned sd_word_length(uint64_t word) {
#ifdef __GNUC__
  return word == 0 ? 0 : 64 - (unsigned)__builtin_clzll(word);
#else
  unsigned length = 0, step;
  for (step = 32; step > 0; step /= 2) {
    if (word >> step == 0) continue;
    word >>= step;
    length += step;
  }
  return length + (unsigned)word;
#endif
}

static unsigned sd_bit_length(sd_wide value) {
  return value.high != 0 ? 64 + sd_word_length(value.high) : sd_word_length(value.low);
}

/* Returns the remainder. */
static unsigned sd_divide_small(sd_wide *value, unsigned by) {
  uint64_t upper = (value->high % by) << 32 | value->low >> 32;
  uint64_t lower = (upper % by) << 32 | (value->low & 0xffffffff);
  value->high /= by;
  value->low = (upper / by) << 32 | lower / by;
  return (unsigned)(lower % by);
}

/* value × factor + digit. Returns 0 if that overflows. */
static int sd_multiply_add(sd_wide *value, unsigned factor, unsigned digit) {
  uint64_t lower = (value->low & 0xffffffff) * factor + digit;
  uint64_t upper = (value->low >> 32) * factor + (lower >> 32);
  if (value->high != 0 && value->high > (UINT64_MAX - (upper >> 32)) / factor) return 0;
  value->high = value->high * factor + (upper >> 32);
  value->low = upper << 32 | (lower & 0xffffffff);
  return 1;
}

static inline sd_wide sd_load(const unsigned char *bytes, size_t size, int is_little) {
  sd_wide value = {0, 0};
  size_t i;
  if (size == 1) return sd_wide_of(*bytes);
  if (is_little && size == 4) return sd_wide_of(sd_word_at(bytes));
  if (is_little && size == 8) return sd_wide_of(sd_word_at(bytes) | (uint64_t)sd_word_at(bytes + 4) << 32);
  for (i = 0; i < size; i++) {
    value.high = value.high << 8 | value.low >> 56;
    value.low = value.low << 8 | bytes[is_little ? size - 1 - i : i];
  }
  return value;
}

static inline void sd_store(unsigned char *bytes, size_t size, int is_little, sd_wide value) {
  size_t i;
  if (is_little && (size == 4 || size == 8)) {
    sd_put_word(bytes, (uint32_t)value.low);
    if (size == 8) sd_put_word(bytes + 4, (uint32_t)(value.low >> 32));
    return;
  }
  for (i = 0; i < size; i++) {
    bytes[is_little ? i : size - 1 - i] = (unsigned char)value.low;
    value.low = value.low >> 8 | value.high << 56;
    value.high >>= 8;
  }
}
