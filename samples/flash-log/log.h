#include <stdint.h>

/* The log fills sectors of flash, which read as 0xff until they are written. A record never crosses into the next. */
#define SECTOR_SIZE 128

enum tag { TAG_BOOT = 1, TAG_READING, TAG_NOTE };

#define RESET_POWER 1
#define RESET_WATCHDOG 2
#define RESET_SOFTWARE 3

struct record {
    uint16_t crc; /* CRC-16/XMODEM of the rest of the record */
    uint8_t tag;
    uint8_t length; /* of the body: only so much of the union is stored, and then padding to four bytes */
    uint32_t time;
    union {
        struct { uint16_t firmware; uint8_t reset; } boot;
        struct { int16_t temperature; uint16_t humidity; } reading; /* in tenths */
        char note[32];
    } body;
};
