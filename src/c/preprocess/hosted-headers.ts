/**
 * Stand-ins for headers of a C library that is not at hand. They hold only what every library for the target agrees on;
 * a type they lack is an error where it is needed, and a macro they lack is a warning where it is tested.
 */
import type { Abi } from '../abi.js';
import { defines } from './freestanding-headers.js';

const ONLY_FUNCTIONS = /^(?:string|strings|ctype|uchar|wctype|memory|malloc|alloca|math|errno|unistd)\.h$/;
/** The compiler's own headers for x86. Their vector types differ between compilers, so they are left out. */
const INTRINSICS = /^(?:(?:x86|[a-z]?mm)?intrin|mm_malloc|cpuid)\.h$/;

const WINDOWS_TYPES = `
  typedef char CHAR; typedef unsigned char BYTE, UCHAR, BOOLEAN, UINT8; typedef signed char INT8; typedef wchar_t WCHAR;
  typedef short SHORT, INT16; typedef unsigned short WORD, USHORT, UINT16, ATOM;
  typedef int INT, BOOL, INT32, LONG32; typedef unsigned UINT, UINT32, ULONG32, DWORD32;
  typedef int32_t LONG, HRESULT; typedef uint32_t DWORD, ULONG, COLORREF;
  typedef long long LONGLONG, LONG64, INT64; typedef unsigned long long ULONGLONG, ULONG64, DWORD64, DWORDLONG, UINT64;
  typedef intptr_t INT_PTR, LONG_PTR, SSIZE_T, LPARAM; typedef uintptr_t UINT_PTR, ULONG_PTR, DWORD_PTR, SIZE_T, WPARAM;
  typedef float FLOAT; typedef void *PVOID, *LPVOID, *HANDLE; typedef BYTE *PBYTE, *LPBYTE;
  typedef char *PSTR, *LPSTR, *LPCSTR; typedef WCHAR *PWSTR, *LPWSTR, *LPCWSTR;
  typedef struct _GUID { DWORD Data1; WORD Data2, Data3; BYTE Data4[8]; } GUID;
  typedef struct _FILETIME { DWORD dwLowDateTime, dwHighDateTime; } FILETIME;
  typedef struct _SYSTEMTIME { WORD wYear, wMonth, wDayOfWeek, wDay, wHour, wMinute, wSecond, wMilliseconds; } SYSTEMTIME;
  typedef struct tagPOINT { LONG x, y; } POINT;
  typedef struct tagRECT { LONG left, top, right, bottom; } RECT;
  typedef union _LARGE_INTEGER { struct { DWORD LowPart; LONG HighPart; }; LONGLONG QuadPart; } LARGE_INTEGER;
  #ifdef UNICODE
  typedef WCHAR TCHAR;
  #endif
  ${defines('DECLSPEC_ALIGN(n) __declspec(align(n))')}
  ${defines('MAX_PATH 260; TRUE 1; FALSE 0; VOID void; CONST const; WINAPI; CALLBACK; APIENTRY')}`;

const KERNEL_TYPES = [8, 16, 32, 64]
  .map((bits) => {
    const ordered = bits > 8 ? `, __le${bits}, __be${bits}` : '';
    return `typedef int${bits}_t __s${bits}; typedef uint${bits}_t __u${bits}${ordered};`;
  })
  .join('\n');

function lacks(macros: string): string {
  return `#pragma structdump lacks ${macros}\n`;
}

/** On 32-bit targets other than Windows and AVR, its width depends on the library's version and on build flags. */
function timeType(abi: Abi): string {
  if (abi.longSize === 8) return 'typedef long time_t;';
  if (abi.name === 'avr') return 'typedef uint32_t time_t;';
  if (abi.system !== 'windows') return '';
  return `typedef long __time32_t; typedef long long __time64_t;
    #if defined _USE_32BIT_TIME_T && !defined _WIN64
    typedef __time32_t time_t;
    #else
    typedef __time64_t time_t;
    #endif`;
}

function time(abi: Abi): string {
  const hasTimespec = abi.longSize === 8 || abi.system === 'windows';
  const zone = abi.system === 'linux' ? 'long tm_gmtoff; const char *tm_zone;' : '';
  const tm = `struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; ${zone} };`;
  return `#include <stddef.h>\n${lacks('CLOCKS_PER_SEC')}${timeType(abi)}
    ${abi.system === 'linux' || abi.system === 'windows' ? tm : ''}
    ${hasTimespec ? 'struct timespec { time_t tv_sec; long tv_nsec; };' : ''}`;
}

function systemTypes(abi: Abi): string {
  const isUnix = abi.system === 'linux' || abi.system === 'macos';
  const unix = `typedef int pid_t; typedef unsigned uid_t, gid_t, u_int; typedef unsigned char u_char;
    typedef unsigned short u_short; typedef unsigned long u_long;
    ${[8, 16, 32, 64].map((bits) => `typedef uint${bits}_t u_int${bits}_t;`).join(' ')}\n#include <endian.h>`;
  return `#include <time.h>\n${isUnix ? unix : lacks('BYTE_ORDER _BYTE_ORDER')}
    ${abi.compiler === 'msvc' || abi.name === 'avr' ? '' : 'typedef ptrdiff_t ssize_t;'}
    ${abi.longSize === 8 ? 'typedef long off_t;' : ''}`;
}

function endian(abi: Abi): string {
  const order = abi.endian === 'big' ? 4321 : 1234;
  return (abi.system === 'linux' ? ['', '__'] : [''])
    .map((prefix) => defines(`${prefix}LITTLE_ENDIAN 1234; ${prefix}BIG_ENDIAN 4321; ${prefix}BYTE_ORDER ${order}`))
    .join('');
}

function limits(abi: Abi): string {
  if (abi.system === 'linux')
    return defines('PATH_MAX 4096; NAME_MAX 255') + lacks('MB_LEN_MAX LINE_MAX HOST_NAME_MAX');
  if (abi.system === 'macos') return defines('PATH_MAX 1024; NAME_MAX 255') + lacks('MB_LEN_MAX LINE_MAX');
  return lacks(abi.compiler === 'msvc' ? 'MB_LEN_MAX' : 'MB_LEN_MAX PATH_MAX NAME_MAX LINE_MAX');
}

function arduino(abi: Abi): string {
  return `#include <stdint.h>\n#include <stdbool.h>\n#include <stddef.h>\ntypedef uint8_t byte; typedef bool boolean;
    ${abi.name === 'avr' ? 'typedef unsigned word;' : ''}
    ${defines('PROGMEM; LOW 0; HIGH 1; bit(n) (1UL << (n))')}${lacks('ARDUINO ESP32 ESP8266 F_CPU')}
    #include_next <Arduino.h>`;
}

function body(name: string, abi: Abi): string | undefined {
  if (ONLY_FUNCTIONS.test(name) || (INTRINSICS.test(name) && /86/.test(abi.name))) return '#include <stddef.h>';
  switch (name) {
    case 'assert.h':
      return defines('static_assert _Static_assert; assert(condition) ((void)0)');
    case 'complex.h':
      return defines('complex _Complex');
    case 'inttypes.h':
    case 'wchar.h':
      return '#include <stddef.h>\n#include <stdint.h>';
    case 'limits.h':
      return limits(abi);
    case 'stdio.h':
      return `#include <stddef.h>\n${lacks('BUFSIZ FILENAME_MAX')}${defines('EOF (-1)')}typedef struct __file FILE;`;
    case 'stdlib.h':
      if (abi.system === 'windows')
        return `#include <stddef.h>\n${defines('_MAX_PATH 260')}${lacks('RAND_MAX PATH_MAX')}`;
      return `#include <${abi.system === 'bare' ? 'stddef.h' : 'sys/types.h'}>\n${lacks('RAND_MAX')}`;
    case 'time.h':
      return time(abi);
    case 'sys/time.h':
      if (abi.system !== 'linux' || abi.longSize !== 8) return undefined;
      return '#include <sys/types.h>\nstruct timeval { time_t tv_sec; long tv_usec; };';
    // What these two do not hold is still reported as missing.
    case 'sys/cdefs.h':
      return `${defines('__BEGIN_DECLS; __END_DECLS')}#include_next <sys/cdefs.h>`;
    case 'Arduino.h':
      return arduino(abi);
    case 'sys/types.h':
      return systemTypes(abi);
    case 'endian.h':
      return abi.system === 'linux' || abi.system === 'macos' ? endian(abi) : undefined;
    case 'linux/types.h':
      return abi.system === 'linux' ? KERNEL_TYPES : undefined;
    case 'windows.h':
      return abi.system === 'windows'
        ? `#include <stdlib.h>\n${lacks('WINVER _WIN32_WINNT')}${WINDOWS_TYPES}`
        : undefined;
    default:
      return undefined;
  }
}

export function hostedHeader(name: string, abi: Abi): string | undefined {
  const text = body(name, abi);
  return text === undefined ? undefined : `#pragma once\n${text}`;
}
