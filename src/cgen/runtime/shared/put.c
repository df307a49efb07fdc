/* ---- Pieces of text, as the structdump command writes them. The runtime gives struct sd_output and its puts. ---- */

/* A number is written without an exponent if its first digit is worth between these powers of ten. */
#define SD_LEAST_PLAIN_POWER (-5)
#define SD_MOST_PLAIN_POWER 15

static void sd_put_constant(struct sd_output *out, const char *text) {
  for (; SD_BYTE(text) != '\0'; text++) sd_put_char(out, (char)SD_BYTE(text));
}

static inline char sd_digit_character(unsigned digit) {
  return (char)(digit < 10 ? '0' + digit : 'a' - 10 + digit);
}

/* With zeros in front, up to `least` digits. */
static void sd_put_count(struct sd_output *out, uint32_t count, unsigned base, int least) {
  char room[10];
  int length = 0;
  for (; count != 0 || length < least; count /= base) room[length++] = sd_digit_character((unsigned)(count % base));
  while (length > 0) sd_put_char(out, room[--length]);
}

static void sd_put_escape(struct sd_output *out, uint32_t code, int is_character) {
  int is_unit = !is_character || code < 0x80, has_braces = code > (is_unit ? 0xffu : 0xffffu);
  sd_put_char(out, '\\');
  if (is_character && (code == '\t' || code == '\n' || code == '\r')) {
    sd_put_char(out, code == '\t' ? 't' : code == '\n' ? 'n' : 'r');
    return;
  }
  sd_put_char(out, is_unit ? 'x' : 'u');
  if (has_braces) sd_put_char(out, '{');
  sd_put_count(out, code, 16, is_unit ? 2 : 4);
  if (has_braces) sd_put_char(out, '}');
}

static void sd_put_quoted(struct sd_output *out, const unsigned char *units, size_t size, size_t count, char quote) {
  size_t at, taken, i;
  sd_put_char(out, quote);
  for (at = 0; at < count; at += taken == 0 ? 1 : taken) {
    uint32_t point = sd_unit(units + at * size, size), bytes[4];
    if (point >= ' ' && point <= '~') {
      if (point == (uint32_t)quote || point == '\\') sd_put_char(out, '\\');
      sd_put_char(out, (char)point);
      taken = 1;
    } else if ((taken = sd_character_at(units + at * size, size, count - at, &point)) == 0)
      sd_put_escape(out, sd_unit(units + at * size, size), 0);
    else if (sd_is_unprintable(point)) sd_put_escape(out, point, 1);
    else for (i = 0; i < sd_units_of(point, 1, bytes); i++) sd_put_char(out, (char)bytes[i]);
  }
  sd_put_char(out, quote);
}

static void sd_put_with_point(struct sd_output *out, const struct sd_digits *digits) {
  int power = digits->power, i;
  if (power < SD_LEAST_PLAIN_POWER || power > SD_MOST_PLAIN_POWER) {
    for (i = 0; i < digits->length; i++) {
      if (i == 1) sd_put_char(out, '.');
      sd_put_char(out, digits->text[i]);
    }
    sd_put_char(out, 'e');
    if (power < 0) sd_put_char(out, '-');
    sd_put_count(out, (uint32_t)(power < 0 ? -power : power), 10, 1);
    return;
  }
  if (power >= 0 && power + 1 < digits->length) {
    sd_put_bytes(out, digits->text, (size_t)power + 1);
    sd_put_char(out, '.');
    sd_put_bytes(out, digits->text + power + 1, (size_t)(digits->length - power - 1));
    return;
  }
  for (i = power < 0 ? power : 0; i < digits->length || i <= power + 1; i++) {
    sd_put_char(out, i >= 0 && i < digits->length ? digits->text[i] : '0');
    if (i == power) sd_put_char(out, '.');
  }
}

static void sd_put_date_part(struct sd_output *out, uint32_t part, int digits, char after) {
  sd_put_count(out, part, 10, digits);
  sd_put_char(out, after);
}

/* Puts `lead` and the date, for a time in the years 1 to 9999. gmtime is neither reentrant nor sure to reach so far. */
static void sd_put_date(struct sd_output *out, const char *lead, int64_t time) {
  const int64_t first = -INT64_C(62135596800), last = INT64_C(253402300799);
  uint32_t second, day;
  unsigned year, month;
  if (time < first || time > last) return;
  /* A day is 128 × 675 seconds, and so no division needs 64 bits. */
  second = (uint32_t)((uint64_t)(time - first) >> 7);
  day = second / 675;
  second = second % 675 * 128 + (uint32_t)((time - first) & 127);
  /* The calendar repeats every 400 years, which are 146097 days. */
  year = (unsigned)(day / 146097) * 400 + 1;
  for (day %= 146097, month = 1;; year += month == 12, month = month % 12 + 1) {
    unsigned length = month != 2 ? 30 + (month + month / 8) % 2 : 28u + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    if (day < length) break;
    day -= length;
  }
  sd_put_constant(out, lead);
  sd_put_date_part(out, year, 4, '-');
  sd_put_date_part(out, month, 2, '-');
  sd_put_date_part(out, day + 1, 2, 'T');
  sd_put_date_part(out, second / 3600, 2, ':');
  sd_put_date_part(out, second / 60 % 60, 2, ':');
  sd_put_date_part(out, second % 60, 2, 'Z');
}
