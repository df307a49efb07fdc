#include <stdint.h>

#define ONE 1
#define MAX_SLOTS 3
#define MODE_OFF 0
#define MODE_COOL 1
#define MODE_HEAT 2

enum led { LED_DARK, LED_LIT };

/* What the thermostat keeps
   in its EEPROM. */
struct settings {
  uint16_t magic; /* structdump: expect=0x5354 hex */
  uint8_t mode;   /* structdump: enum=MODE_* */
  /* The "wanted" temperature. */
  int16_t temp; /* structdump: scale=0.1 unit=degC */
  uint8_t spare;
  struct {
    uint16_t port;
    uint8_t retries : 3;
  } net;
  uint8_t used;
  uint8_t slots[MAX_SLOTS]; /* structdump: count=used&MAX_SLOTS */
  uint8_t sum;              /* structdump: checksum=sum8(..) */
};
