/* A cpio archive in the "newc" format of an initramfs, whose numbers are hexadecimal text. */
#include <stdint.h>

struct entry {
    char magic[6];
    char inode[8], mode[8], uid[8], gid[8], links[8], mtime[8];
    char size[8];
    char major[8], minor[8], device_major[8], device_minor[8];
    char name_size[8]; /* with the NUL */
    char check[8];
    char name[];
};
