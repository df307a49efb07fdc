/* ---- The count and select hints, which read the members beside the one that they govern. ---- */

#define SD_NO_ARM ((size_t)-1)

static sd_int sd_sibling(const unsigned char *object, const struct sd_place *hinted, int layout, const sd_field *field) {
  struct sd_place place = *hinted;
  place.node = field->node;
  place.field = field;
  place.at[layout] = hinted->scope[layout] + field->offset[layout];
  return sd_get_int(object, &place, layout);
}

static size_t sd_selected_arm(const unsigned char *object, const struct sd_place *place, int layout) {
  const struct structdump_select *select = place->node->select;
  sd_int value;
  size_t i;
  if (select == NULL) return SD_NO_ARM;
  value = sd_sibling(object, place, layout, &select->selector);
  for (i = 0; i < select->length; i++) {
    const struct structdump_case *each = &select->cases[i];
    if (sd_int_equal(value, sd_int_of(each->bits, each->is_negative))) return each->arm;
  }
  return SD_NO_ARM;
}

static int64_t sd_as_int64(sd_int value) {
  return value.is_negative ? -(int64_t)~value.bits.low - 1 : (int64_t)value.bits.low;
}

/* Whether two numbers are small enough that their sum, difference or product fits 63 bits. */
static int sd_are_small(sd_int a, sd_int b) {
  return sd_bit_length(a.is_negative ? sd_negate(a.bits) : a.bits) +
             sd_bit_length(b.is_negative ? sd_negate(b.bits) : b.bits) < 63;
}

/* Returns 0 where there is no result, or only one far too large for a count. Masks and right shifts take any value. */
static int sd_apply(char symbol, sd_int *left, sd_int right) {
  int64_t a, b;
  if (symbol == '&' || symbol == '|') {
    left->bits = symbol == '|' ? sd_or(left->bits, right.bits) : sd_not(sd_or(sd_not(left->bits), sd_not(right.bits)));
    left->is_negative = symbol == '|' ? left->is_negative | right.is_negative : left->is_negative & right.is_negative;
    return 1;
  }
  if ((symbol == '<' || symbol == '>') && !sd_fits(right, 6, 0)) return 0;
  if (symbol == '>') {
    unsigned by = (unsigned)right.bits.low;
    left->bits = left->is_negative ? sd_not(sd_shift_right(sd_not(left->bits), by)) : sd_shift_right(left->bits, by);
    return 1;
  }
  if (symbol == '<') right.bits = sd_bit((unsigned)right.bits.low);
  if (!sd_fits(*left, 63, 1) || !sd_fits(right, 63, 1)) return 0;
  a = sd_as_int64(*left);
  b = sd_as_int64(right);
  if (symbol == '+' || symbol == '-') a = symbol == '+' ? a + b : a - b;
  else if ((symbol == '/' || symbol == '%') && b != 0) a = symbol == '/' ? a / b : a % b;
  else if ((symbol == '*' || symbol == '<') && sd_are_small(*left, right)) a *= b;
  else return 0;
  *left = sd_int_of((uint64_t)a, a < 0);
  return 1;
}

/* Returns the term after the expression, or null if it has no value. */
static const struct structdump_term *sd_evaluate(const struct structdump_term *term, const unsigned char *object,
                                                 const struct sd_place *place, int layout, sd_int *value) {
  const struct structdump_term *next = term + 1;
  sd_int right;
  if (term->symbol == 'n') *value = sd_int_of((uint64_t)term->number, term->number < 0);
  else if (term->symbol == 'm') *value = sd_sibling(object, place, layout, &term->member);
  else {
    next = sd_evaluate(next, object, place, layout, value);
    if (next != NULL) next = sd_evaluate(next, object, place, layout, &right);
    if (next != NULL && !sd_apply(term->symbol, value, right)) next = NULL;
  }
  return next;
}

/* The count of the pointer or flexible array at `place`. Returns 0 if no object could be that long. */
static int sd_count(const unsigned char *object, const struct sd_place *place, int layout, size_t *count) {
  sd_int value = {{0, 0}, 0};
  int is_sound = sd_evaluate(place->node->count, object, place, layout, &value) != NULL && sd_fits(value, 64, 0) &&
                 !sd_is_past(value.bits.low, SIZE_MAX / (place->node->element->size[layout] + 1));
  *count = is_sound ? (size_t)value.bits.low : 0;
  return is_sound;
}
