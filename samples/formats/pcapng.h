/* A pcapng capture, as a little-endian machine writes it: blocks that start and end with their own length. */
#include <stdint.h>

struct block {
    uint32_t type;
    uint32_t length; /* with this header and the trailer */
};

struct section {
    uint32_t byte_order;
    uint16_t major, minor;
    int64_t section_length; /* -1 if it is not known */
    uint8_t options[];
};

struct interface {
    uint16_t link_type, reserved;
    uint32_t snap_length;
    uint8_t options[];
};

struct packet {
    uint32_t interface;
    uint32_t time_high, time_low;
    uint32_t captured_length, original_length;
    uint8_t data[]; /* padding and options follow it */
};

struct trailer {
    uint32_t length;
};
