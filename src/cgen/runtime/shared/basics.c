/* ---- What all parts use. ---- */

/* An AVR has its own instruction to read flash, so a constant that is kept there is read through these. */
#ifdef STRUCTDUMP_AVR_FLASH
#include <avr/pgmspace.h>
#define SD_TEXT(text) PSTR(text)
#define SD_BYTE(address) pgm_read_byte(address)
#define SD_WORD(address) pgm_read_dword(address)
#else
#define SD_TEXT(text) (text)
#define SD_BYTE(address) (*(const unsigned char *)(address))
#define SD_WORD(address) (*(address))
#endif

#define SD_TRY(step) \
  do { \
    int sd_status = (step); \
    if (sd_status != STRUCTDUMP_OK) return sd_status; \
  } while (0)

/* The 32-bit numbers of a pack. */
static inline uint32_t sd_word_at(const unsigned char *bytes) {
  return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline void sd_put_word(unsigned char *bytes, uint32_t word) {
  bytes[0] = (unsigned char)word;
  bytes[1] = (unsigned char)(word >> 8);
  bytes[2] = (unsigned char)(word >> 16);
  bytes[3] = (unsigned char)(word >> 24);
}

/* 16 for anything that is no digit. */
static inline unsigned sd_digit(char character) {
  if (character >= '0' && character <= '9') return (unsigned)(character - '0');
  character |= 0x20;
  return character >= 'a' && character <= 'f' ? (unsigned)(character - 'a' + 10) : 16;
}
