/* A capture in the classic format of libpcap, as a little-endian machine writes it. */
#include <stdint.h>

enum link_type { LINK_NULL = 0, LINK_ETHERNET = 1, LINK_RAW = 101, LINK_LINUX_SLL = 113 };

struct capture {
    uint32_t magic;
    uint16_t major, minor;
    uint32_t reserved[2];
    uint32_t snap_length;
    uint32_t link_type;
};

struct packet {
    uint32_t seconds, microseconds;
    uint32_t captured_length, original_length;
    uint8_t data[];
};
