/* ---- The operators of an expression in a hint, which work on a stack. ---- */

static void sd_set_operand(struct structdump_operand *operand, uint64_t bits, int is_negative) {
  operand->bits = bits;
  operand->is_negative = (unsigned char)is_negative;
  operand->state = STRUCTDUMP_KNOWN;
}

/* `left` holds a magnitude, with its sign apart. Returns its state. */
static int sd_calculate(char symbol, struct structdump_operand *left, uint64_t right, int is_right_negative) {
  if (symbol == '+' && left->is_negative != is_right_negative) {
    if (left->bits < right) left->is_negative = (unsigned char)is_right_negative;
    left->bits = left->bits < right ? right - left->bits : left->bits - right;
    return STRUCTDUMP_KNOWN;
  }
  if (symbol == '+') return (left->bits += right) < right ? STRUCTDUMP_TOO_LARGE : STRUCTDUMP_KNOWN;
  if (symbol != '%') left->is_negative ^= (unsigned char)is_right_negative;
  if (symbol != '*' && right == 0) return STRUCTDUMP_UNDEFINED;
  if (symbol == '*' && right != 0 && left->bits > UINT64_MAX / right) return STRUCTDUMP_TOO_LARGE;
  left->bits = symbol == '*' ? left->bits * right : symbol == '/' ? left->bits / right : left->bits % right;
  return STRUCTDUMP_KNOWN;
}

static void sd_apply_arithmetic(char symbol, struct structdump_operand *left, uint64_t right, int is_right_negative) {
  if ((left->is_negative && left->bits == 0) || (is_right_negative && right == 0)) {
    left->state = STRUCTDUMP_TOO_LARGE;
    return;
  }
  if (left->is_negative) left->bits = 0 - left->bits;
  if (is_right_negative) right = 0 - right;
  left->state = (unsigned char)sd_calculate(symbol == '-' ? '+' : symbol, left, right, is_right_negative != (symbol == '-'));
  left->is_negative = left->is_negative && left->bits != 0;
  if (left->is_negative) left->bits = 0 - left->bits;
}

/*
 * Replaces operands[0] with the result. '<' and '=' compare, 'l' and 'r' shift, 'b' makes 0 or 1 of its one operand,
 * where one with no value is false, and '?' takes three: the value if false, that if true, and the test.
 */
static void sd_apply(char symbol, struct structdump_operand *operands) {
  struct structdump_operand *left = operands, *right = operands + 1;
  if (symbol == 'b') {
    if (left->state != STRUCTDUMP_TOO_LARGE) sd_set_operand(left, left->state == STRUCTDUMP_KNOWN && (left->bits || left->is_negative), 0);
  } else if (symbol == '?') {
    if (operands[2].state != STRUCTDUMP_KNOWN) left->state = operands[2].state;
    else if (operands[2].bits || operands[2].is_negative) {
      sd_set_operand(left, right->bits, right->is_negative);
      left->state = right->state;
    }
  } else if ((left->state |= right->state) != STRUCTDUMP_KNOWN) return;
  else if (symbol == '&') sd_set_operand(left, left->bits & right->bits, left->is_negative & right->is_negative);
  else if (symbol == '|') sd_set_operand(left, left->bits | right->bits, left->is_negative | right->is_negative);
  else if (symbol == '^') sd_set_operand(left, left->bits ^ right->bits, left->is_negative ^ right->is_negative);
  else if (symbol == '=') sd_set_operand(left, left->bits == right->bits && left->is_negative == right->is_negative, 0);
  else if (symbol == '<') sd_set_operand(left, left->is_negative != right->is_negative ? left->is_negative : left->bits < right->bits, 0);
  else if (symbol != 'l' && symbol != 'r') sd_apply_arithmetic(symbol, left, right->bits, right->is_negative);
  else if (right->is_negative || right->bits > 63) left->state = STRUCTDUMP_UNDEFINED;
  else if (symbol == 'l') sd_apply_arithmetic('*', left, UINT64_C(1) << right->bits, 0);
  else left->bits = left->is_negative ? ~(~left->bits >> right->bits) : left->bits >> right->bits;
}

/* For a number that a member spells in digits. */
static void sd_add_digit(struct structdump_operand *operand, unsigned base, unsigned digit) {
  if (digit >= base) operand->state |= STRUCTDUMP_UNDEFINED;
  else if (operand->bits >> 60 != 0) operand->state = STRUCTDUMP_TOO_LARGE;
  operand->bits = operand->bits * base + digit;
}
