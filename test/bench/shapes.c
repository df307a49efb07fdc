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

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    for (long i = 0, count = atol(argv[2]); i < count; i++) {
        if (!strcmp(argv[1], "login")) login(i);
        else if (!strcmp(argv[1], "registers")) registers();
        else if (!strcmp(argv[1], "capture")) capture();
        else node(i, count, strcmp(argv[1], "equal") ? i : 7);
    }
    return 0;
}
