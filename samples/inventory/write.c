/* Writes inventory.bin. Two items share the name of their supplier. */
#include "../ram.h"
#include "inventory.h"

static void push(struct inventory *inventory, const char *name, char *supplier, int quantity) {
    struct item *item = NEW(struct item);
    item->name = ram_string(name);
    item->supplier = supplier;
    item->quantity = quantity;
    item->next = inventory->items;
    inventory->items = item;
}

int main(void) {
    struct inventory *inventory = NEW(struct inventory);
    char *depot = ram_string("north depot");
    inventory->title = ram_string("Bench stock");
    push(inventory, "solder, 0.5 mm", NULL, 2);
    push(inventory, "resistor 10 kΩ", depot, 480);
    push(inventory, "M3 screw", depot, 250);
    return ram_save("inventory.bin");
}
