/* Writes person.bin. Both ears are one shared object. */
#include "../ram.h"
#include "person.h"

int main(void) {
    struct person *ada = NEW(struct person);
    ada->name = ram_string("Ada");
    *(ada->eyes = NEW(struct eyes)) = (struct eyes){BLUE, GREEN};
    (ada->nose = NEW(struct nose))->length_mm = 48;
    (ada->left_ear = ada->right_ear = NEW(struct ear))->pierced = 1;
    *(ada->height = NEW(int)) = 165;
    *(ada->weight = NEW(float)) = 58.4f;
    return ram_save("person.bin");
}
