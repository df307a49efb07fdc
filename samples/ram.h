/* A stand-in for a microcontroller's RAM: memory at a fixed address, saved as a debug probe would save it. */
#define _DEFAULT_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define RAM_BASE ((char *)0x20000000)
#define RAM_SIZE 4096

static size_t ram_used;

/* Zeroed memory. The first thing allocated lies at RAM_BASE, so it is the root. */
static inline void *ram_alloc(size_t size) {
    if (ram_used == 0 && mmap(RAM_BASE, RAM_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != RAM_BASE)
        abort();
    void *block = RAM_BASE + ram_used;
    ram_used += (size + 7) & ~(size_t)7;
    if (ram_used > RAM_SIZE) abort();
    return block;
}

#define NEW(type) ((type *)ram_alloc(sizeof(type)))

static inline char *ram_string(const char *text) { return strcpy(ram_alloc(strlen(text) + 1), text); }

/* Returns 0 on success. */
static inline int ram_save(const char *path) {
    FILE *file = fopen(path, "wb");
    return !file || fwrite(RAM_BASE, 1, ram_used, file) != ram_used || fclose(file) != 0;
}
