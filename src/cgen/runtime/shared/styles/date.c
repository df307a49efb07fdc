/* ---- The date beside a time. gmtime is neither reentrant nor sure to reach far enough. ---- */

static void sd_put_date_part(struct sd_output *out, uint32_t part, int digits, char after) {
  sd_put_count(out, part, 10, digits);
  sd_put_char(out, after);
}

/* Returns whether the time is in the years 1 to 9999. `out` may be null, to ask only that. */
static int sd_show_date(struct sd_output *out, struct sd_value *value) {
  uint64_t seconds = sd_low_word(value->bytes) + UINT64_C(62135596800);
  uint32_t second, day;
  unsigned year, month;
  int has_date = sd_narrow(value->bytes, 64, 1) && seconds < UINT64_C(315537897600);
  if (out == NULL || !has_date) return has_date;
  /* A day is 128 × 675 seconds, and so no division needs 64 bits. */
  second = (uint32_t)(seconds >> 7);
  day = second / 675;
  second = second % 675 * 128 + (uint32_t)(seconds & 127);
  /* The calendar repeats every 400 years, which are 146097 days. */
  year = (unsigned)(day / 146097) * 400 + 1;
  for (day %= 146097, month = 1;; year += month == 12, month = month % 12 + 1) {
    unsigned length = month != 2 ? 30 + (month + month / 8) % 2 : 28u + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    if (day < length) break;
    day -= length;
  }
  sd_put_date_part(out, year, 4, '-');
  sd_put_date_part(out, month, 2, '-');
  sd_put_date_part(out, day + 1, 2, 'T');
  sd_put_date_part(out, second / 3600, 2, ':');
  sd_put_date_part(out, second / 60 % 60, 2, ':');
  sd_put_date_part(out, second % 60, 2, 'Z');
  return 1;
}
