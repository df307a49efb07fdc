/* What baseline.c does with fprintf and fscanf, done with the code of gen-c. Usage: generated to-text | from-text */
#include <string.h>

#include "sample_dump.h"

static int to_text(struct structdump_stream *stream) {
  struct sample s;
  int status = 0;
  while (status == 0 && fread(&s, sizeof s, 1, stdin) == 1) status = sample_send(stream, &s);
  return status != 0 ? status : sample_finish(stream);
}

static int from_text(struct structdump_stream *stream) {
  struct sample *s;
  int status;
  while ((status = sample_receive(stream, &s)) == 0) {
    fwrite(s, sizeof *s, 1, stdout);
    sample_free(s);
  }
  return status == STRUCTDUMP_END ? 0 : status;
}

int main(int argc, char **argv) {
  struct structdump_stream stream;
  int is_writing = argc == 2 && strcmp(argv[1], "to-text") == 0;
  structdump_use_file(&stream, is_writing ? stdout : stdin);
  stream.text = 1;
  return is_writing ? to_text(&stream) : from_text(&stream);
}
