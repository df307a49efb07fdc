/* Writes pump.bin. */
#include <stddef.h>
#include <stdio.h>

#include "pump.h"

static uint32_t crc32(const void *data, size_t size) {
    uint32_t crc = 0xffffffff;
    for (const uint8_t *byte = data; size-- > 0; byte++) {
        crc ^= *byte;
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
}

int main(void) {
    static struct pump pump = {"North", MODE_AUTO, 215, 0};
    pump.crc = crc32(&pump, offsetof(struct pump, crc));
    FILE *file = fopen("pump.bin", "wb");
    return !file || fwrite(&pump, sizeof pump, 1, file) != 1 || fclose(file) != 0;
}
