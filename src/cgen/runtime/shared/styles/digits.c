/*
 * ---- A number that is written out in an array of characters. The table is one byte: the base. ----
 * The array's form is its text with a 0 for each digit, the last of them an `a` where hex digits are in lower case.
 */

#define SD_LONGEST_NUMERAL 32
#define SD_NUMERAL_LIMBS (SD_LONGEST_NUMERAL / 2 / sizeof(sd_limb) + 2)

/* Spaces up to `start`, digits up to `end`, then spaces and NULs. */
struct sd_numeral {
  unsigned start, end;
  int is_lower;
};

/* Returns 0 if the text is not made so. */
static int sd_find_numeral(const unsigned char *text, unsigned length, unsigned base, struct sd_numeral *numeral) {
  unsigned at = 0;
  int is_upper = numeral->is_lower = 0;
  while (at < length && text[at] == ' ') at++;
  for (numeral->start = at; at < length && sd_digit((char)text[at]) < base; at++) {
    numeral->is_lower |= text[at] >= 'a';
    is_upper |= text[at] >= 'A' && text[at] < 'a';
  }
  for (numeral->end = at; at < length && (text[at] & ~' ') == 0;) at++;
  return at == length && numeral->end > numeral->start && !(is_upper && numeral->is_lower);
}

/* A field that was left blank counts as 0. */
static void sd_decode_digits(const unsigned char *text, unsigned length, unsigned base, struct structdump_operand *operand) {
  struct sd_numeral numeral;
  unsigned i;
  sd_set_operand(operand, 0, 0);
  if (sd_find_numeral(text, length, base, &numeral))
    for (i = numeral.start; i < numeral.end; i++) sd_add_digit(operand, base, sd_digit((char)text[i]));
  else for (i = 0; i < length; i++) operand->state |= (text[i] & ~' ') != 0 ? STRUCTDUMP_UNDEFINED : 0;
}

/* Octal is as in tar, with a NUL at the end. The others are as in cpio, with none. */
static unsigned char sd_usual_form(const struct sd_value *value, unsigned at) {
  return SD_BYTE(value->table) == 8 && at > 0 && at + 1 == value->length ? '\0' : '0';
}

static void sd_show_digits(struct sd_output *out, struct sd_value *value) {
  sd_limb limbs[SD_NUMERAL_LIMBS];
  char digits[40];
  unsigned char form[SD_LONGEST_NUMERAL], *text = value->array;
  unsigned length = value->length, base = SD_BYTE(value->table), i;
  struct sd_numeral numeral;
  struct sd_big number;
  int is_usual = 1;
  /* Zeros after spaces could not be written again. */
  if (!sd_find_numeral(text, length, base, &numeral) || (numeral.start > 0 && numeral.end > numeral.start + 1 && text[numeral.start] == '0')) {
    while (length > 0 && text[length - 1] == '\0') length--;
    sd_put_quoted(out, text, 1, length, '"');
    return;
  }
  sd_big_make(&number, 1, limbs, 0);
  for (i = 0; i < length; i++) {
    int is_digit = i >= numeral.start && i < numeral.end;
    if (is_digit) sd_big_multiply_add(&number, (sd_limb)base, (sd_limb)sd_digit((char)text[i]));
    form[i] = !is_digit ? text[i] : numeral.is_lower && i + 1 == numeral.end ? 'a' : '0';
    is_usual &= form[i] == sd_usual_form(value, i);
  }
  for (i = (unsigned)sd_spell_backwards(&number, 10, 1, digits, sizeof digits); i > 0;) sd_put_char(out, digits[--i]);
  if (is_usual) return;
  sd_put_constant(out, SD_TEXT(" like "));
  sd_put_quoted(out, form, 1, length, '"');
}

/* A longer number takes the spaces before it, then all of the ending but one byte, or all if that has no NUL. */
static int sd_write_numeral(struct sd_value *value, const struct sd_numeral *numeral, struct sd_big *number) {
  char digits[SD_LONGEST_NUMERAL * 3 / 2];
  unsigned length = (unsigned)sd_spell_backwards(number, SD_BYTE(value->table), numeral->start > 0 ? 1 : (int)numeral->end, digits, sizeof digits);
  unsigned end = length > numeral->end ? length : numeral->end, room = value->length, i;
  for (i = numeral->end; i < value->length; i++)
    if (value->array[i] == '\0') room = value->length - 1u;
  for (i = 0; i < end && end <= room; i++) {
    char digit = i < length ? digits[i] : ' ';
    value->array[end - 1 - i] = (unsigned char)(digit >= 'a' && !numeral->is_lower ? digit - ('a' - 'A') : digit);
  }
  return end <= room;
}

/* With no form given, it keeps that of what the array holds. */
static int sd_read_digits(struct sd_scanner *in, struct sd_value *value) {
  sd_limb limbs[SD_NUMERAL_LIMBS];
  struct sd_numeral numeral;
  struct sd_number number;
  struct sd_big big;
  size_t length = 0, i;
  if (*in->at == '"') {
    SD_TRY(sd_take_string(in, value->array, value->length, &length));
    while (length < value->length) value->array[length++] = '\0';
    return STRUCTDUMP_OK;
  }
  SD_TRY(sd_take_number(in, &number));
  if (!number.is_integer) return sd_unreadable(in, "expected an integer");
  sd_skip_spaces(in);
  if (sd_take_word(in, SD_TEXT("like"))) {
    sd_skip_spaces(in);
    SD_TRY(sd_take_string(in, value->array, value->length, &length));
    if (length < value->length || !sd_find_numeral(value->array, value->length, 11, &numeral)) return sd_unreadable(in, "this is no form");
    for (i = numeral.start; i < numeral.end; i++)
      if (value->array[i] != '0' && (value->array[i] != 'a' || i + 1 < numeral.end)) return sd_unreadable(in, "this is no form");
  } else if (!sd_find_numeral(value->array, value->length, SD_BYTE(value->table), &numeral)) {
    for (i = 0; i < value->length; i++) value->array[i] = sd_usual_form(value, (unsigned)i);
    sd_find_numeral(value->array, value->length, 1, &numeral);
  }
  big.limbs = limbs;
  if (!sd_big_of_integer(&big, &number, number.base, SD_LONGEST_NUMERAL * 4) || (number.is_negative && big.length > 0)) return sd_out_of_range(in);
  return sd_write_numeral(value, &numeral, &big) ? STRUCTDUMP_OK : sd_out_of_range(in);
}
