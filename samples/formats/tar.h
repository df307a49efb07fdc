/* A POSIX tar archive: a header of 512 bytes before each file, whose numbers are octal text. */
#include <stdint.h>

struct entry {
    char name[100];
    char mode[8], uid[8], gid[8];
    char size[12], mtime[12];
    char checksum[8];
    char type; /* '0' for a file, '2' for a symbolic link, '5' for a folder */
    char link[100];
    char magic[6], version[2];
    char user[32], group[32];
    char major[8], minor[8];
    char prefix[155];
    char unused[12];
    uint8_t data[];
};
