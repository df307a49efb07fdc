/* ---- Packs of one record, in a buffer. ---- */

#define SD_OBJECT_HEADER_SIZE 8
#define SD_CRC_SIZE 4
#define SD_END_MARK_SIZE 12

/* The CRC-32 of zlib, a bit at a time, so that it needs no table. `crc` is that of the bytes before these. */
static uint32_t sd_crc(uint32_t crc, const unsigned char *bytes, const unsigned char *end) {
  unsigned char bit;
  for (crc = ~crc; bytes < end; bytes++)
    for (crc ^= *bytes, bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ UINT32_C(0xedb88320) : crc >> 1;
  return ~crc;
}

/* The CRC of any bytes that end with their own CRC. */
#define SD_SOUND_CRC UINT32_C(0x2144df1c)
/* That of the 8 bytes that a pack starts with. */
#define SD_MAGIC_CRC UINT32_C(0x38b47bcd)

SD_APART static void sd_append_crc(unsigned char *start, unsigned char *end) {
  sd_put_word(end, sd_crc(0, start, end));
}

int structdump_save(const struct structdump_version *version, const unsigned char *head, size_t head_size, void *buffer,
                    size_t size, const void *record) {
  struct structdump_pass pass;
  unsigned char *end;
  size_t length;
  sd_start(&pass, version, record, buffer);
  length = head_size + SD_VERSION(&pass, size) + SD_CRC_SIZE + SD_END_MARK_SIZE;
  if (size < length) return -STRUCTDUMP_E_LIMIT;
  /* Were it not volatile, a compiler might call memset. */
  for (end = pass.pack + length; end > pass.pack;) *(volatile unsigned char *)--end = 0;
  sd_copy_constant(pass.pack, head, head_size);
  pass.pack += head_size;
  SD_TRY(sd_walk(&pass, STRUCTDUMP_SAVING, sd_save_leaf));
  end = pass.pack + SD_VERSION(&pass, size);
  sd_append_crc(pass.pack - SD_OBJECT_HEADER_SIZE, end);
  sd_append_crc(end + 4, end + 8);
  return (int)length;
}

/* The bytes that were taken off the input last, and how many follow their CRC. */
struct sd_input {
  const unsigned char *start, *end;
  size_t size, left;
  unsigned char status;
};

/* A word of a pack. One that no buffer could match is SIZE_MAX. */
SD_APART static size_t sd_size_at(const unsigned char *bytes) {
  size_t size = 0;
  unsigned char i = 4;
  while (i-- > 0) size = size > SIZE_MAX >> 8 ? SIZE_MAX : size << 8 | bytes[i];
  return size;
}

/* Takes `size` bytes and their CRC. Returns 0, and sets the status, if they are not there or not sound. */
static int sd_take_checked(struct sd_input *input, size_t size) {
  if (input->left < SD_CRC_SIZE || size > input->left - SD_CRC_SIZE) input->status = STRUCTDUMP_E_CUT_SHORT;
  else {
    input->size = size;
    input->left -= size += SD_CRC_SIZE;
    input->start = input->end;
    input->end += size;
    if (sd_crc(0, input->start, input->end) == SD_SOUND_CRC) return 1;
    input->status = STRUCTDUMP_E_DAMAGED;
  }
  return 0;
}

static int sd_take_frame(struct sd_input *input) {
  return sd_take_checked(input, 4) && sd_take_checked(input, sd_size_at(input->start));
}

/* How many of the version's marks are this CRC. */
SD_APART static unsigned char sd_count_marks(const struct structdump_pass *pass, uint32_t crc) {
  unsigned char count = 0, i;
  for (i = 0; i < SD_VERSION(pass, mark_count); i++) count += SD_WORD(SD_VERSION(pass, marks) + i) == crc;
  return count;
}

/* Whether the schema has the version's marks, so that no version's text need be kept. */
SD_APART static int sd_is_version(const struct structdump_pass *pass, const unsigned char *word, const unsigned char *end) {
  const unsigned char *at, space = ' ';
  uint32_t layout = 0;
  unsigned char missing = (unsigned char)SD_VERSION(pass, mark_count);
  int is_name = 0;
  for (; word < end; word = at + 1) {
    unsigned char is_enum = word[0] == '%' && word[1] == 'e';
    for (at = word; at < end && *at != '\n' && (*at != ' ' || is_enum);) at++;
    if (is_enum) missing -= sd_count_marks(pass, sd_crc(0, word, at));
    else if (!sd_is_display_word((const char *)word, (const char *)at, &is_name)) layout = sd_crc(sd_crc(layout, word, at), &space, &space + 1);
  }
  return missing == 1 && sd_count_marks(pass, layout) == 1;
}

/* Moves `pass` on to the version of the pack, which is one of `count`, and to its record. */
SD_APART static int sd_open_pack(struct structdump_pass *pass, unsigned count, size_t size) {
  struct sd_input input;
  input.end = pass->pack;
  input.left = size;
  if (size == 0) return STRUCTDUMP_E_EMPTY;
  if (!sd_take_checked(&input, 12)) return input.status;
  if (sd_crc(0, input.start, input.start + 8) != SD_MAGIC_CRC) return STRUCTDUMP_E_DAMAGED;
  if (sd_size_at(input.start + 8) - 1 >= STRUCTDUMP_FORMAT_VERSION) return STRUCTDUMP_E_VERSION;
  if (!sd_take_frame(&input)) return input.status;
  for (; !sd_is_version(pass, input.start, input.start + input.size); pass->version++)
    if (--count == 0) return STRUCTDUMP_E_SCHEMA;
  if (!sd_take_frame(&input)) return input.status;
  if (input.size == 0) return STRUCTDUMP_E_RECORDS;
  size = SD_VERSION(pass, size);
  if (input.size < SD_OBJECT_HEADER_SIZE + size || sd_size_at(input.start) != 0) return STRUCTDUMP_E_GRAPH;
  if (!SD_VERSION(pass, has_more) && (input.size != SD_OBJECT_HEADER_SIZE + size || sd_size_at(input.start + 4) != size)) return STRUCTDUMP_E_GRAPH;
  pass->pack = (unsigned char *)(uintptr_t)input.start + SD_OBJECT_HEADER_SIZE;
  if (!sd_take_frame(&input)) return input.status;
  return input.size == 0 ? STRUCTDUMP_OK : STRUCTDUMP_E_RECORDS;
}

int structdump_load(const struct structdump_version *versions, unsigned count, const void *buffer, size_t size, void *record) {
  struct structdump_pass pass;
  sd_start(&pass, versions, record, buffer);
  SD_TRY(-sd_open_pack(&pass, count, size));
  SD_TRY(sd_walk(&pass, STRUCTDUMP_TRYING, SD_VERSION(&pass, load_leaf)));
  return sd_walk(&pass, STRUCTDUMP_LOADING, SD_VERSION(&pass, load_leaf));
}
