/* Two slots of flash, which are erased one at a time. */
#include <stddef.h>

/* Leave room to grow: a slot must also hold the packs of later versions. */
#define SLOT_SIZE 512

const void *flash_slot(int slot);
void flash_erase(int slot);
void flash_write(int slot, const void *bytes, size_t size);
