/* Writes students.bin, and none.bin, which has no records. */
#include <stdio.h>

#include "student.h"

static const struct student students[] = {
    {"Alpha", 'A', "First", 1042, 3.9f},
    {"Bravo", 'B', "Second", 1077, 3.25f},
    {"Charlie", 'C', "Third", 1103, 2.7f},
};

static int save(const char *path, size_t count) {
    FILE *file = fopen(path, "wb");
    return !file || fwrite(students, sizeof *students, count, file) != count || fclose(file) != 0;
}

int main(void) { return save("students.bin", 3) || save("none.bin", 0); }
