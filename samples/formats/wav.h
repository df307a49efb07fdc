/* A WAV file: a RIFF header, then chunks in any order, each padded to an even length. */
#include <stdint.h>

struct riff {
    char id[4];
    uint32_t size; /* of all that follows this member */
    char form[4];
};

enum encoding { PCM = 1, IEEE_FLOAT = 3, A_LAW = 6, MU_LAW = 7, EXTENSIBLE = 0xfffe };

struct format_chunk {
    char id[4];
    uint32_t size;
    uint16_t encoding;
    uint16_t channels;
    uint32_t sample_rate;
    uint32_t bytes_per_second;
    uint16_t bytes_per_frame;
    uint16_t bits_per_sample;
    uint8_t extension[];
};

struct fact_chunk {
    char id[4];
    uint32_t size;
    uint32_t frames;
};

/* The samples, and any chunk that is not known here. */
struct chunk {
    char id[4];
    uint32_t size;
    uint8_t data[];
};
