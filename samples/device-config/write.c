/* Writes device.bin, as firmware would write its EEPROM. */
#include <stddef.h>
#include <stdio.h>

#include "config.h"

static uint32_t crc32(const void *data, size_t size) {
    uint32_t crc = 0xffffffff;
    for (const uint8_t *byte = data; size > 0; size--) {
        crc ^= *byte++;
        for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xedb88320 : crc >> 1;
    }
    return ~crc;
}

int main(void) {
    static struct config config = {
        .magic = 0xc0f16001,
        .name = "Pump 1",
        .net = {.mac = {0x02, 0x00, 0x5e, 0x10, 0x00, 0x01}, .port = 80},
        .flags = {.dhcp = 1, .log_level = 2},
        .kind = SERIAL,
        .link.serial = {.baud = 115200, .stop_bits = 1},
        .gain = {1.0f, 0.98f, 1.02f, 1.0f},
    };
    config.crc = crc32(&config, offsetof(struct config, crc));
    FILE *file = fopen("device.bin", "wb");
    return !file || fwrite(&config, sizeof config, 1, file) != 1 || fclose(file) != 0;
}
