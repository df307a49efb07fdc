// Two versions of one type, for --reads. The expected text is written by hand.
export const OLD = {
  type: 'cfg',
  source: `#include <stdint.h>
    enum program { OFF, HEAT, FAN, DRY };
    struct slot { uint8_t id; int8_t gone; };
    struct cfg {
      uint16_t baud; int32_t removed; char name[8], note[6], label[4]; enum program mode; int32_t narrowed; float gain;
      int32_t level; uint8_t longer[2], shorter[3]; struct slot slots[3]; unsigned bits : 3; uint8_t was_whole;
      uint8_t kind; union { uint16_t count; float ratio; } u; uint8_t n; int8_t used[4]; char *comment; double precise;
    };`,
  hints: ['cfg.u select=kind:1=count,2=ratio', 'cfg.used count=n', 'cfg.label pad=0x20'],
};

export const NEWER = {
  name: 'cfg',
  source: `#include <stdint.h>
    enum program { OFF, COOL, HEAT, DRY };
    struct slot { int16_t added; uint16_t id; };
    struct cfg {
      enum program mode; uint32_t baud; uint8_t added; char name[12], note[4], label[6]; int8_t narrowed; double gain;
      float level; uint8_t longer[3], shorter[2]; struct slot slots[2]; uint16_t bits; unsigned was_whole : 4;
      uint8_t kind; union { double ratio; uint32_t count; } u; uint8_t n; int8_t used[2]; float precise;
    };`,
  hints: OLD.hints,
  reads: [OLD],
};

export const OLD_TEXT = `[cfg]
baud = 65535
removed = 7
name = "12345678"
note = "abc"
label = "AB"
mode = HEAT
narrowed = -128
gain = 1e-40
level = -16777216
longer = [1, 2]
shorter = [3, 4, 0]
slots[0].id = 5
slots[0].gone = 1
slots[1].id = 255
slots[1].gone = 1
slots[2].id = 0
slots[2].gone = 0
bits = 7
was_whole = 15
kind = 2
u.ratio = -0.5
n = 2
used = [-1, 2]
comment = "dropped"
precise = 1.401298464324817e-45
`;

/** `kept` is the byte that the struct was filled with. */
export const newerText = (kept) => `[cfg]
mode = HEAT
baud = 65535
added = ${kept}
name = "12345678"
note = "abc"
label = "AB"
narrowed = -128
gain = ${Math.fround(1e-40)}
level = -16777216.0
longer = x"01 02 0${kept}"
shorter = x"03 04"
slots[0].added = ${kept * 257}
slots[0].id = 5
slots[1].added = ${kept * 257}
slots[1].id = 255
bits = 7
was_whole = 15
kind = 2
u.ratio = -0.5
n = 2
used = [-1, 2]
precise = 1e-45

`;

/** Edits of the old text that leave a value which no longer fits. */
export const MISFITS = [
  ['narrowed = -128', 'narrowed = -129'],
  ['note = "abc"', 'note = "abcd"'],
  ['mode = HEAT', 'mode = FAN'],
  ['level = -16777216', 'level = 16777217'],
  ['[3, 4, 0]', '[3, 4, 5]'],
  ['slots[2].id = 0', 'slots[2].id = 1'],
  ['was_whole = 15', 'was_whole = 16'],
  ['n = 2\nused = [-1, 2]', 'n = 3\nused = [-1, 2, 3]'],
  [/precise = .*/, 'precise = 0.1'],
  [/precise = .*/, 'precise = 1e39'],
];
