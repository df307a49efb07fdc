/** The options of the library, which flags and structdump.json also come down to. */
import type { Warning } from '../support/errors.js';

export interface WarningOptions {
  /** Told of what does not stop the work, such as a wrong checksum. */
  readonly onWarning?: (warning: Warning) => void;
}

export interface SchemaOptions extends WarningOptions {
  /** A C header or source file, or an ELF file with DWARF. */
  readonly file: string;
  /** The text of the header, to use in place of reading `file`. */
  readonly source?: string;
  /** A type, or a sequence such as `'hdr, entry[hdr.count]'`. Optional where the file has one outermost struct. */
  readonly type?: string;
  /** The ABI, such as `arm-none-eabi`; by default, the host's. */
  readonly target?: string;
  readonly endian?: 'little' | 'big';
  readonly pack?: number;
  readonly shortEnums?: boolean;
  readonly shortWchar?: boolean;
  readonly includeDirs?: readonly string[];
  /** As `-D` takes them: `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** Each as `--hint` takes it: `'TYPE.MEMBER WORDS'`. */
  readonly hints?: readonly string[];
  readonly hintFiles?: readonly string[];
}

/** Where the records of a binary are. */
export interface LocationOptions {
  /** By default, told from the input and the other options. */
  readonly kind?: 'raw' | 'image' | 'pack';
  /** Bytes before the first record. */
  readonly offset?: number;
  /** Accept a last partial record. */
  readonly tail?: boolean;
  /** The load address of a flat image. */
  readonly base?: bigint | number;
  /** Where to start in an image: an address, or a variable of the program that is the schema. */
  readonly root?: bigint | number | string;
}

/** How text becomes binary. */
export interface BindingOptions {
  /** By default, the kind that the dump was made from, and `raw` for text with no preamble. */
  readonly kind?: 'raw' | 'pack';
  readonly missing?: 'error' | 'zero';
  readonly unknown?: 'error' | 'drop';
  readonly fixChecksums?: boolean;
}
