/* ---- The styles that show names: of an enum's own values, and those of the enum= and flags= hints. ---- */

/* Of several names for one value, the first declared. Returns 0 if there is none. */
static int sd_put_name(struct sd_output *out, const unsigned char *table, const unsigned char *bytes) {
  unsigned char named[SD_VALUE_SIZE];
  const char *name;
  while ((name = sd_next_name(&table, named)) != NULL && !sd_same_bytes(named, bytes)) continue;
  if (name != NULL) sd_put_constant(out, name);
  return name != NULL;
}

static void sd_show_enumerator(struct sd_output *out, struct sd_value *value) {
  if (!sd_put_name(out, value->names, value->bytes)) sd_show_integer(out, value);
}
#define sd_read_enumerator sd_read_integer

/* C lets a signed char hold 0x80, and an unsigned one -1. */
static void sd_show_named(struct sd_output *out, struct sd_value *value) {
  unsigned char other[SD_VALUE_SIZE];
  sd_set_bytes(other, value->bytes);
  sd_narrow(other, value->width, !sd_is_below_zero(other));
  if (!sd_put_name(out, value->table, value->bytes) && !sd_put_name(out, value->table, other)) sd_show_integer(out, value);
}

static int sd_read_named(struct sd_scanner *in, struct sd_value *value) {
  const char *start = in->at;
  if (sd_take_listed_name(in, value->table, value->bytes) && !sd_take_mark(in, '|')) {
    int is_sound = sd_narrow(value->bytes, value->width, sd_is_below_zero(value->bytes));
    sd_narrow(value->bytes, value->width, value->is_signed);
    return is_sound ? STRUCTDUMP_OK : sd_out_of_range(in);
  }
  in->at = start;
  return sd_take_terms(in, value, value->table);
}

/* Clears the flag's bits if they are all left, and are one or several as is wanted. */
static int sd_take_flag(unsigned char *left, const unsigned char *flag, int wants_single) {
  unsigned count = 0, i, bits;
  for (i = 0; i < SD_VALUE_SIZE; i++) {
    if (flag[i] & ~left[i]) return 0;
    for (bits = flag[i]; bits != 0; bits &= bits - 1) count++;
  }
  if (count == 0 || (count == 1) != wants_single) return 0;
  for (i = 0; i < SD_VALUE_SIZE; i++) left[i] ^= flag[i];
  return 1;
}

/* Names are taken in order of declaration, single bits before masks, and each only where all its bits are left. */
static void sd_show_flags(struct sd_output *out, struct sd_value *value) {
  unsigned char flag[SD_VALUE_SIZE], *left = value->bytes;
  const unsigned char *table;
  const char *name;
  int wants_single;
  sd_narrow(left, value->width, 0);
  if (sd_put_name(out, value->table, left)) return;
  if (sd_same_bytes(left, NULL)) sd_put_char(out, '0');
  for (wants_single = 1; wants_single >= 0; wants_single--) {
    for (table = value->table; (name = sd_next_name(&table, flag)) != NULL;) {
      if (!sd_take_flag(left, flag, wants_single)) continue;
      sd_put_constant(out, name);
      if (!sd_same_bytes(left, NULL)) sd_put_constant(out, SD_TEXT(" | "));
    }
  }
  if (!sd_same_bytes(left, NULL)) sd_put_bytes_as_number(out, left, 16, 1);
}

static int sd_read_flags(struct sd_scanner *in, struct sd_value *value) {
  value->is_pattern = 1;
  return sd_take_terms(in, value, value->table);
}
