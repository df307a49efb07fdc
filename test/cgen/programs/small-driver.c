/*
 * Runs steps through the code of --small, on this machine, an AVR or a Cortex-M0. types.h lists the types, as TYPES(X).
 * A step is the type, the action and two bytes of length, then its input. The output is hex, with a ; after each step.
 */
#include "types.h"

enum { SET, LOAD, ASSIGN, SAVE, PRINT, GET };

#if defined __AVR__ || defined __thumb__
#ifdef __AVR__
#include <avr/io.h>
#include <avr/pgmspace.h>
#define STEP_BYTE(at) pgm_read_byte(at)
#define STACK_POINTER(into) ((into) = (unsigned char *)SP + 1)

static void emit(char character) {
  UCSR0B = 1 << TXEN0;
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = character;
}

/* simavr ends when the processor sleeps with its interrupts off. */
static void stop(void) {
  for (;;) __asm__ volatile("cli\n sleep");
}
#else
#define STEP_BYTE(at) (*(at))
#define STACK_POINTER(into) __asm__ volatile("mov %0, sp" : "=r"(into))

static void semihost(int call, const void *argument) {
  __asm__ volatile("mov r0, %0\n mov r1, %1\n bkpt 0xab" : : "r"(call), "r"(argument) : "r0", "r1", "memory");
}

static void emit(char character) {
  semihost(0x03, &character);
}

static void stop(void) {
  for (;;) semihost(0x18, (const void *)0x20026);
}
#endif

static const unsigned char steps[] STRUCTDUMP_FLASH = {
#include "steps.h"
};
static unsigned char room[2000];
static size_t taken;

static int next_byte(void) {
  return taken < sizeof steps ? STEP_BYTE(steps + taken++) : -1;
}

#define ROOM(size) room
#define RELEASE(block)

/* Paints the stack, and then looks how far down the paint is gone. */
#define PAINTED 2000
#define MEASURED(call) \
  do { \
    volatile unsigned char *top; \
    STACK_POINTER(top); \
    for (stack = PAINTED; stack > 0; stack--) top[-stack] = 0xc5; \
    status = (call); \
    for (stack = PAINTED; stack > 0 && top[-stack] == 0xc5;) stack--; \
  } while (0)
#else
#include <stdio.h>
#include <stdlib.h>
#define emit putchar
#define next_byte getchar
#define stop() exit(0)
/* A block of the very size, so that a sanitizer sees any step past it. */
#define ROOM(size) malloc(size)
#define RELEASE free
#define MEASURED(call) (status = (call))
#endif

static int status, stack;

static void put(void *context, const char *bytes, size_t size) {
  size_t i;
  for (i = 0; context == &status && i < size * 2; i++) emit("0123456789abcdef"[(unsigned char)bytes[i / 2] >> (i % 2 ? 0 : 4) & 15]);
}

static void put_number(unsigned number) {
  char bytes[2];
  bytes[0] = (char)number;
  bytes[1] = (char)(number >> 8);
  put(&status, bytes, 2);
}

/* Returns whether that changed anything. */
static int copy(volatile void *to, const void *from, size_t size) {
  int differs = 0;
  while (size-- > 0) {
    differs |= ((volatile char *)to)[size] != ((const char *)from)[size];
    ((volatile char *)to)[size] = ((const char *)from)[size];
  }
  return differs;
}

#define ACTOR(name, type, NAME) \
  static void act_on_##name(int action, const unsigned char *input, size_t size) { \
    static type record, before; \
    size_t pack_size = NAME##_PACK_SIZE - size; /* any input to SAVE makes its buffer too small */ \
    char *pack = action == SAVE ? (char *)ROOM(pack_size) : NULL; \
    copy(&before, &record, sizeof record); \
    if (action == SET) copy(&record, input, size); \
    if (action == LOAD) MEASURED(name##_load(input, size, &record)); \
    if (action == ASSIGN) MEASURED(name##_assign(&record, (const char *)input)); \
    if (action == SAVE) MEASURED(name##_save(pack, pack_size, &record)); \
    if (action == SAVE && status > 0) put(&status, pack, (size_t)status); \
    if (action == PRINT) MEASURED(name##_print(put, &status, &record)); \
    if (action == GET) put(&status, (const char *)&record, sizeof record); \
    if ((status < 0 || action > ASSIGN) && copy(&before, &record, sizeof record)) stop(); \
    RELEASE(pack); \
  }
TYPES(ACTOR)

#define ENTRY(name, type, NAME) act_on_##name,
static void (*const actors[])(int, const unsigned char *, size_t) = {TYPES(ENTRY)};

int main(void) {
  int type;
  emit('<');
  while ((type = next_byte()) >= 0) {
    int action = next_byte(), low = next_byte();
    size_t size = (size_t)(low | next_byte() << 8), i;
    unsigned char *input = ROOM(size + (action == ASSIGN));
    for (i = 0; i < size + (action == ASSIGN); i++) input[i] = i < size ? (unsigned char)next_byte() : 0;
    status = stack = 0;
    actors[type](action, input, size);
    RELEASE(input);
    put_number((unsigned)status);
    put_number((unsigned)stack);
    emit(';');
  }
  emit('>');
  emit('\n');
  stop();
  return 0;
}
