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

static void sd_push_member(struct structdump_operand *operand, const struct structdump_term *term, const unsigned char *object,
                           const struct sd_place *place, int layout) {
  const sd_node *node = term->member.node;
  const unsigned char *bytes = object + place->scope[layout] + term->member.offset[layout];
  if (term->symbol == 't') sd_decode_digits(bytes, (unsigned)node->length, (unsigned)term->number, operand);
  else if (term->symbol == 'p') sd_set_operand(operand, !sd_is_zero(sd_load(bytes, node->size[layout], 1)), 0);
  else {
    sd_int value = sd_sibling(object, place, layout, &term->member);
    sd_set_operand(operand, value.bits.low, value.is_negative);
    if (!sd_fits(value, 65, 1)) operand->state = STRUCTDUMP_TOO_LARGE;
  }
}

/* Its members count from the scope of `place`. */
static struct structdump_operand sd_evaluate(const struct structdump_term *term, const unsigned char *object,
                                             const struct sd_place *place, int layout) {
  struct structdump_operand stack[STRUCTDUMP_MOST_OPERANDS], *next = stack;
  stack[0].bits = stack[0].is_negative = stack[0].state = 0;
  for (; term->symbol != 0; term++, next++) {
    if (term->member.node != NULL) sd_push_member(next, term, object, place, layout);
    else if (term->symbol == 'n' || term->symbol == 'u') {
      sd_set_operand(next, term->number, term->is_negative);
      if (term->symbol == 'u') next->state = STRUCTDUMP_UNDEFINED;
    } else if (term->symbol == 'd') sd_decode_bcd(--next);
    else sd_apply(term->symbol, next -= term->symbol == '?' ? 3 : term->symbol == 'b' ? 1 : 2);
  }
  return stack[0];
}

/* The count of the pointer or array at `place`. Returns 0 if it cannot be that long. */
static int sd_count(const unsigned char *object, const struct sd_place *place, int layout, size_t *count) {
  const sd_node *node = place->node;
  struct structdump_operand value = sd_evaluate(node->count, object, place, layout);
  int is_fixed = node->kind == STRUCTDUMP_ARRAY && !(node->traits & STRUCTDUMP_VARIES);
  int is_sound = value.state == STRUCTDUMP_KNOWN && !value.is_negative &&
                 !sd_is_past(value.bits, is_fixed ? node->length : SIZE_MAX / (node->element->size[layout] + 1));
  *count = is_sound ? (size_t)value.bits : 0;
  return is_sound;
}
