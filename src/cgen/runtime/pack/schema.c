/* ---- Whether the schema of a pack is ours. Hints that only say how to show a value make no difference. ---- */

static int sd_append_schema(struct sd_job *job, const struct structdump_schema *schema, struct sd_buffer *buffer) {
  const char *const *piece;
  for (piece = schema->text; *piece != NULL; piece++) SD_TRY(sd_append(job, buffer, *piece, strlen(*piece)));
  return STRUCTDUMP_OK;
}

static struct sd_span sd_next_layout_line(struct sd_span *unread) {
  struct sd_span line;
  do line = sd_split(unread, "\n");
  while (sd_span_starts(line, "%enum "));
  return line;
}

static struct sd_span sd_next_layout_word(struct sd_span *line, int *is_name) {
  struct sd_span word;
  do word = sd_split(line, " ");
  while (word.start < word.end && sd_is_display_word(word.start, word.end, is_name));
  return word;
}

static int sd_same_layout(struct sd_span ours, struct sd_span theirs) {
  struct sd_span word;
  int is_our_name = 0, is_their_name = 0;
  do
    if (!sd_spans_equal(word = sd_next_layout_word(&ours, &is_our_name), sd_next_layout_word(&theirs, &is_their_name))) return 0;
  while (word.start < word.end);
  return 1;
}

static int sd_has_line(struct sd_span text, struct sd_span wanted) {
  struct sd_span line;
  while (sd_span_length(line = sd_split(&text, "\n")) > 0)
    if (sd_spans_equal(line, wanted)) return 1;
  return 0;
}

/* Whether a member has this enum as its type, where a hint merely borrows its names. */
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
    if (!sd_same_layout(line, sd_next_layout_line(&their_unread))) return line;
  } while (line.start < line.end);
  for (our_unread = ours; sd_span_length(line = sd_split(&our_unread, "\n")) > 0;)
    if (sd_span_starts(line, "%enum ") && !sd_has_line(theirs, line) && sd_is_enum_used(ours, line)) return line;
  return none;
}

/* Notes in the stream which of our schemas the pack has. The newest is tried last, so that an error can quote it. */
static int sd_check_schema(struct sd_job *job, struct sd_span theirs) {
  const struct structdump_schema *const *older = job->schema->older;
  struct sd_buffer ours = {NULL, 0, 0, 0};
  struct sd_span line = {NULL, NULL};
  do {
    job->stream->received = older != NULL && *older != NULL ? *older++ : job->schema;
    ours.length = 0;
    if (sd_append_schema(job, job->stream->received, &ours) == STRUCTDUMP_OK) line = sd_first_difference(sd_span_of(&ours), theirs);
  } while (job->status == STRUCTDUMP_OK && line.start != NULL && job->stream->received != job->schema);
  if (job->status == STRUCTDUMP_OK && line.start != NULL) {
    if (line.start < line.end) {
      ours.bytes[line.end - (const char *)ours.bytes] = '\0';
      job->excerpt = line.start;
    }
    sd_fail(job, STRUCTDUMP_E_SCHEMA, "the pack has another schema; migrate it with structdump to-text | from-text --schema");
    job->excerpt = NULL;
  }
  sd_release(job, &ours);
  return job->status;
}

/* The schema of the pack that is being read: an older one of this type, else its own. */
static const struct structdump_schema *sd_received_schema(const struct sd_job *job) {
  const struct structdump_schema *const *older;
  for (older = job->schema->older; older != NULL && *older != NULL; older++)
    if (*older == job->stream->received) return *older;
  return job->schema;
}
