/* U-Boot's environment, and its legacy image format (uImage). */
#include <stdint.h>

#ifndef ENV_SIZE
#define ENV_SIZE 0x2000 /* the board's CONFIG_ENV_SIZE */
#endif

struct environment {
    uint32_t crc;
    char variables[ENV_SIZE - 4];
};

enum os { OS_LINUX = 5, OS_U_BOOT = 17 };
enum arch { ARCH_ARM = 2, ARCH_X86 = 3, ARCH_MIPS = 5, ARCH_POWERPC = 7, ARCH_ARM64 = 22, ARCH_RISCV = 26 };
enum kind { STANDALONE = 1, KERNEL, RAMDISK, MULTI, FIRMWARE, SCRIPT };
enum compression { NONE, GZIP, BZIP2, LZMA };

/* Big-endian on every board. */
struct image {
    uint32_t magic;
    uint32_t header_crc;
    uint32_t created;
    uint32_t size;
    uint32_t load_address, entry_point;
    uint32_t data_crc;
    uint8_t os, arch, kind, compression;
    char name[32];
    uint8_t data[];
};
