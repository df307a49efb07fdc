/* ---- What a generated walk calls, and the values of a leaf in the struct and in a pack. ---- */

#define SD_ALL 0xffffu

/* Keeps a function's variables off the stack of its caller, and its code in one place. */
#ifdef __GNUC__
#define SD_APART __attribute__((__noinline__))
#else
#define SD_APART
#endif

/* A member of the pass's version, which is in flash. On an AVR, each has 16 bits. */
#ifdef STRUCTDUMP_AVR_FLASH
#define SD_VERSION(pass, member) ((__typeof__((pass)->version->member))pgm_read_word(&(pass)->version->member))
#else
#define SD_VERSION(pass, member) ((pass)->version->member)
#endif

static void sd_copy_constant(void *to, const void *from, size_t size) {
  while (size-- > 0) ((unsigned char *)to)[size] = SD_BYTE((const unsigned char *)from + size);
}

static int sd_walk(struct structdump_pass *pass, int mode, void (*visit)(struct structdump_pass *)) {
  pass->mode = (unsigned char)mode;
  pass->visit = visit;
  pass->status = STRUCTDUMP_OK;
  pass->limit = SD_ALL;
  STRUCTDUMP_MOVE(pass, 0, 0);
  SD_VERSION(pass, walk)(pass);
  return -pass->status;
}

static void sd_start(struct structdump_pass *pass, const struct structdump_version *version, const void *record, const void *pack) {
  pass->version = version;
  pass->record = (unsigned char *)(uintptr_t)record;
  pass->pack = (unsigned char *)(uintptr_t)pack;
}

static void sd_go_to_leaf(struct structdump_pass *pass, unsigned index) {
  sd_copy_constant(&pass->leaf, SD_VERSION(pass, leaves) + index, sizeof pass->leaf);
  pass->index = (uint16_t)index;
}

void structdump_fail(struct structdump_pass *pass, int status) {
  if (pass->status == STRUCTDUMP_OK) pass->status = (unsigned char)status;
}

int structdump_visit(struct structdump_pass *pass, unsigned first, unsigned count) {
  for (pass->has_stored = 0; count > 0 && pass->status == STRUCTDUMP_OK; count--) {
    sd_go_to_leaf(pass, first++);
    if (pass->limit < pass->leaf.pack_length) pass->leaf.pack_length = pass->limit;
    pass->visit(pass);
  }
  pass->limit = SD_ALL;
  return pass->has_stored;
}

static unsigned char *sd_native(struct structdump_pass *pass, unsigned index) {
  if (pass->leaf.form == STRUCTDUMP_LEAF_BITS) return (unsigned char *)&pass->bits;
  return pass->record + pass->inset + pass->leaf.at + index * pass->leaf.size;
}

SD_APART static unsigned char *sd_packed(const struct structdump_pass *pass, unsigned index) {
  return pass->pack + pass->pack_inset + pass->leaf.pack_at + index * ((pass->leaf.pack_width + 7u) / 8);
}

/* Where the byte that is `index` from the least lies in a native value. */
static unsigned char sd_byte_order(const struct structdump_leaf *leaf, unsigned char index) {
  const uint16_t one = 1;
  int is_big = *(const unsigned char *)&one == 1 ? leaf->traits & STRUCTDUMP_LEAF_BIG : !(leaf->traits & STRUCTDUMP_LEAF_LITTLE);
  return is_big ? (unsigned char)(leaf->size - 1 - index) : index;
}

static void sd_get_native(struct structdump_pass *pass, unsigned index) {
  const unsigned char *from = sd_native(pass, index);
  unsigned char i;
  for (i = 0; i < pass->leaf.size; i++) pass->value[sd_byte_order(&pass->leaf, i)] = *from++;
  sd_narrow(pass->value, pass->leaf.form == STRUCTDUMP_LEAF_BITS ? pass->leaf.width : (unsigned char)(i * 8), pass->leaf.traits & STRUCTDUMP_LEAF_SIGNED);
}

static void sd_set_native(struct structdump_pass *pass, unsigned index) {
  unsigned char *to = sd_native(pass, index), i;
  for (i = 0; i < pass->leaf.size; i++) *to++ = pass->value[sd_byte_order(&pass->leaf, i)];
  pass->has_stored = 1;
}

/* Returns whether the value fits the pack. */
static int sd_narrow_to_pack(struct structdump_pass *pass) {
  return sd_narrow(pass->value, pass->leaf.pack_width, pass->leaf.traits & STRUCTDUMP_LEAF_PACK_SIGNED);
}

static void sd_copy_packed(const struct structdump_pass *pass, unsigned char *to, const unsigned char *from) {
  unsigned char bits;
  for (bits = 0; bits < pass->leaf.pack_width; bits += 8) *to++ = *from++;
}

static void sd_get_packed(struct structdump_pass *pass, unsigned index) {
  sd_copy_packed(pass, pass->value, sd_packed(pass, index));
  sd_narrow_to_pack(pass);
}

/* Returns the member of a union to visit. A pack has its index at `pack_at`. */
int structdump_arm(struct structdump_pass *pass, unsigned pack_at, int count, int selected, int kept) {
  unsigned char *tag = pass->pack == NULL ? NULL : pass->pack + pass->pack_inset + pack_at;
  unsigned arm = (unsigned)(selected == STRUCTDUMP_NO_ARM ? kept : selected);
  if (pass->mode == STRUCTDUMP_ASSIGNING) return STRUCTDUMP_ANY_ARM;
  if (pass->mode != STRUCTDUMP_SAVING) {
    arm = tag[0] | (unsigned)tag[1] << 8;
    if (arm < (unsigned)count && (selected == STRUCTDUMP_NO_ARM || arm == (unsigned)selected)) return (int)arm;
    structdump_fail(pass, STRUCTDUMP_E_GRAPH);
    return STRUCTDUMP_NO_ARM;
  }
  if (tag != NULL) {
    tag[0] = (unsigned char)arm;
    tag[1] = (unsigned char)(arm >> 8);
  }
  return (int)arm;
}

/* Returns how many elements to visit. Any element may be assigned, whether it is in use or not. */
uint16_t structdump_count(struct structdump_pass *pass, int count, uint16_t most, int status) {
  if (pass->mode == STRUCTDUMP_ASSIGNING) return most;
  if (count >= 0 && (unsigned)count <= most) return (uint16_t)count;
  structdump_fail(pass, status);
  return 0;
}

void structdump_push_number(struct structdump_operand *operand, uint64_t bits, int is_negative) {
  sd_set_operand(operand, bits, is_negative);
}

/* A leaf that an older version lacks has the length 0 there, and keeps what the caller put in it. */
static int sd_is_read_from_pack(const struct structdump_pass *pass) {
  return pass->mode >= STRUCTDUMP_TRYING && pass->leaf.pack_length > 0;
}

static void sd_get_operand(struct structdump_pass *pass, unsigned index) {
  sd_go_to_leaf(pass, index);
  if (sd_is_read_from_pack(pass)) sd_get_packed(pass, 0);
  else sd_get_native(pass, 0);
}

int structdump_small_number(struct structdump_pass *pass, unsigned index) {
  sd_get_operand(pass, index);
  return sd_narrow(pass->value, 15, 0) ? pass->value[0] | pass->value[1] << 8 : -1;
}

/* The same of the value of an expression. */
int structdump_pop(const struct structdump_operand *operand) {
  return operand->state == STRUCTDUMP_KNOWN && !operand->is_negative && operand->bits <= 32767 ? (int)operand->bits : -1;
}

void structdump_push_leaf(struct structdump_operand *operand, struct structdump_pass *pass, unsigned index) {
  sd_get_operand(pass, index);
  sd_set_operand(operand, sd_low_word(pass->value), sd_is_below_zero(pass->value));
}

void structdump_apply(struct structdump_operand *operands, char symbol) {
  sd_apply(symbol, operands);
}
