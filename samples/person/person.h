#include <stdbool.h>
#include <stdint.h>

#define NAME_SIZE 16

enum color { BROWN, BLUE, GREEN, GREY };

struct eye {
    enum color color;
    float acuity;
};

struct nose {
    uint8_t length_mm;
    bool freckled;
};

struct ear {
    bool pierced;
    int16_t threshold_db[4];
};

typedef struct {
    char name[NAME_SIZE];
    struct {
        struct eye left, right;
    } eyes;
    struct nose nose;
    struct ear ears[2];
    int height;
    double weight;
} Person;
