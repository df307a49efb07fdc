/*
 * ---- The words and numbers of a line. ctype.h follows the locale, so it is not used. ----
 * The runtime gives struct sd_scanner, with its place `at`, and the ways to fail. Text to look for is in flash.
 */

static inline void sd_skip_spaces(struct sd_scanner *in) {
  while (*in->at == ' ' || *in->at == '\t') in->at++;
}

static inline int sd_take_char(struct sd_scanner *in, char character) {
  if (*in->at != character) return 0;
  in->at++;
  return 1;
}

/* Takes the character if it comes next after any spaces, and the spaces on both sides of it. */
static inline int sd_take_mark(struct sd_scanner *in, char mark) {
  const char *at = in->at;
  while (*at == ' ' || *at == '\t') at++;
  if (*at != mark) return 0;
  in->at = at + 1;
  sd_skip_spaces(in);
  return 1;
}

static inline char sd_lower(char character) {
  return character >= 'A' && character <= 'Z' ? (char)(character + ('a' - 'A')) : character;
}

static inline int sd_is_name_character(char character) {
  return (unsigned)((character | 0x20) - 'a') < 26 || (unsigned)(character - '0') < 10 || character == '_' || character == '$' ||
         character & 0x80;
}

/* Takes a whole word, in any letter case. */
static int sd_take_word(struct sd_scanner *in, const char *word) {
  const char *at = in->at;
  for (; SD_BYTE(word) != '\0'; word++)
    if (sd_lower(*at++) != (char)SD_BYTE(word)) return 0;
  if (sd_is_name_character(*at)) return 0;
  in->at = at;
  return 1;
}

static int sd_take_sign(struct sd_scanner *in) {
  return (*in->at == '-' || *in->at == '+') && *in->at++ == '-';
}

static int sd_is_at_number(const struct sd_scanner *in) {
  const char *at = in->at + (*in->at == '-' || *in->at == '+');
  return sd_digit(at[*at == '.']) < 10;
}

static int sd_is_at_decimal(const struct sd_scanner *in) {
  const char *at = in->at + (*in->at == '-' || *in->at == '+');
  return sd_is_at_number(in) && (*at != '0' || (sd_lower(at[1]) != 'x' && sd_lower(at[1]) != 'o' && sd_lower(at[1]) != 'b'));
}

static long sd_skip_digits(struct sd_scanner *in, unsigned base) {
  const char *start = in->at, *at = start;
  while (base == 16 ? sd_digit(*at) < 16 : (unsigned)(*at - '0') < base) at++;
  in->at = at;
  return (long)(at - start);
}

/* Takes the exponent of a float, if `letter` and digits come next. */
static int sd_take_exponent(struct sd_scanner *in, char letter, long *power) {
  int is_negative;
  *power = 0;
  if (sd_lower(*in->at) != letter || sd_digit(in->at[1 + (in->at[1] == '-' || in->at[1] == '+')]) >= 10) return 0;
  in->at++;
  is_negative = sd_take_sign(in);
  for (; sd_digit(*in->at) < 10; in->at++)
    if (*power < 1000000) *power = *power * 10 + (long)sd_digit(*in->at);
  if (is_negative) *power = -*power;
  return 1;
}

static int sd_take_number(struct sd_scanner *in, struct sd_number *number) {
  long fraction = 0, power = 0, count;
  int has_point, has_exponent, suffix;
  char prefix;
  number->is_negative = sd_take_sign(in);
  prefix = *in->at == '0' ? sd_lower(in->at[1]) : '\0';
  number->base = prefix == 'x' ? 16 : prefix == 'o' ? 8 : prefix == 'b' ? 2 : 10;
  number->digits = in->at += number->base == 10 ? 0 : 2;
  count = sd_skip_digits(in, number->base);
  has_point = number->base >= 10 && in->at[0] == '.' && in->at[1] != '.';
  in->at += has_point;
  if (has_point) fraction = sd_skip_digits(in, number->base);
  number->end = in->at;
  has_exponent = number->base >= 10 && sd_take_exponent(in, number->base == 10 ? 'e' : 'p', &power);
  number->is_integer = !has_point && !has_exponent;
  number->tens = number->base == 10 ? power - fraction : 0;
  number->twos = number->base == 16 ? power - 4 * fraction : 0;
  for (suffix = number->is_integer ? 3 : 1; suffix > 0 && *in->at >= 'A'; suffix--)
    in->at += sd_lower(*in->at) == 'l' || sd_lower(*in->at) == (number->is_integer ? 'u' : 'f');
  if ((count == 0 && (fraction == 0 || number->base != 10)) || sd_is_name_character(*in->at) || (number->base == 16 && has_point && !has_exponent))
    return sd_unreadable(in, "expected a number");
  if (count + fraction > SD_MOST_DIGITS) return sd_too_many_digits(in);
  if (number->is_integer && number->base == 10 && count > 1 && *number->digits == '0')
    return sd_unreadable(in, "a leading zero is ambiguous: drop it, or write 0o for octal");
  return STRUCTDUMP_OK;
}

/* Takes from `least` to `most` hex digits. */
static int sd_take_hex(struct sd_scanner *in, int least, int most, uint32_t *code) {
  int count;
  for (*code = 0, count = 0; count < most && sd_digit(*in->at) < 16; count++) *code = *code << 4 | sd_digit(*in->at++);
  return count >= least;
}

/* After the backslash. A \x escape gives one raw unit, and any other a character. */
static int sd_take_escape(struct sd_scanner *in, uint32_t *code, int *is_unit) {
  /* Each letter, then what it means. */
  const char *known = SD_TEXT("n\nr\rt\ta\ab\bf\fv\ve\033\"\"''\\\\?\?0\0");
  char letter = *in->at;
  int digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0, is_sound = 0;
  in->at += letter != '\0';
  *is_unit = letter == 'x';
  while (SD_BYTE(known) != '\0' && (char)SD_BYTE(known) != letter) known += 2;
  *code = SD_BYTE(known) == '\0' ? 0 : SD_BYTE(known + 1);
  if (SD_BYTE(known) != '\0') is_sound = letter != '0' || sd_digit(*in->at) >= 10;
  else if (digits > 0 && (*in->at != '{' || letter == 'U')) is_sound = sd_take_hex(in, digits, digits, code);
  else if (digits > 0) {
    in->at++;
    is_sound = sd_take_hex(in, 1, *is_unit ? 8 : 6, code) && *in->at == '}';
    in->at += is_sound;
  }
  if (is_sound && (*is_unit || sd_is_character(*code))) return STRUCTDUMP_OK;
  return sd_unreadable(in, "this is not an escape; write \\\\ for a backslash");
}

/* Takes the next character or escape of a string in UTF-8, as `count` units of `size` bytes. */
static int sd_take_units(struct sd_scanner *in, size_t size, uint32_t units[4], size_t *count) {
  uint32_t code = (unsigned char)*in->at;
  size_t taken = code < 0x80 ? 1 : sd_character_at((const unsigned char *)in->at, 1, 4, &code);
  int is_unit = 0;
  *count = 0;
  if (taken == 0 || code == '\0') return sd_unreadable(in, "the closing quote is missing");
  in->at += taken;
  if (code == '\\') SD_TRY(sd_take_escape(in, &code, &is_unit));
  if (is_unit && size < 4 && code >> (size * 8) != 0) return sd_out_of_range(in);
  *count = sd_units_of(code, is_unit ? 4 : size, units);
  return STRUCTDUMP_OK;
}

/* Takes a string of up to `room` bytes. With no `bytes`, it only counts them. */
static int sd_take_string(struct sd_scanner *in, unsigned char *bytes, size_t room, size_t *length) {
  uint32_t units[4];
  size_t count, i;
  *length = 0;
  if (!sd_take_char(in, '"')) return sd_unreadable(in, "expected a \"string\"");
  while (!sd_take_char(in, '"')) {
    SD_TRY(sd_take_units(in, 1, units, &count));
    if (count > room - *length) return sd_out_of_range(in);
    for (i = 0; i < count && bytes != NULL; i++) bytes[*length + i] = (unsigned char)units[i];
    *length += count;
  }
  return STRUCTDUMP_OK;
}

/* The same for one of several strings in an array, which a NUL in it would split and an empty one would end. */
static int sd_take_string_without_nul(struct sd_scanner *in, unsigned char *bytes, size_t room, size_t *length) {
  const char *start = in->at;
  uint32_t units[4];
  size_t count;
  SD_TRY(sd_take_string(in, bytes, room, length));
  for (in->at = start + 1, units[0] = 1; units[0] != 0 && !sd_take_char(in, '"');) SD_TRY(sd_take_units(in, 1, units, &count));
  return *length > 0 && units[0] != 0 ? STRUCTDUMP_OK : sd_unreadable(in, "this string can neither be empty nor hold a NUL");
}

static int sd_is_at_bytes(const struct sd_scanner *in) {
  return sd_lower(in->at[0]) == 'x' && in->at[1] == '"';
}

/* Inside x"...". Returns STRUCTDUMP_END at the closing quote. */
static int sd_take_byte(struct sd_scanner *in, uint32_t *byte) {
  while (*in->at == ' ' || *in->at == '\t' || *in->at == ':' || *in->at == ',' || *in->at == '-') in->at++;
  if (sd_take_char(in, '"')) return STRUCTDUMP_END;
  return sd_take_hex(in, 2, 2, byte) ? STRUCTDUMP_OK : sd_unreadable(in, "x\"...\" holds pairs of hex digits");
}

/* Whether the value looks like 02:00:5e:10:00:01 or 192.168.1.10. Returns the mark between its bytes, or 0. */
static char sd_address_mark(const struct sd_scanner *in) {
  const char *at = in->at;
  while (sd_digit(*at) < 16) at++;
  return at > in->at && (*at == ':' || *at == '.') ? *at : '\0';
}

/* Takes one byte of such an address, and the mark after it unless it is the last. */
static int sd_take_address_byte(struct sd_scanner *in, char mark, size_t index, size_t length, uint32_t *byte) {
  const char *start = in->at;
  int is_sound = mark == '.' || sd_take_hex(in, 2, 2, byte);
  if (mark == '.') {
    for (*byte = 0; sd_digit(*in->at) < 10 && *byte < 256;) *byte = *byte * 10 + sd_digit(*in->at++);
    is_sound = in->at > start && *byte < 256 && (*start != '0' || in->at == start + 1);
  }
  is_sound &= mark == '.' ? length == 4 : length >= 3;
  return is_sound && (index + 1 == length || sd_take_char(in, mark)) ? STRUCTDUMP_OK : sd_unreadable(in, "this is no address of as many bytes as the array has");
}

static int sd_take_line_end(struct sd_scanner *in) {
  if (in->at[0] == ',' && sd_digit(in->at[1]) < 10)
    return sd_unreadable(in, "a comma in a number is ambiguous: write 1.5 or 1500, and put a list in [ ]");
  sd_skip_spaces(in);
  return *in->at == '\0' || *in->at == '#' || *in->at == '\r' || *in->at == '\n' ? STRUCTDUMP_OK : sd_unreadable(in, "expected the end of the line");
}
