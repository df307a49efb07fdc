/* ---- Integers and enums in either layout. Memory is touched bytewise, so nothing need be aligned. ---- */

/* `bits` is in two's complement; the sign is apart, because an unsigned value may use all 128. */
typedef struct {
  sd_wide bits;
  int is_negative;
} sd_int;

static sd_int sd_int_of(uint64_t bits, int is_negative) {
  sd_int value;
  value.bits.low = bits;
  value.bits.high = is_negative ? UINT64_MAX : 0;
  value.is_negative = is_negative;
  return value;
}

static int sd_int_equal(sd_int a, sd_int b) {
  return a.is_negative == b.is_negative && sd_equal(a.bits, b.bits);
}

static inline int sd_fits(sd_int value, unsigned width, int is_signed) {
  if (value.is_negative) return is_signed && sd_is_zero(sd_shift_right(sd_not(value.bits), width - 1));
  return sd_is_zero(sd_shift_right(value.bits, width - (is_signed != 0)));
}

static int sd_is_little(const sd_node *node, int layout) {
  const uint16_t one = 1;
  if (layout != SD_NATIVE || node->traits & STRUCTDUMP_LITTLE) return 1;
  return !(node->traits & STRUCTDUMP_BIG) && *(const unsigned char *)&one == 1;
}

static int sd_is_signed(const sd_node *node, int layout) {
  return (node->traits & (layout != SD_NATIVE ? STRUCTDUMP_PACK_SIGNED : STRUCTDUMP_SIGNED)) != 0;
}

static int sd_is_bit_field(const struct sd_place *place) {
  return place->field != NULL && place->field->width != 0;
}

/* Not for a bit-field in the native layout, where only its accessors know it. */
static unsigned sd_width(const struct sd_place *place, int layout) {
  return layout != SD_NATIVE && sd_is_bit_field(place) ? place->field->width : (unsigned)place->node->size[layout] * 8;
}

/* `object` is the start of the object that `place` is in. */
static inline sd_int sd_get_int(const unsigned char *object, const struct sd_place *place, int layout) {
  const sd_node *node = place->node;
  const unsigned char *bytes = object + place->at[layout];
  unsigned width = sd_width(place, layout);
  sd_int value;
  if (layout == SD_NATIVE && sd_is_bit_field(place)) {
    uint64_t bits = place->field->get(bytes);
    return sd_int_of(bits, sd_is_signed(node, SD_PACK) && bits >> 63);
  }
  value.bits = sd_low_bits(sd_load(bytes, node->size[layout], sd_is_little(node, layout)), width);
  value.is_negative = sd_is_signed(node, layout) && sd_has_bit(value.bits, width - 1);
  if (value.is_negative) value.bits = sd_or(value.bits, sd_shift_left(sd_not(sd_wide_of(0)), width));
  return value;
}

/* Returns 0 if the value does not fit. */
static int sd_set_int(unsigned char *object, const struct sd_place *place, int layout, sd_int value) {
  const sd_node *node = place->node;
  unsigned char *bytes = object + place->at[layout];
  unsigned width = sd_width(place, layout);
  if (layout == SD_NATIVE && sd_is_bit_field(place)) {
    place->field->set(bytes, value.bits.low);
    return sd_int_equal(sd_get_int(object, place, layout), value);
  }
  sd_store(bytes, node->size[layout], sd_is_little(node, layout), sd_low_bits(value.bits, width));
  return sd_fits(value, width, sd_is_signed(node, layout));
}

/* As the shared parts hold an integer. */
static void sd_bytes_of_int(unsigned char *bytes, sd_int value) {
  sd_store(bytes, SD_VALUE_SIZE - 1, 1, value.bits);
  bytes[SD_VALUE_SIZE - 1] = value.is_negative ? 0xff : 0;
}

static sd_int sd_int_of_bytes(const unsigned char *bytes) {
  sd_int value;
  value.bits = sd_load(bytes, SD_VALUE_SIZE - 1, 1);
  value.is_negative = sd_is_below_zero(bytes);
  return value;
}
