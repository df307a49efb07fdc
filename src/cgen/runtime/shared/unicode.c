/* ---- Characters as code units. Units of 1, 2 and 4 bytes hold UTF-8, UTF-16 and UTF-32. ---- */

static int sd_is_character(uint32_t point) {
  return point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
}

/* Control, direction, private and space-like characters: all that could hide or disguise text. */
static int sd_is_unprintable(uint32_t point) {
  static const uint32_t ranges[][2] STRUCTDUMP_FLASH = {
      {0x0, 0x1f},        {0x7f, 0xa0},       {0xad, 0xad},       {0x600, 0x605},     {0x61c, 0x61c},
      {0x6dd, 0x6dd},     {0x70f, 0x70f},     {0x890, 0x891},     {0x8e2, 0x8e2},     {0x1680, 0x1680},
      {0x180e, 0x180e},   {0x2000, 0x200f},   {0x2028, 0x202f},   {0x205f, 0x2064},   {0x2066, 0x206f},
      {0x3000, 0x3000},   {0xd800, 0xf8ff},   {0xfdd0, 0xfdef},   {0xfeff, 0xfeff},   {0xfff9, 0xfffb},
      {0x110bd, 0x110bd}, {0x110cd, 0x110cd}, {0x13430, 0x1343f}, {0x1bca0, 0x1bca3}, {0x1d173, 0x1d17a},
      {0xe0001, 0xe0001}, {0xe0020, 0xe007f}, {0xf0000, 0x10ffff}};
  size_t i;
  for (i = 0; i < sizeof ranges / sizeof *ranges && point >= SD_WORD(&ranges[i][0]); i++)
    if (point <= SD_WORD(&ranges[i][1])) return 1;
  return (point & 0xfffe) == 0xfffe;
}

static uint32_t sd_unit(const unsigned char *units, size_t size) {
  return size == 4 ? sd_word_at(units) : units[0] | (size == 2 ? (uint32_t)units[1] << 8 : 0);
}

static size_t sd_utf8_length(uint32_t point) {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/* Reads the first character of `count` little-endian units. Returns how many it takes, or 0 if they are not one. */
static size_t sd_character_at(const unsigned char *units, size_t size, size_t count, uint32_t *point) {
  uint32_t first = *point = sd_unit(units, size);
  size_t length, i;
  if (size == 2 && count > 1 && first >> 10 == 0x36 && sd_unit(units + 2, 2) >> 10 == 0x37) {
    *point = 0x10000 + ((first & 0x3ff) << 10) + (sd_unit(units + 2, 2) & 0x3ff);
    return 2;
  }
  if (size > 1 || first < 0x80) return (size_t)sd_is_character(first);
  length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (first < 0xc0 || first >= 0xf8 || length > count) return 0;
  *point = first & (0x7fu >> length);
  for (i = 1; i < length; i++) {
    if (units[i] >> 6 != 2) return 0;
    *point = *point << 6 | (units[i] & 0x3fu);
  }
  return sd_utf8_length(*point) == length && sd_is_character(*point) ? length : 0;
}

/* Returns how many units of `size` bytes the character takes. */
static size_t sd_units_of(uint32_t point, size_t size, uint32_t units[4]) {
  size_t length = sd_utf8_length(point), i;
  units[0] = point;
  if (size == 2 && point >= 0x10000) {
    units[0] = 0xd800 + ((point - 0x10000) >> 10);
    units[1] = 0xdc00 + (point & 0x3ff);
    return 2;
  }
  if (size > 1 || point < 0x80) return 1;
  for (i = length - 1; i > 0; i--, point >>= 6) units[i] = 0x80 | (point & 0x3f);
  units[0] = (0xff00u >> length & 0xff) | point;
  return length;
}
