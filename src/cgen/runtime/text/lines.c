/* ---- Cuts the input into lines of UTF-8. What is read ahead stays in the stream, for the next record. ---- */

#define SD_BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Moves what is not yet used to the front, and reads more behind it. */
static int sd_read_ahead(struct sd_job *job) {
  struct structdump_text_input *input = &job->stream->input;
  size_t kept = (size_t)(input->end - input->next), got = 0;
  if (input->next > 0) memmove(input->ahead, input->ahead + input->next, kept);
  input->next = 0;
  input->end = (unsigned short)kept;
  if (!input->is_drained) SD_TRY(sd_read_some(job, input->ahead + kept, sizeof input->ahead - kept, &got));
  input->end = (unsigned short)(kept + got);
  input->is_drained = got == 0;
  return STRUCTDUMP_OK;
}

/* `ending` is 0 where the input ends inside the line. */
static int sd_gather_line(struct sd_job *job, struct sd_buffer *line, int *ending) {
  struct structdump_text_input *input = &job->stream->input;
  for (line->length = 0, *ending = 0; *ending == 0;) {
    size_t start;
    if (input->next == input->end) SD_TRY(sd_read_ahead(job));
    if ((input->is_at_end = input->next == input->end) != 0) break;
    if (input->follows_cr && input->ahead[input->next] == '\n') input->next++;
    start = input->next;
    while (input->next < input->end && input->ahead[input->next] != '\n' && input->ahead[input->next] != '\r') input->next++;
    if (sd_is_past(line->length + (input->next - start), SD_MOST_LINE_BYTES))
      return sd_fail(job, STRUCTDUMP_E_LIMIT, "a line takes more than 16 MiB");
    SD_TRY(sd_append(job, line, input->ahead + start, input->next - start));
    if (input->next < input->end) *ending = input->ahead[input->next++];
    input->follows_cr = *ending == '\r';
  }
  return STRUCTDUMP_OK;
}

static int sd_check_encoding(struct sd_job *job, const struct sd_buffer *line) {
  size_t at, taken;
  uint32_t point;
  if (line->length == 4 && memcmp(line->bytes, sd_magic, 4) == 0) return sd_fail(job, STRUCTDUMP_E_TEXT, "this is a pack, not text");
  if (memchr(line->bytes, 0, line->length) != NULL)
    return sd_fail(job, STRUCTDUMP_E_TEXT, "this is binary data or UTF-16; save text as UTF-8");
  for (at = 0; at < line->length; at += taken) {
    taken = line->bytes[at] < 0x80 ? 1 : sd_character_at(line->bytes + at, 1, line->length - at, &point);
    if (taken == 0) return sd_fail(job, STRUCTDUMP_E_TEXT, "this is not UTF-8; save the file as UTF-8, or write a byte as in \\xb0");
  }
  return STRUCTDUMP_OK;
}

/* Makes the next line the job's excerpt, which is null at the end of the input. */
static int sd_next_line(struct sd_job *job, struct sd_buffer *line) {
  int ending;
  job->excerpt = NULL;
  job->line = job->stream->input.line + 1;
  SD_TRY(sd_gather_line(job, line, &ending));
  if (ending == 0 && line->length == 0) return STRUCTDUMP_OK;
  job->stream->input.line++;
  SD_TRY(sd_check_encoding(job, line));
  SD_TRY(sd_append(job, line, "", 1));
  /* Files that were joined keep their byte-order marks. */
  job->excerpt = (const char *)line->bytes + (strncmp((const char *)line->bytes, SD_BYTE_ORDER_MARK, 3) == 0 ? 3 : 0);
  return STRUCTDUMP_OK;
}
