#include <stdint.h>

enum link_kind { SERIAL, RADIO };

struct config {
    uint32_t magic;
    char name[16];
    struct {
        uint8_t mac[6];
        uint16_t port;
    } net;
    struct {
        uint8_t dhcp : 1;
        uint8_t led : 1;
        uint8_t log_level : 3;
    } flags;
    enum link_kind kind;
    union {
        struct { uint32_t baud; uint8_t stop_bits; } serial;
        struct { uint16_t channel; int8_t power_dbm; } radio;
    } link;
    float gain[4];
    uint32_t crc; /* CRC-32 of all that comes before it */
};
