/* ---- The value of a line, for each form of leaf. ---- */

int structdump_assign_scalar(struct structdump_pass *pass) {
  return SD_ASSIGNING(pass)->part == SD_WHOLE ? sd_assign_element(SD_ASSIGNING(pass), 0) : STRUCTDUMP_E_TEXT;
}

int structdump_assign_numeral(struct structdump_pass *pass) {
  struct sd_assigning *assigning = SD_ASSIGNING(pass);
  unsigned char copy[SD_LONGEST_NUMERAL];
  struct sd_value value;
  unsigned i;
  sd_start_value(assigning, &value);
  for (i = 0; i < pass->leaf.length; i++) copy[i] = *sd_native(pass, i);
  value.array = assigning->stores ? sd_native(pass, 0) : copy;
  value.length = (unsigned char)pass->leaf.length;
  return assigning->part == SD_WHOLE ? assigning->assigner.read(&assigning->in, &value) : STRUCTDUMP_E_TEXT;
}

/* A line gives all the elements that it names. Only an array with a count may be given fewer than it has room for. */
static int sd_check_given(const struct sd_assigning *assigning, size_t count) {
  int may_be_short = assigning->part == SD_WHOLE && assigning->pass.leaf.form == STRUCTDUMP_LEAF_COUNTED;
  return count == assigning->count || may_be_short ? STRUCTDUMP_OK : STRUCTDUMP_E_TEXT;
}

int structdump_assign_list(struct structdump_pass *pass) {
  struct sd_assigning *assigning = SD_ASSIGNING(pass);
  struct sd_scanner *in = &assigning->in;
  unsigned count;
  if (assigning->part == SD_ELEMENT) return sd_assign_element(assigning, assigning->first);
  if (!sd_take_mark(in, '[')) return STRUCTDUMP_E_TEXT;
  for (count = 0; !sd_take_mark(in, ']'); count++) {
    if (count == assigning->count) return STRUCTDUMP_E_TEXT;
    SD_TRY(sd_assign_element(assigning, assigning->first + count));
    sd_skip_spaces(in);
    if (!sd_take_mark(in, ',') && *in->at != ']') return STRUCTDUMP_E_TEXT;
  }
  return sd_check_given(assigning, count);
}

/* Where the bytes of the line go, or null the first time. */
static unsigned char *sd_bytes_to_store(struct sd_assigning *assigning) {
  return assigning->stores ? sd_native(&assigning->pass, assigning->first) : NULL;
}

static int sd_assign_text(struct sd_assigning *assigning, size_t room) {
  const struct structdump_leaf *leaf = &assigning->pass.leaf;
  unsigned char *bytes = sd_bytes_to_store(assigning);
  size_t length;
  SD_TRY(sd_take_string(&assigning->in, bytes, room, &length));
  for (; assigning->part == SD_WHOLE && length < assigning->count; length++)
    if (bytes != NULL) bytes[length] = leaf->detail;
  return sd_check_given(assigning, length);
}

int structdump_assign_bytes(struct structdump_pass *pass) {
  struct sd_assigning *assigning = SD_ASSIGNING(pass);
  struct sd_scanner *in = &assigning->in;
  unsigned char *bytes = sd_bytes_to_store(assigning);
  char mark = sd_address_mark(in);
  unsigned count;
  uint32_t byte;
  if (assigning->part == SD_ELEMENT || *in->at == '[') return structdump_assign_list(pass);
  if (*in->at == '"') return sd_assign_text(assigning, assigning->count);
  if (mark == '\0' && !sd_is_at_bytes(in)) return STRUCTDUMP_E_TEXT;
  for (in->at += mark == '\0' ? 2 : 0, count = 0; mark == '\0' || count < assigning->count; count++) {
    int status = mark == '\0' ? sd_take_byte(in, &byte) : sd_take_address_byte(in, mark, count, assigning->count, &byte);
    if (status == STRUCTDUMP_END) break;
    if (status != STRUCTDUMP_OK || count == assigning->count) return STRUCTDUMP_E_TEXT;
    if (bytes != NULL) bytes[count] = (unsigned char)byte;
  }
  return sd_check_given(assigning, count);
}

/* A program will take it for a C string, so one that has a NUL keeps one. */
int structdump_assign_string(struct structdump_pass *pass) {
  struct sd_assigning *assigning = SD_ASSIGNING(pass);
  size_t length = pass->leaf.length;
  if (assigning->part != SD_WHOLE) return STRUCTDUMP_E_TEXT;
  return sd_assign_text(assigning, length - (sd_string_length(sd_native(pass, 0), 1, length) < length));
}

/* Takes a string that is not empty and holds no NUL, for the place `at`. Its own NUL may find no room. */
static int sd_assign_one_of_strings(struct sd_assigning *assigning, size_t at, size_t *length) {
  unsigned char *bytes = assigning->stores ? sd_native(&assigning->pass, (unsigned)at) : NULL;
  size_t room = assigning->pass.leaf.length;
  SD_TRY(sd_take_string_without_nul(&assigning->in, bytes, at < room ? room - at : 0, length));
  if (bytes != NULL && at + *length < room) bytes[*length] = '\0';
  ++*length;
  return STRUCTDUMP_OK;
}

/* Replaces one string or adds one at the end, and moves those after it. */
static int sd_edit_strings(struct sd_assigning *assigning, unsigned char *bytes, size_t room, size_t *end) {
  const char *text = assigning->in.at;
  size_t count = assigning->first, one = 1, all = SD_ALL, length, i;
  size_t start = sd_strings_length(bytes, room, &count), after = start + sd_strings_length(bytes + start, room - start, &one);
  size_t moved = sd_strings_length(bytes + after, room - after, &all);
  if (count < assigning->first) return STRUCTDUMP_E_TEXT;
  SD_TRY(sd_take_string_without_nul(&assigning->in, NULL, room, &length));
  *end = start + ++length + moved;
  if (*end > room) return STRUCTDUMP_E_RANGE;
  if (!assigning->stores) return STRUCTDUMP_OK;
  for (i = 0; i < moved; i++) {
    size_t next = start + length > after ? moved - 1 - i : i;
    bytes[start + length + next] = bytes[after + next];
  }
  assigning->in.at = text;
  return sd_assign_one_of_strings(assigning, start, &length);
}

int structdump_assign_strings(struct structdump_pass *pass) {
  struct sd_assigning *assigning = SD_ASSIGNING(pass);
  struct sd_scanner *in = &assigning->in;
  size_t end = 0, length;
  if (assigning->part == SD_ELEMENT) SD_TRY(sd_edit_strings(assigning, sd_native(pass, 0), pass->leaf.length, &end));
  else if (assigning->part == SD_RANGE || !sd_take_mark(in, '[')) return STRUCTDUMP_E_TEXT;
  else for (; !sd_take_mark(in, ']'); end += length) {
    SD_TRY(sd_assign_one_of_strings(assigning, end, &length));
    sd_skip_spaces(in);
    if (!sd_take_mark(in, ',') && *in->at != ']') return STRUCTDUMP_E_TEXT;
  }
  while (assigning->stores && end < pass->leaf.length) *sd_native(pass, (unsigned)end++) = '\0';
  return end <= pass->leaf.length ? STRUCTDUMP_OK : STRUCTDUMP_E_RANGE;
}
