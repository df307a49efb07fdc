/** Loads a header or a program with debug information, and makes schemas of its types. */
import { readHeader } from '../c/header.js';
import { TARGET_NAMES } from '../c/targets.js';
import { isElf } from '../elf/magic.js';
import { openProgram, type Program } from '../elf/program.js';
import { type Hint, parseHints } from '../schema/hint-targets.js';
import { objectTypesOf } from '../schema/object-types.js';
import { parseSequence, resolveSchema, type SchemaRequest } from '../schema/resolve.js';
import type { Schema } from '../schema/schema.js';
import type { TypeSource } from '../schema/types.js';
import { type ByteSource, fileSource } from '../support/byte-source.js';
import { readTextFile } from '../support/encoding.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { listSome } from '../support/suggest.js';
import type { SchemaOptions } from './options.js';

const HEADER_FLAGS = {
  endian: '--endian',
  pack: '--pack',
  shortEnums: '--short-enums',
  shortWchar: '--short-wchar',
} as const;

export class LoadedSchema {
  readonly types: TypeSource;
  /** Set where the types come from debug information. */
  readonly program: Program | undefined;
  private readonly hints: readonly Hint[];
  private resolved: Schema | undefined;

  /** `elf` is used instead of opening `options.file`. */
  constructor(
    readonly options: SchemaOptions,
    elf?: ByteSource,
  ) {
    const { file, source, hints = [], hintFiles = [], onWarning: warn = () => undefined } = options;
    this.hints = [
      ...hintFiles.flatMap((path) => parseHints(readTextFile(path), path)),
      ...hints.flatMap((hint) => parseHints(hint)),
    ];
    this.program = source === undefined ? openIfElf(elf ?? fileSource(file), warn) : undefined;
    this.types = this.program?.types ?? readHeader({ ...options, text: source, warn });
    if (this.program !== undefined) checkProgramOptions(options, this.types, warn);
  }

  /** The schema for `--type`, else for the one outermost struct. */
  get schema(): Schema {
    return (this.resolved ??= this.resolve({}));
  }

  /** `--type` wins over the request, and the user's hints over its hints. */
  resolve(request: SchemaRequest): Schema {
    const { type } = this.options;
    const hints = [...(request.hints ?? []), ...this.hints];
    return resolveSchema(
      this.types,
      type === undefined ? { ...request, hints } : { sequence: parseSequence(type), hints },
    );
  }

  /** Names the targets and packings under which `size` bytes are a whole number of records. */
  explainSize(size: number): string | undefined {
    if (this.program !== undefined || this.schema.sequence.length > 1) return undefined;
    const choices = [
      ...[1, 2, 4].map((pack) => ({ flag: `--pack ${pack}`, change: { pack } })),
      { flag: '--short-enums', change: { shortEnums: true } },
      ...TARGET_NAMES.map((target) => ({ flag: `--target ${target}`, change: { target } })),
    ];
    const flagsBySize = new Map<number, string[]>();
    for (const { flag, change } of choices) {
      const recordSize = this.recordSizeWith(change);
      if (size % recordSize === 0) flagsBySize.set(recordSize, [...(flagsBySize.get(recordSize) ?? []), flag]);
    }
    const fits = [...flagsBySize].map(
      ([each, flags]) => `records of ${each} bytes would fit, as with ${listSome(flags, 6)}`,
    );
    return fits.length > 0 ? fits.join('; ') : undefined;
  }

  private recordSizeWith(change: Partial<SchemaOptions>): number {
    try {
      const { schema } = new LoadedSchema({ ...this.options, ...change, onWarning: undefined });
      return objectTypesOf(schema).root(schema.sequence[0].type).plan.size;
    } catch (error) {
      if (error instanceof StructdumpError) return NaN;
      throw error;
    }
  }
}

function openIfElf(source: ByteSource, warn: Warn): Program | undefined {
  // A pipe has no size, and must be left unread for the header reader.
  return source.size > 0 && isElf(source.read(0, 4)) ? openProgram(source, warn) : undefined;
}

function checkProgramOptions(options: SchemaOptions, { target }: TypeSource, warn: Warn): void {
  const given = Object.entries(HEADER_FLAGS).filter(([name]) => options[name as keyof typeof HEADER_FLAGS]);
  if (given.length > 0) {
    throw new StructdumpError('usage', `${given[0][1]} is for headers, but ${options.file} has its layout built in`, {
      help: 'leave the option out',
    });
  }
  if (options.target !== undefined && options.target !== target.name) {
    warn({ message: `the target ${options.target} is not used: ${options.file} was built for ${target.name}` });
  }
}

export function noSchemaError(what: string): StructdumpError {
  return new StructdumpError('no-schema', `no schema was found for ${what}`, {
    help: 'give its C header, as in --schema types.h, or add a rule for it to structdump.json',
  });
}
