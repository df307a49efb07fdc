/* ---- Carries out one `path = value` line. The value is read twice, and stored only the second time. ---- */

struct sd_assigning {
  struct structdump_pass pass;
  struct sd_scanner in;
  struct structdump_assigner assigner; /* that of the leaf at hand */
  const struct structdump_assigner *assigners;
  const unsigned char *paths;
  const char *line;
  enum { SD_WHOLE, SD_ELEMENT, SD_RANGE } part;
  unsigned first, count; /* of the elements that the line names */
  int stores;
  /* The last value that was replaced, in case it was a count. */
  unsigned char replaced[SD_VALUE_SIZE];
  unsigned replaced_count;
};

#define SD_ASSIGNING(pass) ((struct sd_assigning *)(pass))

static int sd_take_small_index(struct sd_scanner *in, unsigned *index) {
  unsigned char bytes[SD_VALUE_SIZE];
  if (sd_take_integer_bytes(in, bytes, 0) != STRUCTDUMP_OK || !sd_narrow(bytes, 15, 0)) return 0;
  *index = bytes[0] | (unsigned)bytes[1] << 8;
  return 1;
}

/* Returns 0 if the line does not name the leaf at hand. Else it has taken all up to the value. */
static int sd_take_path(struct sd_assigning *assigning, const unsigned char *path) {
  struct sd_scanner *in = &assigning->in;
  const uint16_t *indexes = assigning->pass.indexes;
  unsigned last;
  for (in->at = assigning->line; SD_BYTE(path) != '\0'; path++) {
    if (SD_BYTE(path) == ']') {
      sd_skip_spaces(in);
      if (!sd_take_small_index(in, &last) || last != *indexes++) return 0;
      sd_skip_spaces(in);
    }
    if (!sd_take_char(in, (char)SD_BYTE(path))) return 0;
  }
  assigning->part = SD_WHOLE;
  assigning->first = 0;
  assigning->count = assigning->pass.leaf.length;
  if (*in->at == '[' && sd_take_mark(in, '[')) {
    if (!sd_take_small_index(in, &assigning->first)) return 0;
    last = assigning->first;
    assigning->part = sd_take_mark(in, '.') && sd_take_mark(in, '.') ? SD_RANGE : SD_ELEMENT;
    if (assigning->part == SD_RANGE && !sd_take_small_index(in, &last)) return 0;
    if (last < assigning->first || last >= assigning->count || !sd_take_mark(in, ']')) return 0;
    assigning->count = last + 1 - assigning->first;
  }
  return sd_take_mark(in, '=');
}

static void sd_start_value(const struct sd_assigning *assigning, struct sd_value *value) {
  const struct structdump_leaf *leaf = &assigning->pass.leaf;
  value->width = leaf->width;
  value->is_signed = (leaf->traits & STRUCTDUMP_LEAF_SIGNED) != 0;
  value->is_pattern = (leaf->traits & STRUCTDUMP_LEAF_CHARACTER) != 0;
  value->names = assigning->assigner.names;
  value->table = assigning->assigner.table;
}

static int sd_assign_element(struct sd_assigning *assigning, unsigned index) {
  struct sd_value value;
  sd_start_value(assigning, &value);
  SD_TRY(assigning->assigner.read(&assigning->in, &value));
  if (!assigning->stores) return STRUCTDUMP_OK;
  sd_get_native(&assigning->pass, index);
  sd_set_bytes(assigning->replaced, assigning->pass.value);
  assigning->replaced_count++;
  sd_set_bytes(assigning->pass.value, value.bytes);
  sd_set_native(&assigning->pass, index);
  return STRUCTDUMP_OK;
}

static int sd_is_named(struct sd_assigning *assigning) {
  const unsigned char *row = sd_path_of(&assigning->pass, assigning->paths);
  if (!sd_take_path(assigning, row + 1)) return 0;
  sd_copy_constant(&assigning->assigner, assigning->assigners + SD_BYTE(row) - 1, sizeof assigning->assigner);
  return 1;
}

/* STRUCTDUMP_END stops the walk once the line is carried out. */
static void sd_assign_leaf(struct structdump_pass *pass) {
  struct sd_assigning *assigning = SD_ASSIGNING(pass);
  const char *value;
  if (!sd_is_named(assigning)) return;
  for (value = assigning->in.at, assigning->stores = 0; assigning->stores < 2 && pass->status == STRUCTDUMP_OK; assigning->stores++) {
    assigning->in.at = value;
    structdump_fail(pass, assigning->assigner.assign(pass));
    structdump_fail(pass, sd_take_line_end(&assigning->in));
  }
  structdump_fail(pass, STRUCTDUMP_END);
}

static void sd_restore_leaf(struct structdump_pass *pass) {
  sd_set_bytes(pass->value, SD_ASSIGNING(pass)->replaced);
  if (sd_is_named(SD_ASSIGNING(pass))) sd_set_native(pass, SD_ASSIGNING(pass)->first);
}

static void sd_pass_over_leaf(struct structdump_pass *pass) {
  (void)pass;
}

static int sd_has_sound_counts(struct structdump_pass *pass) {
  return sd_walk(pass, STRUCTDUMP_SAVING, sd_pass_over_leaf) == STRUCTDUMP_OK;
}

/* Whether it is empty, a comment or the type's own header, so that all that print gives can be assigned. */
static int sd_says_nothing(struct sd_scanner *in, const unsigned char *name) {
  if (sd_take_char(in, '[')) {
    while (SD_BYTE(name) != '\0' && sd_take_char(in, (char)SD_BYTE(name))) name++;
    if (SD_BYTE(name) != '\0' || !sd_take_char(in, ']')) return 0;
  }
  return sd_take_line_end(in) == STRUCTDUMP_OK;
}

static int sd_is_one_line(const char *at) {
  while (*at != '\0' && *at != '\r' && *at != '\n') at++;
  while (*at == '\r' || *at == '\n') at++;
  return *at == '\0';
}

int structdump_assign(const struct structdump_version *version, const unsigned char *paths, const struct structdump_assigner *assigners,
                      void *record, const char *line) {
  struct sd_assigning assigning;
  int was_sound, status;
  if (!sd_is_one_line(line)) return -STRUCTDUMP_E_TEXT;
  assigning.in.at = line;
  sd_skip_spaces(&assigning.in);
  assigning.line = assigning.in.at;
  if (sd_says_nothing(&assigning.in, paths)) return STRUCTDUMP_OK;
  sd_start(&assigning.pass, version, record, NULL);
  assigning.assigners = assigners;
  assigning.paths = paths;
  assigning.replaced_count = 0;
  was_sound = sd_has_sound_counts(&assigning.pass);
  status = sd_walk(&assigning.pass, STRUCTDUMP_ASSIGNING, sd_assign_leaf);
  if (status != -STRUCTDUMP_END) return status == STRUCTDUMP_OK ? -STRUCTDUMP_E_TEXT : status;
  /* The program may index by a count, so a line must not leave one that is past its array. */
  if (!was_sound || assigning.replaced_count != 1 || sd_has_sound_counts(&assigning.pass)) return STRUCTDUMP_OK;
  sd_walk(&assigning.pass, STRUCTDUMP_ASSIGNING, sd_restore_leaf);
  return -STRUCTDUMP_E_RANGE;
}
