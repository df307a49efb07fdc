/** The ELF codes that we read, named as in the standard. */

export const ET = { REL: 1, EXEC: 2, DYN: 3, CORE: 4 } as const;
export const PT = { LOAD: 1, DYNAMIC: 2, INTERP: 3, NOTE: 4, PHDR: 6 } as const;
export const PF = { X: 1, W: 2 } as const;
export const SHT = {
  PROGBITS: 1,
  SYMTAB: 2,
  RELA: 4,
  NOTE: 7,
  NOBITS: 8,
  REL: 9,
  DYNSYM: 11,
  SYMTAB_SHNDX: 18,
} as const;
export const SHF = { WRITE: 1, ALLOC: 2, EXECINSTR: 4, TLS: 0x400, COMPRESSED: 0x800 } as const;
/** As a count of segments or an index of a section, it says that the real one is stored elsewhere. */
export const EXTENDED = 0xffff;
