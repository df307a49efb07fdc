/** `layout` takes a schema of any kind as its argument, or a binary whose rule names one. */
import { startsWithPackMagic } from '../binary/pack/format.js';
import { PackReader } from '../binary/pack/reader.js';
import type { OpenSink } from '../binary/record-sink.js';
import { languageOfFile } from '../convert/build/compiler-flags.js';
import { LoadedSchema, noSchemaError } from '../convert/load-schema.js';
import type { Settings } from '../convert/settings.js';
import { isStoredSchema, noOffsetsError } from '../convert/stored/read.js';
import { isElf } from '../elf/magic.js';
import type { Schema } from '../schema/schema.js';
import { ByteBuffer, feed } from '../support/byte-buffer.js';
import { bufferSource } from '../support/byte-source.js';
import { decodeText } from '../support/encoding.js';
import { StructdumpError, type Warn, type Warning, withPlace } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { type Flags, flagSettings, settingsFor } from './flags.js';
import { Input } from './input.js';
import { warn } from './report.js';
import { isTerminal, STDIN } from './terminal.js';

export interface LoadedInput {
  readonly loaded: LoadedSchema;
  /** The variable whose type is wanted. */
  readonly root: string | undefined;
  /** Those that have been shown so far. */
  readonly warnings: readonly Warning[];
}

/** A pack has no layout, but its values have types. */
export type LayoutInput = LoadedInput | { readonly packed: Schema };

class Enough extends Error {}

/** As much as any preamble takes. */
async function startOf(input: Input): Promise<Uint8Array> {
  const start = new ByteBuffer();
  const write = (bytes: Uint8Array): void => {
    start.append(bytes);
    if (start.length > LIMITS.schemaSize.most) throw new Enough();
  };
  await input
    .read(() => ({ write, end: () => undefined }))
    .catch((error: unknown) => {
      if (!(error instanceof Enough)) throw error;
    });
  return start.contents();
}

function load(settings: Settings, file: string, source?: Uint8Array): LoadedInput {
  const warnings: Warning[] = [];
  const onWarning: Warn = (warning) => (warnings.push(warning), warn(warning));
  const root = typeof settings.root === 'string' ? settings.root : undefined;
  const loaded = new LoadedSchema({ ...settings, file, source, onWarning });
  if (root === undefined || loaded.program !== undefined) return { loaded, root, warnings };
  throw new StructdumpError('usage', `--root ${root} names a variable, which takes an ELF file as the schema`, {
    help: 'name its type with --type',
  });
}

/** A dump holds its own layout, so a rule that matches its name has no say. */
function loadStored(flags: Flags, file: string, source: Uint8Array): LoadedInput {
  const changed = ['target', 'endian', 'pack', 'short-enums', 'short-wchar'].find((flag) => flags[flag] !== undefined);
  if (changed === undefined) return load(flagSettings(flags), file, source);
  throw new StructdumpError('no-schema', `a dump holds its own layout, and --${changed} takes a schema to change it`, {
    help: 'add --schema with the C header',
  });
}

function schemaOfPack(start: Uint8Array, file: string): Schema {
  let found: Schema | undefined;
  const open: OpenSink = ({ schema }) => {
    found = schema;
    throw new Enough();
  };
  try {
    feed(new PackReader(open, warn), start);
  } catch (error) {
    if (found === undefined) throw withPlace(error, { file });
  }
  return found as Schema;
}

function looksLikeSource(start: Uint8Array, name: string): boolean {
  const text = decodeText(start, name, 'latin1');
  return !text.includes('\0') && /\b(struct|class|union|typedef|include)\b/.test(text);
}

export async function schemaOfLayout(flags: Flags): Promise<LayoutInput> {
  const file = flags.file as string | undefined;
  const isSource = file !== undefined && (/\.[chi]$/i.test(file) || languageOfFile(file) !== undefined);
  if (isSource && flags.schema === undefined) return load(flagSettings(flags), file);
  const settings = settingsFor(flags, file);
  if (flags.schema !== undefined) return load(settings, settings.file as string);
  if ((file ?? '-') === '-' && isTerminal(STDIN))
    throw new StructdumpError('usage', 'no file was given', { help: 'name a C header, or a binary that has a rule' });
  const input = new Input(file);
  const { name, isStream, path } = input;
  const start = await startOf(input);
  if (isStoredSchema(bufferSource(name, start))) return loadStored(flags, name, start);
  if (flags.typescript === true && startsWithPackMagic(start)) return { packed: schemaOfPack(start, name) };
  if (settings.file !== undefined) return load(settings, settings.file);
  if (startsWithPackMagic(start)) throw withPlace(noOffsetsError(), { file: name });
  const canReopen = !isStream && path !== undefined;
  if (isElf(start) ? !canReopen : !looksLikeSource(start, name)) throw noSchemaError(name);
  return load(settings, name, canReopen ? undefined : start);
}
