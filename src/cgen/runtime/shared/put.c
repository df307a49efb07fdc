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

/* How many elements of an array go on one line. */
#define SD_LIST_ROW 8
#define SD_BYTES_ROW 16
#define SD_CHARS_ROW 4096

static void sd_put_hex_bytes(struct sd_output *out, const unsigned char *bytes, size_t count) {
  sd_put_constant(out, SD_TEXT("x\""));
  while (count-- > 0) {
    sd_put_char(out, sd_digit_character(*bytes >> 4));
    sd_put_char(out, sd_digit_character(*bytes++ & 15));
    if (count > 0) sd_put_char(out, ' ');
  }
  sd_put_char(out, '"');
}

/* What comes between a path and `count` elements from `first`, of an array that has `length`. */
static void sd_put_range(struct sd_output *out, size_t first, size_t count, size_t length) {
  if (count < length) {
    sd_put_char(out, '[');
    sd_put_count(out, (uint32_t)first, 10, 1);
    sd_put_constant(out, SD_TEXT(".."));
    sd_put_count(out, (uint32_t)(first + count - 1), 10, 1);
    sd_put_char(out, ']');
  }
  sd_put_constant(out, SD_TEXT(" = "));
}
