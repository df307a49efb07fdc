/* ---- Pieces of text that no NUL ends. ---- */

struct sd_span {
  const char *start, *end;
};

static size_t sd_span_length(struct sd_span span) {
  return (size_t)(span.end - span.start);
}

static struct sd_span sd_span_of(const struct sd_buffer *buffer) {
  struct sd_span span;
  span.start = (const char *)buffer->bytes;
  span.end = span.start + buffer->length;
  return span;
}

static int sd_span_starts(struct sd_span span, const char *text) {
  return sd_span_length(span) >= strlen(text) && memcmp(span.start, text, strlen(text)) == 0;
}

static int sd_span_is(struct sd_span span, const char *text) {
  return sd_span_length(span) == strlen(text) && sd_span_starts(span, text);
}

static int sd_spans_equal(struct sd_span a, struct sd_span b) {
  return sd_span_length(a) == sd_span_length(b) && memcmp(a.start, b.start, sd_span_length(a)) == 0;
}

/* Takes the next piece off `text`. It is empty only when nothing is left. */
static struct sd_span sd_split(struct sd_span *text, const char *separators) {
  struct sd_span piece;
  while (text->start < text->end && memchr(separators, *text->start, strlen(separators))) text->start++;
  piece.start = text->start;
  while (text->start < text->end && !memchr(separators, *text->start, strlen(separators))) text->start++;
  piece.end = text->start;
  return piece;
}
