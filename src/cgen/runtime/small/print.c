/* ---- Prints a record, as structdump to-text --values prints its pack. ---- */

struct sd_printing {
  struct structdump_pass pass;
  struct sd_output out;
  struct structdump_printer printer; /* that of the leaf at hand */
  const struct structdump_printer *printers;
  const unsigned char *paths, *path;
};

#define SD_PRINTING(pass) ((struct sd_printing *)(pass))

static struct sd_output *sd_print_path(struct sd_printing *printing) {
  const uint16_t *index = printing->pass.indexes;
  const unsigned char *at;
  for (at = printing->path; SD_BYTE(at) != '\0'; at++) {
    if (SD_BYTE(at) == ']') sd_put_count(&printing->out, *index++, 10, 1);
    sd_put_char(&printing->out, (char)SD_BYTE(at));
  }
  return &printing->out;
}

static struct sd_value *sd_value_to_print(struct sd_printing *printing, unsigned index, struct sd_value *value) {
  const struct structdump_leaf *leaf = &printing->pass.leaf;
  sd_get_native(&printing->pass, index);
  sd_set_bytes(value->bytes, printing->pass.value);
  value->width = leaf->pack_width;
  value->names = printing->printer.names;
  value->table = printing->printer.table;
  value->array = sd_native(&printing->pass, 0);
  value->length = (unsigned char)leaf->length;
  return value;
}

/* Ends the line of `count` values with their dates and their unit. */
static void sd_end_printed_line(struct sd_printing *printing, unsigned first, unsigned count) {
  const struct structdump_printer *printer = &printing->printer;
  const char *separator = SD_TEXT("  # "), *comma = SD_TEXT(", ");
  struct sd_value value;
  unsigned i;
  int has_remarks = 0;
  for (i = 0; i < count && printer->remark != NULL; i++) has_remarks |= printer->remark(NULL, sd_value_to_print(printing, first + i, &value));
  for (i = 0; i < count && has_remarks; i++, separator = comma) {
    sd_put_constant(&printing->out, separator);
    if (!printer->remark(&printing->out, sd_value_to_print(printing, first + i, &value))) sd_put_char(&printing->out, '?');
  }
  if (printer->unit != NULL) {
    sd_put_constant(&printing->out, separator);
    sd_put_constant(&printing->out, (const char *)printer->unit);
  }
  sd_put_char(&printing->out, '\n');
}

static void sd_print_rows(struct structdump_pass *pass, unsigned length, unsigned row, void (*put)(struct sd_printing *, unsigned, unsigned)) {
  unsigned first = 0;
  do {
    unsigned count = length - first < row ? length - first : row;
    sd_put_range(sd_print_path(SD_PRINTING(pass)), first, count, length);
    put(SD_PRINTING(pass), first, count);
    sd_end_printed_line(SD_PRINTING(pass), first, count);
  } while ((first += row) < length);
}

static void sd_print_values(struct sd_printing *printing, unsigned first, unsigned count) {
  struct sd_value value;
  while (count-- > 0) {
    printing->printer.show(&printing->out, sd_value_to_print(printing, first++, &value));
    if (count > 0) sd_put_constant(&printing->out, SD_TEXT(", "));
  }
}

void structdump_print_scalar(struct structdump_pass *pass) {
  sd_print_rows(pass, 1, 1, sd_print_values);
}

static void sd_print_list(struct sd_printing *printing, unsigned first, unsigned count) {
  sd_put_char(&printing->out, '[');
  sd_print_values(printing, first, count);
  sd_put_char(&printing->out, ']');
}

void structdump_print_list(struct structdump_pass *pass) {
  sd_print_rows(pass, pass->leaf.pack_length, SD_LIST_ROW, sd_print_list);
}

static void sd_print_bytes(struct sd_printing *printing, unsigned first, unsigned count) {
  sd_put_hex_bytes(&printing->out, sd_native(&printing->pass, first), count);
}

void structdump_print_bytes(struct structdump_pass *pass) {
  sd_print_rows(pass, pass->leaf.pack_length, SD_BYTES_ROW, sd_print_bytes);
}

static void sd_print_text(struct sd_printing *printing, unsigned first, unsigned count) {
  sd_put_quoted(&printing->out, sd_native(&printing->pass, first), 1, count, '"');
}

void structdump_print_string(struct structdump_pass *pass) {
  sd_print_rows(pass, (unsigned)sd_string_length(sd_native(pass, 0), 1, pass->leaf.length), SD_ALL, sd_print_text);
}

void structdump_print_chars(struct structdump_pass *pass) {
  unsigned length = pass->leaf.pack_length;
  while (pass->leaf.form == STRUCTDUMP_LEAF_PADDED && length > 0 && *sd_native(pass, length - 1) == pass->leaf.detail) length--;
  sd_print_rows(pass, length, SD_CHARS_ROW, sd_print_text);
}

void structdump_print_strings(struct structdump_pass *pass) {
  unsigned at, length, index = 0;
  for (at = 0; at < pass->leaf.length && *sd_native(pass, at) != 0; at += length + 1) {
    struct sd_output *out = sd_print_path(SD_PRINTING(pass));
    length = (unsigned)sd_string_length(sd_native(pass, at), 1, pass->leaf.length - at);
    sd_put_char(out, '[');
    sd_put_count(out, index++, 10, 1);
    sd_put_constant(out, SD_TEXT("] = "));
    sd_print_text(SD_PRINTING(pass), at, length);
    sd_put_char(out, '\n');
  }
  if (index == 0) sd_put_constant(sd_print_path(SD_PRINTING(pass)), SD_TEXT(" = []\n"));
}

static void sd_print_leaf(struct structdump_pass *pass) {
  struct sd_printing *printing = SD_PRINTING(pass);
  const unsigned char *row = sd_path_of(pass, printing->paths);
  printing->path = row + 1;
  sd_copy_constant(&printing->printer, printing->printers + SD_BYTE(row) - 1, sizeof printing->printer);
  printing->printer.print(pass);
}

int structdump_print(const struct structdump_version *version, const unsigned char *paths, const struct structdump_printer *printers,
                     void (*put)(void *, const char *, size_t), void *context, const void *record) {
  struct sd_printing printing;
  sd_start(&printing.pass, version, record, NULL);
  printing.out.put = put;
  printing.out.context = context;
  printing.printers = printers;
  printing.paths = paths;
  sd_put_char(&printing.out, '[');
  sd_put_constant(&printing.out, (const char *)paths);
  sd_put_constant(&printing.out, SD_TEXT("]\n"));
  SD_TRY(sd_walk(&printing.pass, STRUCTDUMP_SAVING, sd_print_leaf));
  sd_put_char(&printing.out, '\n');
  return STRUCTDUMP_OK;
}
