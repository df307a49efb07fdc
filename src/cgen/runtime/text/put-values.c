/* ---- The text of one value, as the structdump command writes it. A failure shows in the job's status. ---- */

/* A number is written without an exponent if its first digit is worth between these powers of ten. */
#define SD_LEAST_PLAIN_POWER (-5)
#define SD_MOST_PLAIN_POWER 15

struct sd_output {
  struct sd_job *job;
  struct sd_buffer text, scratch;
};

static void sd_put(void *output, const char *text) {
  struct sd_output *out = output;
  if (out->job->status == STRUCTDUMP_OK) sd_append(out->job, &out->text, text, strlen(text));
}

static void sd_put_char(struct sd_output *out, uint32_t byte) {
  unsigned char *added = out->job->status == STRUCTDUMP_OK ? sd_extend(out->job, &out->text, 1) : NULL;
  if (added != NULL) *added = (unsigned char)byte;
}

/* With zeros in front, up to `least` digits. */
static void sd_put_digits(struct sd_output *out, const char *prefix, sd_wide value, unsigned base, unsigned least) {
  char room[40], *end = room + sizeof room - 1, *at = end;
  *at = '\0';
  do *--at = "0123456789abcdef"[sd_divide_small(&value, base)];
  while (!sd_is_zero(value) || (unsigned)(end - at) < least);
  sd_put(out, prefix);
  sd_put(out, at);
}

static void sd_put_count(struct sd_output *out, const char *prefix, uint64_t count, unsigned least) {
  sd_put_digits(out, prefix, sd_wide_of(count), 10, least);
}

static void sd_put_int(struct sd_output *out, sd_int value, unsigned base, unsigned least) {
  if (value.is_negative) sd_put(out, "-");
  sd_put_digits(out, base == 16 ? "0x" : "", value.is_negative ? sd_negate(value.bits) : value.bits, base, least);
}

static void sd_put_escape(struct sd_output *out, uint32_t code, int is_character) {
  int is_unit = !is_character || code < 0x80, has_braces = code > (is_unit ? 0xffu : 0xffffu);
  sd_put(out, is_unit ? "\\x" : "\\u");
  sd_put_digits(out, has_braces ? "{" : "", sd_wide_of(code), 16, has_braces ? 1 : is_unit ? 2 : 4);
  sd_put(out, has_braces ? "}" : "");
}

static void sd_put_quoted(struct sd_output *out, const unsigned char *units, size_t size, size_t count, char quote) {
  size_t at, taken, i;
  sd_put_char(out, (uint32_t)quote);
  for (at = 0; at < count; at += taken == 0 ? 1 : taken) {
    uint32_t point, bytes[4];
    taken = sd_character_at(units + at * size, size, count - at, &point);
    if (taken == 0) sd_put_escape(out, sd_unit(units, size, at), 0);
    else if (point == '\t' || point == '\n' || point == '\r') sd_put(out, point == '\t' ? "\\t" : point == '\n' ? "\\n" : "\\r");
    else if (sd_is_unprintable(point)) sd_put_escape(out, point, 1);
    else {
      size_t length = sd_units_of(point, 1, bytes);
      if (point == (uint32_t)quote || point == '\\') sd_put(out, "\\");
      for (i = 0; i < length; i++) sd_put_char(out, bytes[i]);
    }
  }
  sd_put_char(out, (uint32_t)quote);
}

static void sd_put_with_point(struct sd_output *out, const struct sd_digits *digits) {
  long power = digits->power, length = (long)strlen(digits->text), i;
  if (power < SD_LEAST_PLAIN_POWER || power > SD_MOST_PLAIN_POWER) {
    sd_put_char(out, (uint32_t)digits->text[0]);
    sd_put(out, length > 1 ? "." : "");
    sd_put(out, digits->text + 1);
    sd_put_count(out, power < 0 ? "e-" : "e", (uint64_t)labs(power), 1);
    return;
  }
  for (i = power < 0 ? power : 0; i < length || i <= power + 1; i++) {
    sd_put_char(out, (uint32_t)(i >= 0 && i < length ? digits->text[i] : '0'));
    sd_put(out, i == power ? "." : "");
  }
}

static sd_wide sd_quiet_nan(void) {
  return sd_bit(111);
}

static void sd_put_float(struct sd_output *out, const struct sd_format *format, sd_wide bits) {
  struct sd_float value;
  struct sd_digits digits = {"0", 0};
  sd_decode_float(format, bits, &value);
  if (value.kind == SD_NAN && (value.is_negative || !sd_equal(value.significand, sd_quiet_nan()))) {
    sd_put_digits(out, "nan(0x", bits, 16, sd_format_bits(format) / 4);
    sd_put(out, ")");
    return;
  }
  sd_put(out, value.is_negative ? "-" : "");
  if (value.kind != SD_FINITE) sd_put(out, value.kind == SD_NAN ? "nan" : "inf");
  else if (sd_is_zero(value.significand) || sd_shortest(out->job, &out->scratch, format, value, &digits) == STRUCTDUMP_OK)
    sd_put_with_point(out, &digits);
}

/* Of several names for one value, the first declared. */
static const char *sd_name_of(const struct structdump_name *names, sd_int value) {
  for (; names != NULL && names->name != NULL; names++)
    if (sd_int_equal(value, sd_int_of(names->bits, names->is_negative))) return names->name;
  return NULL;
}

/* Names are taken in order of declaration, single bits before masks, and each only where all its bits are left. */
static void sd_put_flags(struct sd_output *out, const struct structdump_name *flags, sd_wide bits) {
  sd_int left = {bits, 0};
  const char *exact = sd_name_of(flags, left), *separator = "";
  const struct structdump_name *each;
  int wants_single;
  if (exact != NULL || sd_is_zero(bits)) {
    sd_put(out, exact == NULL ? "0" : exact);
    return;
  }
  for (wants_single = 1; wants_single >= 0; wants_single--) {
    for (each = flags; each->name != NULL; each++) {
      int is_single = (each->bits & (each->bits - 1)) == 0;
      if (each->is_negative || each->bits == 0 || is_single != wants_single || each->bits & ~left.bits.low) continue;
      sd_put(out, separator);
      sd_put(out, each->name);
      separator = " | ";
      left.bits.low &= ~each->bits;
    }
  }
  if (sd_is_zero(left.bits)) return;
  sd_put(out, separator);
  sd_put_int(out, left, 16, 1);
}

static void sd_put_scalar(struct sd_output *out, const unsigned char *object, const struct sd_place *place) {
  const sd_node *node = place->node;
  unsigned width = sd_width(place, SD_PACK);
  sd_int value = sd_get_int(object, place, SD_PACK);
  const char *name = sd_is_plain(node) ? sd_name_of(node->names, value) : NULL;
  if (node->kind == STRUCTDUMP_FLOAT) sd_put_float(out, sd_format_of(node, SD_PACK), value.bits);
  else if (node->traits & STRUCTDUMP_HEX) sd_put_int(out, value, 16, (width + 3) / 4);
  else if (node->flags != NULL) sd_put_flags(out, node->flags, sd_low_bits(value.bits, width));
  else if (name != NULL) sd_put(out, name);
  else if (sd_is_plain(node) && node->kind == STRUCTDUMP_CHAR) sd_put_quoted(out, object + place->at[SD_PACK], width / 8, 1, '\'');
  else if (sd_is_plain(node) && node->kind == STRUCTDUMP_BOOL && sd_fits(value, 1, 0)) sd_put(out, value.bits.low ? "true" : "false");
  else sd_put_int(out, value, 10, 1);
}

/* The comment after a time in the years 1 to 9999. gmtime is neither reentrant nor sure to reach so far. */
static void sd_put_date(struct sd_output *out, sd_int value) {
  const int64_t first = -INT64_C(62135596800), last = INT64_C(253402300799);
  static const unsigned char month_lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  uint64_t seconds, day, year, month;
  if (!sd_fits(value, 64, 1) || sd_as_int64(value) < first || sd_as_int64(value) > last) return;
  seconds = (uint64_t)(sd_as_int64(value) - first);
  /* The calendar repeats every 400 years, which are 146097 days. */
  year = seconds / 86400 / 146097 * 400 + 1;
  for (day = seconds / 86400 % 146097, month = 0;; year += month == 11, month = (month + 1) % 12) {
    unsigned length = month_lengths[month] + (unsigned)(month == 1 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    if (day < length) break;
    day -= length;
  }
  sd_put_count(out, "  # ", year, 4);
  sd_put_count(out, "-", month + 1, 2);
  sd_put_count(out, "-", day + 1, 2);
  sd_put_count(out, "T", seconds / 3600 % 24, 2);
  sd_put_count(out, ":", seconds / 60 % 60, 2);
  sd_put_count(out, ":", seconds % 60, 2);
  sd_put(out, "Z");
}

/* `count` elements of an array, from `first`. */
static void sd_put_row(struct sd_output *out, const unsigned char *object, const struct sd_place *array, size_t first, size_t count) {
  enum sd_form form = sd_form_of(array->node);
  const unsigned char *start = object + sd_enter_element(array, first).at[SD_PACK];
  size_t i;
  if (form == SD_STRING || form == SD_CHARS) {
    sd_put_quoted(out, start, array->node->element->size[SD_PACK], count, '"');
    return;
  }
  sd_put(out, form == SD_BYTES ? "x\"" : "[");
  for (i = 0; i < count; i++) {
    struct sd_place element = sd_enter_element(array, first + i);
    sd_put(out, i == 0 ? "" : form == SD_BYTES ? " " : ", ");
    if (form == SD_BYTES) sd_put_digits(out, "", sd_wide_of(start[i]), 16, 2);
    else sd_put_scalar(out, object, &element);
  }
  sd_put(out, form == SD_BYTES ? "\"" : "]");
}
