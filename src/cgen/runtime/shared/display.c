/* ---- The words of a schema that say only how to show a value. Two schemas may differ in them. ---- */

/* Whether the word is in the list, where each ends with a space. One that ends with = stands for any that starts so. */
static int sd_is_listed(const char *list, const char *word, const char *end) {
  const char *at = word;
  char wanted;
  while ((wanted = (char)SD_BYTE(list++)) != '\0') {
    if (wanted == ' ') {
      if (at == end) return 1;
      at = word;
    } else if (at != NULL && at < end && *at == wanted) at = wanted == '=' ? end : at + 1;
    else at = NULL;
  }
  return 0;
}

/* `is_name` is kept from one word of a line to the next, because a type may have such a word as its name. */
static int sd_is_display_word(const char *word, const char *end, int *is_name) {
  int is_display = !*is_name && sd_is_listed(SD_TEXT(STRUCTDUMP_DISPLAY_WORDS), word, end);
  *is_name = !*is_name && sd_is_listed(SD_TEXT(STRUCTDUMP_NAMING_WORDS), word, end);
  return is_display;
}
