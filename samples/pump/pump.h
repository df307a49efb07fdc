#include <stdint.h>

#define MODE_OFF 0
#define MODE_AUTO 1

struct pump {
    char name[12];
    uint8_t mode;   /* structdump: enum=MODE_* */
    int16_t limit;  /* structdump: scale=0.1 unit=degC */
    uint32_t crc;   /* structdump: checksum=crc32(..) hex */
};
