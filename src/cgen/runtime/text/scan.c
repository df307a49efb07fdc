/* ---- The names, integers and strings of a line. ---- */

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

/* Takes the characters of a name, and any of `also`. */
static inline struct sd_span sd_take_name(struct sd_scanner *in, const char *also) {
  struct sd_span name;
  name.start = name.end = in->at;
  while (sd_is_name_character(*name.end) || (*also != '\0' && *name.end != '\0' && strchr(also, *name.end) != NULL)) name.end++;
  in->at = name.end;
  return name;
}

static int sd_take_integer(struct sd_scanner *in, sd_int *value) {
  struct sd_number number;
  const char *at;
  *value = sd_int_of(0, 0);
  SD_TRY(sd_take_number(in, &number));
  if (!number.is_integer) return sd_unreadable(in, "expected an integer");
  for (at = number.digits; at < number.end && value->bits.low < UINT64_MAX / 16; at++)
    value->bits.low = value->bits.low * number.base + sd_digit(*at);
  for (; at < number.end; at++)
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

/* Takes a string or a character, as units of `size` bytes. */
static int sd_take_quoted(struct sd_scanner *in, size_t size) {
  char quote = *in->at++;
  for (in->units.length = 0; !sd_take_char(in, quote);) {
    uint32_t *units = sd_extend(in->job, &in->units, 4 * sizeof *units);
    size_t count;
    if (units == NULL) return in->job->status;
    SD_TRY(sd_take_units(in, size, units, &count));
    in->units.length -= (4 - count) * sizeof *units;
  }
  return STRUCTDUMP_OK;
}

static int sd_take_bytes(struct sd_scanner *in) {
  uint32_t byte;
  for (in->units.length = 0, in->at += 2; sd_take_byte(in, &byte) == STRUCTDUMP_OK;)
    SD_TRY(sd_append(in->job, &in->units, &byte, sizeof byte));
  return in->job->status;
}

static int sd_take_address(struct sd_scanner *in) {
  char mark = sd_address_mark(in);
  size_t length = 1, i;
  const char *at;
  uint32_t byte;
  for (at = in->at; sd_digit(*at) < 16 || *at == mark; at++) length += *at == mark;
  for (in->units.length = 0, i = 0; i < length; i++) {
    SD_TRY(sd_take_address_byte(in, mark, i, length, &byte));
    SD_TRY(sd_append(in->job, &in->units, &byte, sizeof byte));
  }
  return STRUCTDUMP_OK;
}
