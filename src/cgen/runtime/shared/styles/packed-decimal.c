/* ---- Packed decimal: 0x59 is 59. Bits that spell no number are shown in hex, which always means the bits themselves. */

static void sd_decode_bcd(struct structdump_operand *operand) {
  uint64_t bits = operand->bits;
  int i;
  for (operand->bits = 0, i = 0; i < 16; i++, bits <<= 4) sd_add_digit(operand, 10, (unsigned)(bits >> 60));
}

static void sd_show_bcd(struct sd_output *out, struct sd_value *value) {
  int length = 1, is_number = 1, i;
  sd_narrow(value->bytes, value->width, 0);
  for (i = 0; i < SD_VALUE_SIZE * 2; i++) {
    int digit = value->bytes[i / 2] >> i % 2 * 4 & 15;
    if (digit != 0) length = i + 1;
    if (digit > 9) is_number = 0;
  }
  if (!is_number) sd_show_hex(out, value);
  else while (length-- > 0) sd_put_char(out, (char)('0' + (value->bytes[length / 2] >> length % 2 * 4 & 15)));
}

static int sd_read_bcd(struct sd_scanner *in, struct sd_value *value) {
  value->is_pattern = 1;
  if (!sd_is_at_decimal(in)) return sd_read_integer(in, value);
  SD_TRY(sd_take_integer_bytes(in, value->bytes, 16));
  return sd_is_below_zero(value->bytes) ? sd_out_of_range(in) : sd_check_value(in, value);
}
