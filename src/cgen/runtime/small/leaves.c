/* ---- The values of one leaf, from the struct to a pack and back. ---- */

/* Follows a string, or several in a row. `zeros` starts as 0 and is 2 from their end on. Returns its next value. */
static unsigned char sd_count_zeros(const struct structdump_pass *pass, unsigned index, unsigned char zeros) {
  if (pass->value[0] != 0 || pass->leaf.form < STRUCTDUMP_LEAF_STRING) return 0;
  return zeros != 0 || index == 0 || pass->leaf.form == STRUCTDUMP_LEAF_STRING ? 2 : 1;
}

/* Returns whether the value is still exact. */
static int sd_convert(struct structdump_pass *pass) {
  return !(pass->leaf.traits & STRUCTDUMP_LEAF_CONVERTED) || SD_VERSION(pass, convert_float)(pass);
}

static void sd_save_leaf(struct structdump_pass *pass) {
  unsigned char zeros = 0;
  unsigned index;
  for (index = 0; index < pass->leaf.pack_length && zeros < 2; index++) {
    sd_get_native(pass, index);
    zeros = sd_count_zeros(pass, index, zeros);
    if (!sd_convert(pass) || !sd_narrow_to_pack(pass)) pass->status = STRUCTDUMP_E_RANGE;
    sd_narrow(pass->value, pass->leaf.pack_width, 0);
    sd_copy_packed(pass, sd_packed(pass, index), pass->value);
  }
}

/* Returns whether the value fits. */
static int sd_load_value(struct structdump_pass *pass, unsigned index) {
  if (!sd_convert(pass) || !sd_narrow(pass->value, pass->leaf.width, pass->leaf.traits & STRUCTDUMP_LEAF_SIGNED)) return 0;
  if (pass->mode == STRUCTDUMP_LOADING) sd_set_native(pass, index);
  return 1;
}

void structdump_load_leaf(struct structdump_pass *pass) {
  unsigned char zeros = 0;
  unsigned index;
  for (index = 0; index < pass->leaf.pack_length; index++) {
    /* Past the end of text, the value is still its NUL. */
    if (zeros < 2) sd_get_packed(pass, index);
    zeros = sd_count_zeros(pass, index, zeros);
    if (!sd_load_value(pass, index)) pass->status = STRUCTDUMP_E_RANGE;
  }
}

/* The same for a program that reads older versions, where an enum may have other values and an array another length. */
void structdump_load_changed_leaf(struct structdump_pass *pass) {
  const struct structdump_leaf *leaf = &pass->leaf;
  unsigned char zeros = 0;
  unsigned index;
  for (index = 0; index < leaf->pack_length || (index < leaf->length && leaf->form >= STRUCTDUMP_LEAF_PADDED); index++) {
    pass->value[0] = leaf->detail;
    sd_narrow(pass->value, 8, leaf->traits & STRUCTDUMP_LEAF_SIGNED);
    if (index < leaf->pack_length && zeros < 2) sd_get_packed(pass, index);
    zeros = sd_count_zeros(pass, index, zeros);
    /* Text in a shorter array must still have its end. */
    if (zeros < 2 && leaf->form >= STRUCTDUMP_LEAF_STRING && index + 1 == leaf->length && index + 1 < leaf->pack_length) break;
    if (index >= leaf->length) {
      if (leaf->form == STRUCTDUMP_LEAF_PADDED ? pass->value[0] != leaf->detail : !sd_narrow(pass->value, 0, 0)) break;
    } else if ((leaf->traits & STRUCTDUMP_LEAF_RENUMBERED && !SD_VERSION(pass, renumber)(pass)) || !sd_load_value(pass, index)) break;
  }
  if (index < leaf->pack_length) pass->status = STRUCTDUMP_E_RANGE;
}
