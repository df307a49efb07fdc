/* ---- The words, numbers and strings of a line. ctype.h follows the locale, so it is not used. ---- */

struct sd_scanner {
  struct sd_job *job;
  const char *at;
  struct sd_buffer units; /* of the last string, as uint32_t */
  struct sd_buffer scratch;
};

static int sd_unreadable(struct sd_scanner *in, const char *cause) {
  int is_curly = strncmp(in->at, "\xe2\x80", 2) == 0 && ((unsigned char)in->at[2] & 0xf8) == 0x98;
  return sd_fail(in->job, STRUCTDUMP_E_TEXT, is_curly ? "a curly quote is not a quote here; type a straight one" : cause);
}

static void sd_skip_spaces(struct sd_scanner *in) {
  while (*in->at == ' ' || *in->at == '\t') in->at++;
}

/* Takes the text if it comes next. A space in it stands for any spaces, or none. */
static int sd_take(struct sd_scanner *in, const char *text) {
  const char *start = in->at;
  for (; *text != '\0'; text++) {
    if (*text == ' ') sd_skip_spaces(in);
    else if (*in->at++ != *text) break;
  }
  if (*text != '\0') in->at = start;
  return *text == '\0';
}

static char sd_lower(char character) {
  return character >= 'A' && character <= 'Z' ? (char)(character + ('a' - 'A')) : character;
}

static int sd_is_name_character(char character) {
  char letter = sd_lower(character);
  return (letter >= 'a' && letter <= 'z') || sd_digit(letter) < 10 || letter == '_' || letter == '$' || letter & 0x80;
}

/* Takes the characters of a name, and any of `also`. */
static struct sd_span sd_take_name(struct sd_scanner *in, const char *also) {
  struct sd_span name;
  name.start = in->at;
  while (sd_is_name_character(*in->at) || (*in->at != '\0' && strchr(also, *in->at) != NULL)) in->at++;
  name.end = in->at;
  return name;
}

/* Takes a whole word, in any letter case. */
static int sd_take_word(struct sd_scanner *in, const char *word) {
  const char *at = in->at;
  for (; *word != '\0'; word++)
    if (sd_lower(*at++) != *word) return 0;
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

static long sd_skip_digits(struct sd_scanner *in, unsigned base) {
  const char *start = in->at;
  while (sd_digit(*in->at) < base) in->at++;
  return (long)(in->at - start);
}

/* Takes the exponent of a float, if `letter` and digits come next. */
static int sd_take_exponent(struct sd_scanner *in, char letter, long *power) {
  int is_negative;
  *power = 0;
  if (sd_lower(*in->at) != letter || sd_digit(in->at[1 + (in->at[1] == '-' || in->at[1] == '+')]) >= 10) return 0;
  in->at++;
  is_negative = sd_take_sign(in);
  for (; sd_digit(*in->at) < 10; in->at++) *power = sd_clamp(*power * 10 + (long)sd_digit(*in->at), 1000000);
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
  for (suffix = number->is_integer ? 3 : 1; suffix > 0; suffix--)
    in->at += sd_lower(*in->at) == 'l' || sd_lower(*in->at) == (number->is_integer ? 'u' : 'f');
  if ((count == 0 && (fraction == 0 || number->base != 10)) || sd_is_name_character(*in->at) || (number->base == 16 && has_point && !has_exponent))
    return sd_unreadable(in, "expected a number");
  if (count + fraction > SD_MOST_DIGITS) return sd_fail(in->job, STRUCTDUMP_E_LIMIT, "a number has more than 20000 digits");
  if (number->is_integer && number->base == 10 && count > 1 && *number->digits == '0')
    return sd_unreadable(in, "a leading zero is ambiguous: drop it, or write 0o for octal");
  return STRUCTDUMP_OK;
}

static int sd_out_of_range(struct sd_scanner *in) {
  return sd_fail(in->job, STRUCTDUMP_E_RANGE, "the value does not fit its type");
}

static int sd_take_integer(struct sd_scanner *in, sd_int *value) {
  struct sd_number number;
  const char *at;
  *value = sd_int_of(0, 0);
  SD_TRY(sd_take_number(in, &number));
  if (!number.is_integer) return sd_unreadable(in, "expected an integer");
  for (at = number.digits; at < number.end; at++)
    if (!sd_multiply_add(&value->bits, number.base, sd_digit(*at))) return sd_out_of_range(in);
  value->is_negative = number.is_negative && !sd_is_zero(value->bits);
  if (value->is_negative) value->bits = sd_negate(value->bits);
  return value->is_negative && !sd_has_bit(value->bits, 127) ? sd_out_of_range(in) : STRUCTDUMP_OK;
}

static int sd_take_index(struct sd_scanner *in, size_t *index) {
  sd_int value;
  *index = 0;
  if (sd_digit(*in->at) >= 10) return sd_unreadable(in, "expected an index");
  SD_TRY(sd_take_integer(in, &value));
  *index = (size_t)value.bits.low;
  if (sd_fits(value, 32, 0) && !sd_is_past(value.bits.low, SIZE_MAX / 2)) return STRUCTDUMP_OK;
  return sd_unreadable(in, "no array has such an index");
}

/* Takes from `least` to `most` hex digits. */
static int sd_take_hex(struct sd_scanner *in, int least, int most, uint32_t *code) {
  int count;
  for (*code = 0, count = 0; count < most && sd_digit(*in->at) < 16; count++) *code = *code << 4 | sd_digit(*in->at++);
  return count >= least;
}

/* After the backslash. A \x escape gives one raw unit, and any other a character. */
static int sd_take_escape(struct sd_scanner *in, uint32_t *code, int *is_unit) {
  static const char letters[] = "nrtabfve\"'\\?0", meanings[] = "\n\r\t\a\b\f\v\x1b\"'\\?";
  char letter = *in->at;
  const char *known = letter == '\0' ? NULL : strchr(letters, letter);
  int digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0, is_sound = 0;
  in->at += letter != '\0';
  *is_unit = letter == 'x';
  *code = known == NULL ? 0 : (uint32_t)meanings[known - letters];
  if (known != NULL) is_sound = letter != '0' || sd_digit(*in->at) >= 10;
  else if (digits > 0 && (*in->at != '{' || letter == 'U')) is_sound = sd_take_hex(in, digits, digits, code);
  else if (digits > 0) {
    in->at++;
    is_sound = sd_take_hex(in, 1, *is_unit ? 8 : 6, code) && *in->at == '}';
    in->at += is_sound;
  }
  if (is_sound && (*is_unit || sd_is_character(*code))) return STRUCTDUMP_OK;
  return sd_unreadable(in, "this is not an escape; write \\\\ for a backslash");
}

/* Takes a string or a character, as units of `size` bytes. */
static int sd_take_quoted(struct sd_scanner *in, size_t size) {
  char quote = *in->at++;
  for (in->units.length = 0; *in->at != quote;) {
    uint32_t code, units[4];
    int is_unit = 0;
    if (*in->at == '\0') return sd_unreadable(in, "the closing quote is missing");
    /* The line is known to be UTF-8. */
    in->at += sd_character_at((const unsigned char *)in->at, 1, 4, &code);
    if (code == '\\') SD_TRY(sd_take_escape(in, &code, &is_unit));
    if (is_unit && size < 4 && code >> (size * 8) != 0) return sd_out_of_range(in);
    SD_TRY(sd_append(in->job, &in->units, units, sd_units_of(code, is_unit ? 4 : size, units) * sizeof *units));
  }
  in->at++;
  return STRUCTDUMP_OK;
}

static int sd_is_at_bytes(const struct sd_scanner *in) {
  return sd_lower(in->at[0]) == 'x' && in->at[1] == '"';
}

static int sd_take_bytes(struct sd_scanner *in) {
  uint32_t byte;
  for (in->units.length = 0, in->at += 2; *(in->at += strspn(in->at, " \t:,-")) != '"';) {
    if (!sd_take_hex(in, 2, 2, &byte)) return sd_unreadable(in, "x\"...\" holds pairs of hex digits");
    SD_TRY(sd_append(in->job, &in->units, &byte, sizeof byte));
  }
  in->at++;
  return STRUCTDUMP_OK;
}

static int sd_take_line_end(struct sd_scanner *in) {
  if (in->at[0] == ',' && sd_digit(in->at[1]) < 10)
    return sd_unreadable(in, "a comma in a number is ambiguous: write 1.5 or 1500, and put a list in [ ]");
  sd_skip_spaces(in);
  return *in->at == '\0' || *in->at == '#' ? STRUCTDUMP_OK : sd_unreadable(in, "expected the end of the line");
}
