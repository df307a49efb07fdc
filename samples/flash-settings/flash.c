/* Stands in for a chip: the flash is the file flash.bin, and the power fails after CUT_AFTER bytes have changed. */
#include "flash.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned char flash[2][SLOT_SIZE];
static long changed;

static void keep(void) {
  FILE *file = fopen("flash.bin", "wb");
  if (file == NULL || fwrite(flash, sizeof flash, 1, file) != 1 || fclose(file) != 0) abort();
}

static void change(unsigned char *byte, unsigned char value) {
  const char *cut = getenv("CUT_AFTER");
  if (cut != NULL && changed++ == atol(cut)) {
    keep();
    puts("power cut");
    exit(3);
  }
  *byte = value;
}

const void *flash_slot(int slot) {
  FILE *file = fopen("flash.bin", "rb");
  if (file == NULL || fread(flash, sizeof flash, 1, file) != 1) memset(flash, 0xff, sizeof flash);
  if (file != NULL) fclose(file);
  return flash[slot];
}

void flash_erase(int slot) {
  size_t i;
  for (i = 0; i < SLOT_SIZE; i++) change(&flash[slot][i], 0xff);
  keep();
}

/* Writing can only clear bits. */
void flash_write(int slot, const void *bytes, size_t size) {
  size_t i;
  for (i = 0; i < size; i++) change(&flash[slot][i], flash[slot][i] & ((const unsigned char *)bytes)[i]);
  keep();
}
