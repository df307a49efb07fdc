/* The settings of the first firmware. */
#ifndef SETTINGS_H
#define SETTINGS_H
#include <stdint.h>

enum mode { MODE_OFF, MODE_HEAT };

struct settings {
  uint32_t generation; /* which of the two slots is the newer */
  char name[8];
  uint16_t baud;
  enum mode mode;
  uint8_t beep;
};

#define DEFAULTS {.name = "boiler", .baud = 9600, .beep = 1}
#endif
