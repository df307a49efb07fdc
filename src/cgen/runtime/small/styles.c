/* ---- The names by which generated tables call the styles. ---- */

#define SD_DEFINE_STYLE(style) \
  void structdump_show_##style(void *out, void *value) { sd_show_##style(out, value); } \
  int structdump_read_##style(void *in, void *value) { return sd_read_##style(in, value); }
STRUCTDUMP_STYLES(SD_DEFINE_STYLE)

int structdump_show_date(void *out, void *value) {
  return sd_show_date(out, value);
}

/* A pointer is saved as null, and neither load nor assign changes it. */
void structdump_show_null(void *out, void *value) {
  (void)value;
  sd_put_constant(out, SD_TEXT("null"));
}

int structdump_read_null(void *in, void *value) {
  sd_set_bytes(((struct sd_value *)value)->bytes, NULL);
  return sd_take_word(in, SD_TEXT("null")) ? STRUCTDUMP_OK : STRUCTDUMP_E_TEXT;
}

void structdump_decode_packed(struct structdump_operand *operand) {
  sd_decode_bcd(operand);
}

void structdump_push_digits(struct structdump_operand *operand, struct structdump_pass *pass, unsigned index, unsigned base) {
  sd_go_to_leaf(pass, index);
  sd_decode_digits(sd_is_read_from_pack(pass) ? sd_packed(pass, 0) : sd_native(pass, 0), pass->leaf.length, base, operand);
}
