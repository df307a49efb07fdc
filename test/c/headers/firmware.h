/* A header in the manner of a vendor's SDK, with its own macros for each compiler. */
#ifndef FIRMWARE_H
#define FIRMWARE_H
#include <stdint.h>

#if defined(__CC_ARM) || defined(__ICCARM__)
#define __PACKED_STRUCT __packed struct
#elif defined(__GNUC__) && __GNUC__ >= 4
#define __PACKED_STRUCT struct __attribute__((packed, aligned(1)))
#else
#define __PACKED_STRUCT struct
#endif
#define __ALIGNED(n) __attribute__((aligned(n)))
#define __IO volatile
#define RESERVED(from, to) uint8_t reserved_##from[(to) - (from)]
typedef __PACKED_STRUCT { uint8_t kind; uint32_t stamp; uint16_t length; } frame_t;
typedef struct {
  __IO uint32_t CR; /*!< control, offset 0x00 */
  RESERVED(0x04, 0x10);
  union { __IO uint32_t word; struct { uint32_t ready : 1, : 6, level : 9; } bits; } SR;
  __ALIGNED(8) frame_t last;
} Radio_TypeDef;
#define RADIO ((Radio_TypeDef *)0x40001000UL)

#define SETTINGS(X) \
  X(uint16_t, rate, 1) \
  X(char, name, 12) \
  X(int32_t, offsets, 3)
#define AS_MEMBER(type, name, ...) type name[__VA_ARGS__];
#define AS_INDEX(type, name, ...) SETTING_##name,
#define TEXT(x) #x
#define CHECK(condition) typedef char check[(condition) ? 1 : -1]
typedef enum { SETTINGS(AS_INDEX) SETTING_COUNT } setting_t;
typedef struct { SETTINGS(AS_MEMBER) setting_t changed; uint8_t dirty[(SETTING_COUNT + 7) / 8]; } settings_t;
CHECK(sizeof(settings_t) > sizeof TEXT(a "b"));

#if __has_include("board.h")
#include "board.h"
#endif
#ifndef SLOTS
#define SLOTS 4
#endif
#pragma push_macro("SLOTS")
#pragma pack(push, 2)
struct table {
  uint8_t count;
#if SLOTS > 2 && !defined(NO_CRC)
  uint32_t crc;
#endif
  uint32_t slots[SLOTS];
};
#pragma pack(pop)
#pragma pop_macro("SLOTS")

#endif
