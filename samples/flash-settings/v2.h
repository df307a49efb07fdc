/* The settings after an update: members are added, removed, moved and widened, and the enum is renumbered. */
#ifndef SETTINGS_H
#define SETTINGS_H
#include <stdint.h>

enum mode { MODE_OFF, MODE_COOL, MODE_HEAT };

struct settings {
  uint32_t generation; /* which of the two slots is the newer */
  enum mode mode;
  uint32_t baud;
  char name[16];
  int16_t target; /* structdump: scale=0.1 unit=degC */
};

#define DEFAULTS {.name = "boiler", .baud = 9600, .target = 200}
#endif
