/* ---- Integers as SD_VALUE_SIZE bytes, the least first, in two's complement. A small processor works well on those. ---- */

static inline int sd_is_below_zero(const unsigned char *bytes) {
  return bytes[SD_VALUE_SIZE - 1] >> 7;
}

/* Cuts the number to `width` bits. Returns whether it is still the same. */
static int sd_narrow(unsigned char *bytes, unsigned char width, unsigned char is_signed) {
  unsigned char last = (unsigned char)(width - 1), mask = (unsigned char)(0xff << (width & 7)), changes = 0, i;
  unsigned char fill = is_signed && bytes[last >> 3] >> (last & 7) & 1 ? 0xff : 0;
  for (i = width >> 3; i < SD_VALUE_SIZE; i++, mask = 0xff) {
    unsigned char change = (bytes[i] ^ fill) & mask;
    bytes[i] ^= change;
    changes |= change;
  }
  return changes == 0;
}

static void sd_set_bytes(unsigned char *bytes, const unsigned char *from) {
  unsigned i;
  for (i = 0; i < SD_VALUE_SIZE; i++) bytes[i] = from == NULL ? 0 : from[i];
}

/* Null stands for 0. */
static int sd_same_bytes(const unsigned char *a, const unsigned char *b) {
  unsigned i;
  for (i = 0; i < SD_VALUE_SIZE; i++)
    if (a[i] != (b == NULL ? 0 : b[i])) return 0;
  return 1;
}

static void sd_negate_bytes(unsigned char *bytes) {
  unsigned carry = 1, i;
  for (i = 0; i < SD_VALUE_SIZE; i++, carry >>= 8) bytes[i] = (unsigned char)(carry += bytes[i] ^ 0xffu);
}

static uint64_t sd_low_word(const unsigned char *bytes) {
  return sd_word_at(bytes) | (uint64_t)sd_word_at(bytes + 4) << 32;
}

/* A number in a table is a byte with its size, then that many bytes. Returns what follows it. */
static const unsigned char *sd_read_constant(const unsigned char *table, unsigned char *bytes) {
  unsigned size = SD_BYTE(table++), i;
  for (i = 0; i < SD_VALUE_SIZE; i++) bytes[i] = i < size ? SD_BYTE(table++) : i > 0 && bytes[i - 1] >> 7 ? 0xff : 0;
  return table;
}

/* How many units come before the first NUL, or `most` if there is none. */
static size_t sd_string_length(const unsigned char *bytes, size_t unit, size_t most) {
  size_t length = 0, i = 0;
  while (length < most && i < unit)
    if (bytes[length * unit + i++] != 0) length++, i = 0;
  return length;
}

/* How many bytes the first `count` of some strings take, with their NULs. An empty one ends them. */
static size_t sd_strings_length(const unsigned char *bytes, size_t room, size_t *count) {
  size_t length = 0, most = *count;
  for (*count = 0; *count < most && length < room && bytes[length] != 0; ++*count) length += sd_string_length(bytes + length, 1, room - length) + 1;
  return length < room ? length : room;
}
