/** Gets the types of a schema from whichever kind of file it is. */
import { readHeader } from '../c/header.js';
import { findTarget } from '../c/target-names.js';
import { isElf } from '../elf/magic.js';
import { openProgram, type Program } from '../elf/program.js';
import { namesInSequence, parseSequence } from '../schema/sequence.js';
import type { TypeSource } from '../schema/types.js';
import { bufferSource, type ByteSource, fileSource } from '../support/byte-source.js';
import { attemptIo, StructdumpError, type Warn } from '../support/errors.js';
import { fileStatus, readFile } from '../support/host.js';
import { buildOf } from './build/compile-commands.js';
import { probeTypes } from './build/probe.js';
import type { LoadOptions } from './options.js';
import { isStoredSchema, readStoredSchema } from './stored/read.js';

export interface OpenedTypes {
  /** What laid them out: our reader of headers, the compiler of `--cc`, a program's compiler, or an earlier run. */
  readonly origin: 'header' | 'compiler' | 'program' | 'stored';
  readonly types: TypeSource;
  /** The options that were given, with those that a compilation database or a stored schema adds. */
  readonly options: LoadOptions;
  readonly program?: Program;
  /** For a stored schema's own `type`; see `Schema`. */
  readonly writtenSequence?: string;
  /** The options of other sources in a compilation database that include the header. */
  readonly rivals?: readonly LoadOptions[];
}

const HEADER_FLAGS = {
  endian: '--endian',
  pack: '--pack',
  shortEnums: '--short-enums',
  shortWchar: '--short-wchar',
  compiler: '--cc',
} as const;

/** The names of the types in the text of `--type`. */
export function typeNames(type: string | undefined): string[] {
  return type === undefined ? [] : namesInSequence(parseSequence(type));
}

function warnOfOtherTarget({ file, target }: LoadOptions, types: TypeSource, warn: Warn): void {
  if (target === undefined || (findTarget(target) ?? target) === types.target.name) return;
  warn({ message: `the target ${target} is not used: ${file} was built for ${types.target.name}` });
}

function refuseHeaderFlags(options: LoadOptions): void {
  const given = Object.entries(HEADER_FLAGS).find(([name]) => options[name as keyof typeof HEADER_FLAGS]);
  if (given === undefined) return;
  throw new StructdumpError('usage', `${given[1]} is for headers, but ${options.file} has its layout built in`, {
    help: 'leave the option out',
  });
}

/** A pipe can be read only once, so it is held. */
function withPipeRead(options: LoadOptions): LoadOptions {
  const { file, source } = options;
  if (source !== undefined) return options;
  return attemptIo(`read ${file}`, () =>
    fileStatus(file).kind === 'other' ? { ...options, source: readFile(file) } : options,
  );
}

function bytesOf({ file, source }: LoadOptions): ByteSource {
  if (source === undefined) return fileSource(file);
  return bufferSource(file, typeof source === 'string' ? Buffer.from(source) : source);
}

function openHeader(given: LoadOptions, warn: Warn): OpenedTypes {
  const { compileCommands, compiler } = given;
  const { options, rivals } = compileCommands === undefined ? { options: given } : buildOf(given, compileCommands);
  if (compiler === undefined) {
    return { origin: 'header', types: readHeader({ ...options, text: options.source, warn }), options, rivals };
  }
  const types = probeTypes(options, compiler, typeNames(options.type), warn);
  warnOfOtherTarget(options, types, warn);
  if (options.endian !== undefined && options.endian !== types.target.endian) {
    throw new StructdumpError('usage', `--endian is ${options.endian}, but the compiler of --cc has the other order`, {
      help: `give the compiler its own flag, such as -m${options.endian}-endian`,
    });
  }
  return { origin: 'compiler', types, options };
}

/** `opened` is used instead of opening `given.file`. */
export function openTypes(given: LoadOptions, warn: Warn, opened?: ByteSource): OpenedTypes {
  const options = opened === undefined ? withPipeRead(given) : given;
  const bytes = opened ?? bytesOf(options);
  let result: OpenedTypes;
  if (isElf(bytes.read(0, 4))) {
    const program = openProgram(bytes, warn);
    result = { origin: 'program', types: program.types, options, program };
  } else if (isStoredSchema(bytes)) {
    const { types, type, writtenSequence } = readStoredSchema(bytes);
    const own = options.type === undefined ? { options: { ...options, type }, writtenSequence } : { options };
    result = { origin: 'stored', types, ...own };
  } else return openHeader(options, warn);
  refuseHeaderFlags(options);
  warnOfOtherTarget(options, result.types, warn);
  return result;
}
