/** The flags that several commands share, and the way from them to settings. */
import type { Argv, Options } from 'yargs';
import { mergeSettings, readSettings, SETTING_NAMES, type Settings, type SettingsOrigin } from '../convert/settings.js';
import { StructdumpError } from '../support/errors.js';
import { compilerOf } from './compiler.js';
import { ruleSettings } from './rules.js';

export type Flags = Readonly<Record<string, unknown>>;

/** A flag with one value. Given twice, the last wins. */
export function valueFlag(describe: string, more: Options = {}): Options {
  return { type: 'string', requiresArg: true, describe, coerce: (value: unknown) => [value].flat().at(-1), ...more };
}

function listFlag(describe: string, more: Options = {}): Options {
  return { type: 'string', requiresArg: true, describe, ...more };
}

const SCHEMA_FLAGS: Readonly<Record<string, Options>> = {
  schema: valueFlag('A C or C++ header, an ELF file with DWARF, a dump, or a saved schema'),
  include: listFlag('A folder to search for #include files', { alias: 'I' }),
  define: listFlag('A macro to define: NAME or NAME=VALUE', { alias: 'D' }),
  undefine: listFlag('A macro that your build leaves undefined', { alias: 'U' }),
  preinclude: listFlag('A header to read first; also spelled -include'),
  language: valueFlag("The header's language, where its name does not tell", { choices: ['c', 'c++'] }),
  'compile-commands': valueFlag('Take folders, macros and the target from this compile_commands.json'),
  cc: valueFlag("Have this compiler lay the types out, as in 'avr-g++ -mmcu=atmega328p'"),
  type: valueFlag("The type of the records: T, 'T[1]' or 'hdr, entry[hdr.count]'"),
  target: valueFlag("The ABI, such as arm-none-eabi, avr or x86_64-windows; by default, the host's"),
  endian: valueFlag("Override the target's byte order", { choices: ['little', 'big'] }),
  pack: valueFlag('Lay structs out as under #pragma pack(N)'),
  'short-enums': { type: 'boolean', describe: 'Make each enum as small as its values allow' },
  'short-wchar': { type: 'boolean', describe: 'Make wchar_t two bytes' },
  hint: listFlag("What C cannot say, as in 'packet.data count=length'"),
  hints: listFlag('A file of hints, one on each line'),
};

const LOCATION_FLAGS: Readonly<Record<string, Options>> = {
  offset: valueFlag('Skip this many bytes before the first record'),
  tail: { type: 'boolean', describe: 'Accept a last partial record' },
  base: valueFlag('The load address of a flat image; pointers are then followed'),
  root: valueFlag('Where to start in an image: an address, or a variable'),
  kind: valueFlag('What the binary is, where it must not be guessed', { choices: ['raw', 'image', 'pack'] }),
};

export const OUTPUT_FLAG = valueFlag('Replace this file atomically, in place of standard output', { alias: 'o' });

export function withSchemaFlags(yargs: Argv): Argv {
  return yargs.options(SCHEMA_FLAGS).group(Object.keys(SCHEMA_FLAGS), 'Schema (else from structdump.json):');
}

/** The flags of a command that reads binaries. */
export function withBinaryFlags(yargs: Argv): Argv {
  return withSchemaFlags(yargs).options(LOCATION_FLAGS).group(Object.keys(LOCATION_FLAGS), 'Where the records are:');
}

export function hasSchemaFlags(flags: Flags): boolean {
  return Object.keys(SCHEMA_FLAGS).some((name) => flags[name] !== undefined);
}

const COMMAND_LINE: SettingsOrigin = {
  path: (path) => path,
  fault: (name, message, help) => new StructdumpError('usage', `--${name} ${message}`, { help }),
};

function pick(flags: Flags, names: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(names.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]));
}

/** The flags as they were given, for a rule of structdump.json. Those that no rule may hold are refused. */
export function givenSettings(flags: Flags): Record<string, unknown> {
  const given = pick(flags, [...SETTING_NAMES, 'cc']);
  readSettings(given, COMMAND_LINE);
  return given;
}

/** The flags alone. */
export function flagSettings(flags: Flags): Settings {
  const given = readSettings(pick(flags, SETTING_NAMES), COMMAND_LINE);
  return typeof flags.cc === 'string' ? { ...given, compiler: compilerOf(flags.cc) } : given;
}

/** The flags, over the rule of the first of `files` that structdump.json has one for. */
export function settingsFor(flags: Flags, ...files: (string | undefined)[]): Settings {
  const given = flagSettings(flags);
  let configured: Settings | undefined;
  for (const file of files) if (file !== undefined && file !== '-') configured ??= ruleSettings(file);
  return mergeSettings(configured, given);
}
