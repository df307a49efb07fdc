/* Writes person.bin. */
#include <stdio.h>

#include "person.h"

static const Person ada = {
    .name = "Ada",
    .eyes = {.left = {BLUE, 1.0f}, .right = {GREEN, 0.8f}},
    .nose = {48, true},
    .ears = {{true, {5, 0, -5, 10}}, {false, {5, 5, 0, 15}}},
    .height = 165,
    .weight = 58.4,
};

int main(void) {
    FILE *file = fopen("person.bin", "wb");
    return !file || fwrite(&ada, sizeof ada, 1, file) != 1 || fclose(file) != 0;
}
