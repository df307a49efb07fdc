/* ---- Whether the schema of a pack is ours. Hints that only say how to show a value make no difference. ---- */

static int sd_append_schema(struct sd_job *job, struct sd_buffer *buffer) {
  const char *const *piece;
  for (piece = job->schema->text; *piece != NULL; piece++) SD_TRY(sd_append(job, buffer, *piece, strlen(*piece)));
  return STRUCTDUMP_OK;
}

static int sd_is_display_word(struct sd_span word) {
  return sd_span_is(word, "hex") || sd_span_is(word, "time") || sd_span_is(word, "key") || sd_span_starts(word, "flags=");
}

/* Display words come last on the line of a member, after a type whose own name may be one of them. */
static struct sd_span sd_without_display(struct sd_span line) {
  struct sd_span unread = line, word = sd_split(&unread, " ");
  int is_name = 0;
  if (!sd_span_is(word, "%")) return line;
  for (line.end = word.end; sd_span_length(word = sd_split(&unread, " ")) > 0;) {
    if (is_name || !sd_is_display_word(word)) line.end = word.end;
    is_name = !is_name && (sd_span_is(word, "struct") || sd_span_is(word, "union") || sd_span_is(word, "enum"));
  }
  return line;
}

static struct sd_span sd_next_layout_line(struct sd_span *unread) {
  struct sd_span line;
  do line = sd_split(unread, "\n");
  while (sd_span_starts(line, "%enum "));
  return sd_without_display(line);
}

static int sd_has_line(struct sd_span text, struct sd_span wanted) {
  struct sd_span line;
  while (sd_span_length(line = sd_split(&text, "\n")) > 0)
    if (sd_spans_equal(line, wanted)) return 1;
  return 0;
}

/* Whether a member has this enum as its type, where flags= merely borrows its names. */
static int sd_is_enum_used(struct sd_span text, struct sd_span declaration) {
  struct sd_span name, word;
  sd_split(&declaration, " ");
  name = sd_split(&declaration, " :");
  while (sd_span_length(word = sd_split(&text, " \n*[")) > 0)
    if (sd_span_is(word, "enum") && sd_spans_equal(sd_split(&text, " \n*["), name)) return 1;
  return 0;
}

/* Returns the first of our lines that theirs lacks; its start is null if they agree. */
static struct sd_span sd_first_difference(struct sd_span ours, struct sd_span theirs) {
  struct sd_span none = {NULL, NULL}, our_unread = ours, their_unread = theirs, line;
  if (sd_spans_equal(ours, theirs)) return none;
  do {
    line = sd_next_layout_line(&our_unread);
    if (!sd_spans_equal(line, sd_next_layout_line(&their_unread))) return line;
  } while (line.start < line.end);
  for (our_unread = ours; sd_span_length(line = sd_split(&our_unread, "\n")) > 0;)
    if (sd_span_starts(line, "%enum ") && !sd_has_line(theirs, line) && sd_is_enum_used(ours, line)) return line;
  return none;
}

static int sd_check_schema(struct sd_job *job, struct sd_span theirs) {
  struct sd_buffer ours = {NULL, 0, 0, 0};
  if (sd_append_schema(job, &ours) == STRUCTDUMP_OK) {
    struct sd_span line = sd_first_difference(sd_span_of(&ours), theirs);
    if (line.start != NULL) {
      if (line.start < line.end) {
        ours.bytes[line.end - (const char *)ours.bytes] = '\0';
        job->excerpt = line.start;
      }
      sd_fail(job, STRUCTDUMP_E_SCHEMA, "the pack has another schema; migrate it with structdump to-text | from-text --schema");
      job->excerpt = NULL;
    }
  }
  sd_release(job, &ours);
  return job->status;
}
