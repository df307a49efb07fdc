/* Writes order.bin. One pointer leads to an array, and another into the middle of it. */
#include "../ram.h"
#include "order.h"

int main(void) {
    static const struct line lines[] = {{17, 0.12f}, {42, 19.99f}, {99, 4.5f}};
    struct order *order = NEW(struct order);
    order->items = memcpy(ram_alloc(sizeof lines), lines, sizeof lines);
    order->count = 3;
    order->dearest = &order->items[1];
    return ram_save("order.bin");
}
