#include <stddef.h>

struct line {
    int part;
    float price;
};

struct order {
    struct line *items;
    size_t count;
    struct line *dearest;
};
