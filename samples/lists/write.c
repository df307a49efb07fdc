/* Writes data.bin. The second list stays empty. */
#include "../ram.h"
#include "data.h"

#define APPEND(list, type, number)                 \
    do {                                           \
        type *node = NEW(type);                    \
        node->value = (number);                    \
        if ((list).tail) (list).tail->next = node; \
        else (list).head = node;                   \
        (list).tail = node;                        \
    } while (0)

int main(void) {
    struct data *data = NEW(struct data);
    data->a = 7;
    strcpy(data->t, "readings");
    for (int i = 1; i <= 3; i++) APPEND(data->first, int_node, i * 10);
    for (int i = 1; i <= 2; i++) APPEND(data->third, float_node, i / 10.0f);
    return ram_save("data.bin");
}
