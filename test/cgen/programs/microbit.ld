/* The nRF51 of a BBC micro:bit. QEMU starts it with its RAM cleared, and the driver has no variable to initialise. */
MEMORY {
  FLASH (rx) : ORIGIN = 0, LENGTH = 256K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}
ENTRY(main)
SECTIONS {
  .text : { LONG(0x20004000) LONG(main | 1) *(.text*) *(.rodata*) } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) } > FLASH
  .bss : { *(.bss*) *(COMMON) } > RAM
}
