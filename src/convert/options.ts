/** The options of the library, which flags and structdump.json also come down to. */
import type { HeaderOptions } from '../c/header.js';
import type { Warning } from '../support/errors.js';

export interface WarningOptions {
  /** Told of what does not stop the work, such as a wrong checksum. */
  readonly onWarning?: (warning: Warning) => void;
}

export interface SchemaOptions extends WarningOptions {
  /** A C or C++ header or source file, an ELF file with DWARF, a dump, or a saved schema. */
  readonly file?: string;
  /** What the file holds, to use in place of reading it. `file` is then optional. */
  readonly source?: string | Uint8Array;
  /** The texts of included headers by name, which are searched before any folder. */
  readonly includes?: Readonly<Record<string, string>>;
  /** By default the file's name tells, and a .h file is C unless it only reads as C++. */
  readonly language?: 'c' | 'c++';
  /** Headers to read first, as with a compiler's `-include`. */
  readonly preincludes?: readonly string[];
  /** A compile_commands.json or its folder, which gives the flags of a source that includes the header. */
  readonly compileCommands?: string;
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
  /** Macros that the build leaves undefined, as `-U` takes them. */
  readonly undefines?: readonly string[];
  /** Each as `--hint` takes it: `'TYPE.MEMBER WORDS'`. */
  readonly hints?: readonly string[];
  readonly hintFiles?: readonly string[];
}

/** Compiles a source with more flags, and returns the file that comes of it. */
export type Compiler = (source: string, flags: readonly string[]) => Uint8Array;

/** The schema options, and what only a compilation database or the command line can add to them. */
export interface LoadOptions
  extends SchemaOptions, Pick<HeaderOptions, 'within' | 'longEnums' | 'unsignedChar' | 'msBitfields'> {
  readonly file: string;
  /** From `--cc`. It is a function, so that nothing which is read from a file can stand here. */
  readonly compiler?: Compiler;
  /** As in a `SchemaRequest`, for the commands that show changes. */
  readonly showsNames?: boolean;
  /** For `compiler`. */
  readonly compilerFlags?: readonly string[];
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
