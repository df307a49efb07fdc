/* ---- What the shared parts need to write text and to read it. A status has no message here. ---- */

#define SD_MOST_DIGITS 64

struct sd_output {
  void (*put)(void *, const char *, size_t);
  void *context;
};

static void sd_put_bytes(struct sd_output *out, const char *bytes, size_t size) {
  out->put(out->context, bytes, size);
}

static void sd_put_char(struct sd_output *out, char character) {
  sd_put_bytes(out, &character, 1);
}

struct sd_scanner {
  const char *at;
};

#define sd_unreadable(in, cause) STRUCTDUMP_E_TEXT
#define sd_out_of_range(in) ((void)(in), STRUCTDUMP_E_RANGE)
#define sd_too_many_digits(in) STRUCTDUMP_E_LIMIT

/* The row and the path of the leaf at hand, in flash. */
static const unsigned char *sd_path_of(const struct structdump_pass *pass, const unsigned char *paths) {
  unsigned i;
  for (i = 0; i <= pass->index; i++)
    while (SD_BYTE(paths++) != '\0') continue;
  return paths;
}
