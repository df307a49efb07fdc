/** Makes schemas of the types in a header, a program with debug information, or a stored schema. */
import type { Program } from '../elf/program.js';
import { describeSchema } from '../schema/describe.js';
import { type Hint, parseHints } from '../schema/hint-targets.js';
import { objectTypesOf } from '../schema/object-types.js';
import { resolveSchema, type SchemaRequest } from '../schema/resolve.js';
import { parseSequence } from '../schema/sequence.js';
import type { Schema } from '../schema/schema.js';
import type { TypeSource } from '../schema/types.js';
import type { ByteSource } from '../support/byte-source.js';
import { readTextFile } from '../support/encoding.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { fittingOptions, undefinedMacrosNote } from './explain-size.js';
import { ifUsable } from './named-types.js';
import { type OpenedTypes, openTypes } from './open-types.js';
import type { LoadOptions } from './options.js';

export class LoadedSchema {
  readonly origin: OpenedTypes['origin'];
  readonly types: TypeSource;
  /** With what a compilation database or a stored schema adds. */
  readonly options: LoadOptions;
  /** Set where the types come from the debug information of a program. */
  readonly program: Program | undefined;
  private readonly hints: readonly Hint[];
  private readonly warn: Warn;
  private readonly opened: OpenedTypes;
  private hasWarnedOfRivals = false;
  private resolved: Schema | undefined;

  /** `opened` is used instead of opening `given.file`. */
  constructor(given: LoadOptions, opened?: ByteSource | OpenedTypes) {
    const { hints = [], hintFiles = [], onWarning = () => undefined } = given;
    this.warn = onWarning;
    this.hints = [
      ...hintFiles.flatMap((path) => parseHints(readTextFile(path), path)),
      ...hints.flatMap((hint) => parseHints(hint)),
    ];
    this.opened = opened !== undefined && 'types' in opened ? opened : openTypes(given, onWarning, opened);
    ({ origin: this.origin, types: this.types, options: this.options, program: this.program } = this.opened);
  }

  /** The schema for `--type`, else for the one outermost struct. */
  get schema(): Schema {
    return (this.resolved ??= this.resolve({}));
  }

  /** `--type` wins over the request, and the user's hints over its hints. */
  resolve(request: SchemaRequest): Schema {
    const { type, showsNames } = this.options;
    const hints = [...(request.hints ?? []), ...this.hints];
    const chosen = type === undefined ? {} : { sequence: parseSequence(type), variable: undefined };
    try {
      const schema = resolveSchema(this.types, { showsNames, ...request, ...chosen, hints });
      this.warnOfRivals(schema, request);
      const { writtenSequence } = this.opened;
      return writtenSequence === undefined ? schema : { ...schema, writtenSequence };
    } catch (error) {
      throw this.explainStabs(error);
    }
  }

  /** The same types with another `type` or other hints. Nothing is read again, but for files of hints. */
  with(change: Pick<LoadOptions, 'type' | 'hints' | 'showsNames'>): LoadedSchema {
    const { origin, types, program } = this;
    const options = { ...this.options, ...change };
    return new LoadedSchema(options, { origin, types, program, options });
  }

  /** What may be wrong when a file does not fit. Give `size` if its bytes should be a whole number of records. */
  explainSize(size?: number): string {
    const mayTry = size !== undefined && this.origin === 'header' && this.schema.sequence.length === 1;
    const fits = mayTry ? fittingOptions(size, (change) => this.recordSizeWith(change)) : [];
    const advice = 'structdump suggest can work out the options from the file';
    return [undefinedMacrosNote(this.types.undefinedMacros?.()), ...fits, advice].filter(Boolean).join('; ');
  }

  private recordSizeWith(change: Partial<LoadOptions>): number {
    const size = ifUsable(() => {
      const { schema } = new LoadedSchema({ ...this.options, ...change, onWarning: undefined });
      return objectTypesOf(schema).root(schema.roots[0]).plan.size;
    });
    return size ?? NaN;
  }

  /** A boot loader and its application, say, may build one header with different macros. */
  private warnOfRivals(schema: Schema, request: SchemaRequest): void {
    const spell = (each: Schema): string => describeSchema(each).join('\n');
    const rival = this.opened.rivals?.find((options) => {
      const other = ifUsable(() => new LoadedSchema({ ...options, onWarning: undefined }).resolve(request));
      return other !== undefined && spell(other) !== spell(schema);
    });
    if (rival === undefined || this.hasWarnedOfRivals) return;
    this.hasWarnedOfRivals = true;
    const { file, within } = this.options;
    const other = rival.within === within ? 'another entry for it' : rival.within;
    this.warn({
      message: `the types are laid out as ${within ?? file} is built, but ${other} has them otherwise`,
      help: 'give the source that writes the file as --schema, with --type; or leave the other out of the database',
    });
  }

  private explainStabs(error: unknown): unknown {
    const isUnknown = error instanceof StructdumpError && error.code === 'unknown-type';
    if (!isUnknown || this.program?.elf.section('.stab') === undefined) return error;
    const cure = "part of it has stabs, which is what avr-gcc's plain -g gives: build it with -gdwarf-4";
    return new StructdumpError(error.code, error.message, { help: [cure, error.help].filter(Boolean).join('; or ') });
  }
}

export function noSchemaError(what: string): StructdumpError {
  return new StructdumpError('no-schema', `no schema was found for ${what}`, {
    help: 'give its C header, as in --schema types.h, or add a rule for it to structdump.json',
  });
}
