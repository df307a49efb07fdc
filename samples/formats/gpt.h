/* The start of a disk with a GUID partition table and sectors of 512 bytes. */
#include <stdint.h>
#include <uchar.h>

struct __attribute__((packed)) gpt {
    char signature[8];
    uint32_t revision;
    uint32_t header_size;
    uint32_t header_crc;
    uint32_t reserved;
    uint64_t this_sector, backup_sector;
    uint64_t first_usable, last_usable;
    uint8_t disk_guid[16];
    uint64_t table_sector;
    uint32_t entry_count, entry_size;
    uint32_t table_crc;
};

struct partition {
    uint8_t type_guid[16], guid[16];
    uint64_t first_sector, last_sector;
    uint64_t attributes;
    char16_t name[36];
};
