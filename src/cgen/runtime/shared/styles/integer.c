/* ---- The styles of integers that need no table. A style has two functions: sd_show_STYLE and sd_read_STYLE. ---- */

/* One value on its way to text or from it. */
struct sd_value {
  unsigned char bytes[SD_VALUE_SIZE];
  unsigned char width, is_signed;
  unsigned char is_pattern;   /* whether it may also be given as unsigned, as a character may */
  const unsigned char *names; /* those of its enum, or null */
  const unsigned char *table; /* what its style needs */
  unsigned char *array;       /* where the style makes one number of `length` characters */
  unsigned char length;
};

#define SD_VALUE_LIMBS (SD_VALUE_SIZE / sizeof(sd_limb) + 2)

/* Returns whether it is negative. */
static int sd_big_of_bytes(struct sd_big *magnitude, const unsigned char *bytes) {
  int is_negative = sd_is_below_zero(bytes), i;
  for (magnitude->length = 0, i = SD_VALUE_SIZE; i-- > 0;) {
    sd_big_multiply_add(magnitude, 16, 0);
    sd_big_multiply_add(magnitude, 16, (sd_limb)(is_negative ? bytes[i] ^ 0xff : bytes[i]));
  }
  sd_big_multiply_add(magnitude, 1, (sd_limb)is_negative);
  return is_negative;
}

static int sd_bytes_of_big(unsigned char *bytes, const struct sd_big *magnitude, int is_negative) {
  unsigned i;
  for (i = 0; i < SD_VALUE_SIZE; i++) bytes[i] = (unsigned char)(sd_big_limb(magnitude, i / sizeof(sd_limb)) >> i % sizeof(sd_limb) * 8);
  if (is_negative) sd_negate_bytes(bytes);
  return sd_big_bits(magnitude) < SD_VALUE_SIZE * 8;
}

/* Uses the number up. `digits` takes at least `least` of them, the last first. Returns how many. */
static int sd_spell_backwards(struct sd_big *number, unsigned base, int least, char *digits, size_t room) {
  int length = 0;
  while ((number->length > 0 || length < least) && (size_t)length < room) digits[length++] = sd_digit_character(sd_big_divide_small(number, base));
  return length;
}

static void sd_put_bytes_as_number(struct sd_output *out, const unsigned char *bytes, unsigned base, int least) {
  sd_limb limbs[SD_VALUE_LIMBS];
  char digits[SD_VALUE_SIZE * 5 / 2];
  struct sd_big number;
  int length;
  number.limbs = limbs;
  if (sd_big_of_bytes(&number, bytes)) sd_put_char(out, '-');
  if (base == 16) sd_put_constant(out, SD_TEXT("0x"));
  for (length = sd_spell_backwards(&number, base, least, digits, sizeof digits); length > 0;) sd_put_char(out, digits[--length]);
}

/* Returns 0 if it has more than `most` bits; the number has room for a limb more. */
static int sd_big_of_integer(struct sd_big *big, const struct sd_number *number, unsigned base, long most) {
  const char *at;
  for (big->length = 0, at = number->digits; at < number->end && sd_big_bits(big) <= most; at++)
    sd_big_multiply_add(big, (sd_limb)base, (sd_limb)sd_digit(*at));
  return sd_big_bits(big) <= most;
}

/* Takes an integer as it is written, but for a `base` that is not 0, in which its digits are then read. */
static int sd_take_integer_bytes(struct sd_scanner *in, unsigned char *bytes, unsigned base) {
  sd_limb limbs[SD_VALUE_LIMBS];
  struct sd_number number;
  struct sd_big big;
  big.limbs = limbs;
  SD_TRY(sd_take_number(in, &number));
  if (!number.is_integer) return sd_unreadable(in, "expected an integer");
  if (!sd_big_of_integer(&big, &number, base == 0 ? number.base : base, SD_VALUE_SIZE * 8 - 8)) return sd_out_of_range(in);
  sd_bytes_of_big(bytes, &big, number.is_negative);
  return STRUCTDUMP_OK;
}

/* A table of names has a number, then its name and a NUL, for each; and a 0 at its end. Returns the next name. */
static const char *sd_next_name(const unsigned char **table, unsigned char *bytes) {
  const unsigned char *name;
  if (*table == NULL || SD_BYTE(*table) == 0) return NULL;
  *table = name = sd_read_constant(*table, bytes);
  while (SD_BYTE((*table)++) != '\0') continue;
  return (const char *)name;
}

static int sd_take_listed_name(struct sd_scanner *in, const unsigned char *table, unsigned char *bytes) {
  const char *name, *at;
  while ((name = sd_next_name(&table, bytes)) != NULL) {
    for (at = in->at; *at != '\0' && *at == (char)SD_BYTE(name); at++) name++;
    if (SD_BYTE(name) != '\0' || sd_is_name_character(*at)) continue;
    in->at = at;
    return 1;
  }
  return 0;
}

static int sd_take_term(struct sd_scanner *in, const struct sd_value *value, const unsigned char *names, unsigned char *bytes) {
  if (sd_is_at_number(in)) return sd_take_integer_bytes(in, bytes, 0);
  if (sd_take_listed_name(in, names, bytes) || sd_take_listed_name(in, value->names, bytes)) return STRUCTDUMP_OK;
  if (names != NULL || value->names != NULL) return sd_unreadable(in, "expected a name from the enum, or an integer");
  sd_set_bytes(bytes, NULL);
  if ((bytes[0] = (unsigned char)sd_take_word(in, SD_TEXT("true"))) != 0 || sd_take_word(in, SD_TEXT("false"))) return STRUCTDUMP_OK;
  return sd_unreadable(in, "expected an integer, a 'c' or true or false");
}

static int sd_check_value(struct sd_scanner *in, struct sd_value *value) {
  int is_sound = sd_narrow(value->bytes, value->width, (unsigned char)(value->is_signed && (!value->is_pattern || sd_is_below_zero(value->bytes))));
  sd_narrow(value->bytes, value->width, value->is_signed);
  return is_sound ? STRUCTDUMP_OK : sd_out_of_range(in);
}

/* A character, or terms that | joins. `names` may be used beside those of the value's own enum. */
static int sd_take_terms(struct sd_scanner *in, struct sd_value *value, const unsigned char *names) {
  unsigned char term[SD_VALUE_SIZE];
  size_t count, i;
  sd_set_bytes(value->bytes, NULL);
  if (sd_take_char(in, '\'')) {
    uint32_t units[4];
    if (*in->at == '\'') return sd_out_of_range(in);
    SD_TRY(sd_take_units(in, value->width <= 8 ? 1 : value->width <= 16 ? 2 : 4, units, &count));
    if (count != 1 || !sd_take_char(in, '\'')) return *in->at == '\0' ? sd_unreadable(in, "the closing quote is missing") : sd_out_of_range(in);
    sd_put_word(value->bytes, units[0]);
    value->is_pattern = 1;
  } else do {
    SD_TRY(sd_take_term(in, value, names, term));
    for (i = 0; i < SD_VALUE_SIZE; i++) value->bytes[i] |= term[i];
  } while (sd_take_mark(in, '|'));
  return sd_check_value(in, value);
}

static void sd_show_integer(struct sd_output *out, struct sd_value *value) {
  sd_put_bytes_as_number(out, value->bytes, 10, 1);
}

static int sd_read_integer(struct sd_scanner *in, struct sd_value *value) {
  return sd_take_terms(in, value, NULL);
}

static void sd_show_hex(struct sd_output *out, struct sd_value *value) {
  sd_put_bytes_as_number(out, value->bytes, 16, (value->width + 3) / 4);
}
#define sd_read_hex sd_read_integer

static void sd_show_boolean(struct sd_output *out, struct sd_value *value) {
  unsigned char bit[SD_VALUE_SIZE];
  sd_set_bytes(bit, value->bytes);
  if (sd_narrow(bit, 1, 0)) sd_put_constant(out, bit[0] ? SD_TEXT("true") : SD_TEXT("false"));
  else sd_show_integer(out, value);
}
#define sd_read_boolean sd_read_integer

static void sd_show_character(struct sd_output *out, struct sd_value *value) {
  sd_narrow(value->bytes, value->width, 0);
  sd_put_quoted(out, value->bytes, (value->width + 7u) / 8, 1, '\'');
}
#define sd_read_character sd_read_integer
