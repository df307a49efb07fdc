/* ---- Values that a pack holds in another way than the struct does. Each returns 0 if the value does not fit. ---- */

/* The table has the number of a set, an old value and the new one, for each; and a 0 at its end. */
int structdump_renumber(struct structdump_pass *pass) {
  const unsigned char *table = SD_VERSION(pass, numbers);
  unsigned char old[SD_VALUE_SIZE], *bytes = pass->value, set;
  while ((set = SD_BYTE(table++)) != 0) {
    table = sd_read_constant(table, old);
    if (set == pass->leaf.detail && sd_same_bytes(old, bytes)) {
      sd_read_constant(table, bytes);
      /* A value whose name is gone has no bytes. */
      return SD_BYTE(table) != 0;
    }
    table = sd_read_constant(table, old);
  }
  return 1;
}

/* Both return the bit that falls out of the low 8 bytes. */
static unsigned sd_shift_up(unsigned char *bytes) {
  unsigned carry = 0, i;
  for (i = 0; i < 8; i++, carry >>= 8) bytes[i] = (unsigned char)(carry |= (unsigned)bytes[i] << 1);
  return carry;
}

static unsigned sd_shift_down(unsigned char *bytes, unsigned top) {
  unsigned i;
  for (i = 8; i-- > 0; top &= 1) bytes[i] = (unsigned char)((top = top << 8 | bytes[i]) >> 1);
  return top;
}

#define SD_EXPONENT_BITS(width) ((width) == 32 ? 8 : 11)
#define SD_BIAS(width) ((width) == 32 ? 127 : 1023)
#define SD_NOT_FINITE 0x4000

/* Leaves the bits after the leading one at the top of the low 8 bytes. Returns that one's power of two. */
static int sd_unpack_number(unsigned char *bytes, unsigned width, int is_float, unsigned *sign) {
  int power = 64, biased = 0, i;
  *sign = (unsigned)sd_is_below_zero(bytes);
  if (*sign) sd_negate_bytes(bytes);
  if (is_float) {
    for (i = (int)width; i < 64; i++) sd_shift_up(bytes);
    *sign = sd_shift_up(bytes);
    for (i = 0; i < SD_EXPONENT_BITS(width); i++) biased = biased * 2 + (int)sd_shift_up(bytes);
    if (biased != 0) return biased == 2 * SD_BIAS(width) + 1 ? SD_NOT_FINITE : biased - SD_BIAS(width);
    power = 1 - SD_BIAS(width);
  }
  if (sd_same_bytes(bytes, NULL)) return -SD_NOT_FINITE;
  do power--;
  while (!sd_shift_up(bytes));
  return power;
}

/* Between a float and a double, and from an integer to either. No floating-point code is needed, and nothing is rounded. */
int structdump_convert_float(struct structdump_pass *pass) {
  unsigned char *bytes = pass->value;
  const struct structdump_leaf *leaf = &pass->leaf;
  int is_saving = pass->mode == STRUCTDUMP_SAVING, i;
  unsigned width = is_saving ? leaf->pack_width : leaf->width, sign, lost = 0, lead = 1;
  int power = sd_unpack_number(bytes, is_saving ? leaf->width : leaf->pack_width, leaf->traits & STRUCTDUMP_LEAF_PACK_FLOAT, &sign);
  int biased = power == SD_NOT_FINITE ? 2 * SD_BIAS(width) + 1 : power == -SD_NOT_FINITE ? 0 : power + SD_BIAS(width);
  if (power != SD_NOT_FINITE && power > SD_BIAS(width)) return 0;
  if (power != -SD_NOT_FINITE && biased <= 0) {
    for (; biased <= 0; biased++, lead = 0) lost |= sd_shift_down(bytes, lead);
    biased = 0;
  }
  for (i = 0; i < SD_EXPONENT_BITS(width); i++, biased >>= 1) lost |= sd_shift_down(bytes, biased & 1);
  lost |= sd_shift_down(bytes, sign);
  for (i = (int)width; i < 64; i++) lost |= sd_shift_down(bytes, 0);
  return !lost;
}
