/* Writes log.bin, as firmware would append to its flash. */
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "log.h"

static uint8_t flash[4 * SECTOR_SIZE];
static size_t used;

static uint16_t crc16(const uint8_t *byte, size_t size) {
    uint16_t crc = 0;
    for (; size > 0; size--) {
        crc ^= *byte++ << 8;
        for (int bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
    }
    return crc;
}

static void append(struct record record) {
    size_t size = offsetof(struct record, body) + record.length;
    record.crc = crc16((uint8_t *)&record + sizeof record.crc, size - sizeof record.crc);
    if (used % SECTOR_SIZE + size > SECTOR_SIZE) used += SECTOR_SIZE - used % SECTOR_SIZE;
    memcpy(flash + used, &record, size);
    used += (size + 3) / 4 * 4;
}

static void boot(uint32_t time, uint8_t reset) {
    append((struct record){.tag = TAG_BOOT, .length = 3, .time = time, .body.boot = {104, reset}});
}

static void reading(uint32_t time, int16_t temperature, uint16_t humidity) {
    append((struct record){.tag = TAG_READING, .length = 4, .time = time, .body.reading = {temperature, humidity}});
}

static void note(uint32_t time, const char *text) {
    struct record record = {.tag = TAG_NOTE, .length = strlen(text), .time = time};
    memcpy(record.body.note, text, record.length);
    append(record);
}

int main(void) {
    const uint32_t start = 1767225600;
    memset(flash, 0xff, sizeof flash);
    boot(start, RESET_POWER);
    reading(start + 60, 215, 402);
    reading(start + 120, 217, 398);
    note(start + 150, "door open");
    reading(start + 180, 164, 551);
    reading(start + 240, -35, 730);
    boot(start + 300, RESET_WATCHDOG);
    reading(start + 360, 12, 688);
    note(start + 400, "door shut after 250 s");
    reading(start + 420, 188, 470);
    FILE *file = fopen("log.bin", "wb");
    return !file || fwrite(flash, sizeof flash, 1, file) != 1 || fclose(file) != 0;
}
