#include <stdbool.h>
#include <stdint.h>

/* The members of glibc's struct utmp. */
struct login {
    int16_t type;
    int32_t pid;
    char line[32], id[4], user[32], host[256];
    int16_t termination, exit;
    int32_t session, seconds, microseconds, address[4];
    char reserved[20];
};

enum state { IDLE, RUNNING, STALLED, FAILED };

struct registers {
    uint32_t enable : 1, mode : 3, divider : 12, channel : 4, : 4, gain : 8;
    int32_t offset : 14, trim : 10;
    enum state state : 2;
    bool ready : 1, overrun : 1;
    uint64_t ticks : 40, errors : 24;
};

struct capture {
    uint32_t rate;
    float samples[8000000];
};

struct node {
    int32_t value;
    struct node *next;
};

/* A log: each entry is followed by a motion if its tag is 1, and by a reading if it is 2. */
struct entry {
    uint8_t tag, length;
    uint16_t source;
    uint32_t time;
};

struct motion {
    float x, y, z;
};

struct reading {
    int16_t adc[4];
};

struct tagged {
    struct entry head;
    union {
        struct motion motion;
        struct reading reading;
    } body;
};
