/* Writes the benchmark's other inputs to standard output. Usage: shapes SHAPE COUNT */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "shapes.h"

static void login(long i) {
    struct login entry;
    memset(&entry, 0, sizeof entry);
    entry.type = 7;
    entry.pid = entry.session = rand() % 99999;
    entry.seconds = 1700000000 + i;
    entry.microseconds = rand() % 1000000;
    entry.address[0] = rand();
    snprintf(entry.line, sizeof entry.line, "pts/%d", rand() % 40);
    memcpy(entry.id, entry.line + 1, 4);
    snprintf(entry.user, sizeof entry.user, "operator%d", rand() % 500);
    snprintf(entry.host, sizeof entry.host, "rack-%d.floor-%d.datacentre.example", rand() % 900, rand() % 9);
    fwrite(&entry, sizeof entry, 1, stdout);
}

/* As from a struct that was never cleared, its padding holds noise too. */
static void registers(void) {
    unsigned char bytes[sizeof(struct registers)];
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = rand();
    fwrite(bytes, sizeof bytes, 1, stdout);
}

static void capture(void) {
    static struct capture capture = {48000, {0}};
    for (size_t i = 0; i < sizeof capture.samples / sizeof(float); i++) capture.samples[i] = rand() % 65536 / 32768.f - 1;
    fwrite(&capture, sizeof capture, 1, stdout);
}

/* A list in an image that is loaded at 0x10000. */
static void node(long i, long count, int value) {
    struct node node;
    memset(&node, 0, sizeof node);
    node.value = value;
    node.next = i + 1 < count ? (struct node *)(0x10000 + (i + 1) * sizeof node) : NULL;
    fwrite(&node, sizeof node, 1, stdout);
}

static void log_entry(long i) {
    struct tagged record = {{1 + rand() % 2, 0, rand() % 500, 1700000000 + i}, {{0, 0, 0}}};
    int moves = record.head.tag == 1;
    record.head.length = moves ? sizeof(struct motion) : sizeof(struct reading);
    if (moves) record.body.motion = (struct motion){rand() % 2000000 / 977.f, rand() % 2000000 / 331.f, rand() % 2000 / 100.f};
    for (int k = 0; k < 4 && !moves; k++) record.body.reading.adc[k] = rand();
    fwrite(&record, sizeof(struct entry) + record.head.length, 1, stdout);
}

/* Writes the dump on standard input as a script might: no preamble, members in random order, other spacing, comments. */
static void loosen(void) {
    static const char *const endings[] = {"\n", "\n", "  \n", " # checked\n"};
    char lines[32][128];
    for (int count = 0; fgets(lines[count], sizeof lines[0], stdin);) {
        char *line = lines[count], *equals = strstr(line, " = ");
        if (line[0] == '[') printf("# the next one\n%s", line);
        else if (line[0] != '%' && equals) {
            memmove(equals + 1, equals + 3, strlen(equals + 3) + 1);
            *equals = '=';
            strcpy(strchr(line, '\n'), endings[rand() % 4]);
            count++;
        }
        for (int left = line[0] == '\n' ? count : 0; left > 0; count = --left) {
            int chosen = rand() % left;
            fputs(lines[chosen], stdout);
            memmove(lines[chosen], lines[left - 1], sizeof lines[0]);
        }
    }
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    if (!strcmp(argv[1], "loosen")) loosen();
    for (long i = 0, count = atol(argv[2]); i < count; i++) {
        if (!strcmp(argv[1], "login")) login(i);
        else if (!strcmp(argv[1], "registers")) registers();
        else if (!strcmp(argv[1], "log")) log_entry(i);
        else if (!strcmp(argv[1], "capture")) capture();
        else node(i, count, strcmp(argv[1], "equal") ? i : 7);
    }
    return 0;
}
