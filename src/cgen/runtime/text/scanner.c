/* ---- A line on its way in. ---- */

struct sd_scanner {
  struct sd_job *job;
  const char *at;
  struct sd_buffer units; /* of the last string, as uint32_t */
  struct sd_buffer scratch;
};

static int sd_unreadable(struct sd_scanner *in, const char *cause) {
  int is_curly = strncmp(in->at, "\xe2\x80", 2) == 0 && ((unsigned char)in->at[2] & 0xf8) == 0x98;
  return sd_fail(in->job, STRUCTDUMP_E_TEXT, is_curly ? "a curly quote is not a quote here; type a straight one" : cause);
}

static int sd_out_of_range(struct sd_scanner *in) {
  return sd_fail(in->job, STRUCTDUMP_E_RANGE, "the value does not fit its type");
}

static int sd_too_many_digits(struct sd_scanner *in) {
  return sd_fail(in->job, STRUCTDUMP_E_LIMIT, "a number has more than 20000 digits");
}
