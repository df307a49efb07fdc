/* Keeps its settings in two slots. It writes to the one that it did not start from, so a power cut loses only that write. */
#include <stdio.h>

#include "flash.h"
#include "settings_dump.h"

#if SETTINGS_PACK_SIZE > SLOT_SIZE
#error "the settings no longer fit a slot"
#endif

static struct settings settings = DEFAULTS;
static int current_slot = 1;

/* Each slot is loaded over the defaults, which a member that an older version lacks then keeps. */
static void restore(void) {
  int slot;
  for (slot = 0; slot < 2; slot++) {
    struct settings found = DEFAULTS;
    if (settings_load(flash_slot(slot), SLOT_SIZE, &found) != 0 || found.generation <= settings.generation) continue;
    settings = found;
    current_slot = slot;
  }
}

static int store(void) {
  unsigned char pack[SETTINGS_PACK_SIZE];
  int size;
  settings.generation++;
  if ((size = settings_save(pack, sizeof pack, &settings)) < 0) return size;
  current_slot = !current_slot;
  flash_erase(current_slot);
  flash_write(current_slot, pack, (size_t)size);
  return 0;
}

static void put(void *console, const char *text, size_t size) {
  fwrite(text, 1, size, console);
}

/* Each argument is a line for the console. */
int main(int argc, char **argv) {
  uint32_t generation;
  int i;
  restore();
  generation = settings.generation;
  for (i = 1; i < argc; i++) {
    if (settings_assign(&settings, argv[i]) == 0) continue;
    printf("cannot take: %s\n", argv[i]);
    return 1;
  }
  /* The console may name any member, but this one is not the user's to set. */
  settings.generation = generation;
  if (argc > 1 && store() != 0) return 1;
  return settings_print(put, stdout, &settings) != 0;
}
