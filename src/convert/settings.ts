/** The options that say how to read a binary, as flags and structdump.json both name them. */
import { looksLikeHint } from '../schema/hints/words.js';
import type { StructdumpError, Warn } from '../support/errors.js';
import { isFile } from '../support/host.js';
import { suggest } from '../support/suggest.js';
import { macroName } from './build/compiler-flags.js';
import { LoadedSchema } from './load-schema.js';
import type { LoadOptions, LocationOptions } from './options.js';
import type { BinaryRequest } from './read-binary.js';

export type Settings = Partial<Omit<LoadOptions, 'source' | 'includes' | 'onWarning'>> & LocationOptions;

export interface SettingsOrigin {
  /** Makes a path count from the current folder. */
  path(path: string): string;
  fault(name: string, message: string, help?: string): StructdumpError;
}

class Value {
  constructor(
    readonly given: unknown,
    private readonly name: string,
    private readonly origin: SettingsOrigin,
  ) {}

  private refuse(wanted: string, help?: string): never {
    throw this.origin.fault(this.name, `must be ${wanted}, not ${JSON.stringify(this.given)}`, help);
  }

  text(given = this.given): string {
    return typeof given === 'string' && given !== '' ? given : this.refuse('a string');
  }

  texts(): string[] {
    return [this.given].flat().map((each) => this.text(each));
  }

  paths(): string[] {
    return this.texts().map(this.origin.path);
  }

  path(): string {
    return this.origin.path(this.text());
  }

  /** Each is a path if there is such a file, else a name to look for among the include folders. */
  headers(): string[] {
    return this.texts().map((name) => (isFile(this.origin.path(name)) ? this.origin.path(name) : name));
  }

  flag(): boolean {
    return typeof this.given === 'boolean' ? this.given : this.refuse('true or false');
  }

  choice<T extends string>(...choices: T[]): T {
    return choices.find((choice) => choice === this.given) ?? this.refuse(choices.join(' or '));
  }

  address(): bigint {
    const text = Number.isSafeInteger(this.given) || typeof this.given === 'string' ? `${this.given}` : '';
    if (/^(0x[0-9a-f]{1,16}|0|[1-9]\d{0,19})$/i.test(text)) return BigInt(text);
    return this.refuse('a whole number', 'write it in decimal with no leading zero, or in hex as in "0x200"');
  }

  count(): number {
    return this.address() <= Number.MAX_SAFE_INTEGER ? Number(this.address()) : this.refuse('smaller');
  }
}

const READERS = new Map<string, (value: Value) => Settings>([
  ['schema', (value) => ({ file: value.path() })],
  ['include', (value) => ({ includeDirs: value.paths() })],
  ['define', (value) => ({ defines: value.texts() })],
  ['undefine', (value) => ({ undefines: value.texts() })],
  ['preinclude', (value) => ({ preincludes: value.headers() })],
  ['language', (value) => ({ language: value.choice('c', 'c++') })],
  ['compile-commands', (value) => ({ compileCommands: value.path() })],
  ['type', (value) => ({ type: value.text() })],
  ['target', (value) => ({ target: value.text() })],
  ['endian', (value) => ({ endian: value.choice('little', 'big') })],
  ['pack', (value) => ({ pack: value.count() })],
  ['short-enums', (value) => ({ shortEnums: value.flag() })],
  ['short-wchar', (value) => ({ shortWchar: value.flag() })],
  ['hint', (value) => ({ hints: value.texts() })],
  ['hints', (value) => ({ hintFiles: value.paths() })],
  ['kind', (value) => ({ kind: value.choice('raw', 'image', 'pack') })],
  ['offset', (value) => ({ offset: value.count() })],
  ['tail', (value) => ({ tail: value.flag() })],
  ['base', (value) => ({ base: value.address() })],
  ['root', (value) => ({ root: /^\d\w*$/.test(`${value.given}`) ? value.address() : value.text() })],
]);

export const SETTING_NAMES: readonly string[] = [...READERS.keys()];

/** The settings that may be given several times, and those that name files or folders. */
export const LIST_SETTINGS: readonly string[] = ['include', 'define', 'undefine', 'preinclude', 'hint', 'hints'];
export const PATH_SETTINGS: readonly string[] = ['schema', 'include', 'preinclude', 'compile-commands', 'hints'];

const CC_HELP =
  'no file can make structdump run a program; run layout --cc COMMAND --save FILE, and name FILE as the schema';

const OTHER_NAMES = new Map([
  ['I', 'include'],
  ['D', 'define'],
  ['U', 'undefine'],
  ['compileCommands', 'compile-commands'],
  ['shortEnums', 'short-enums'],
  ['shortWchar', 'short-wchar'],
]);

/** A list of `hints` that are written out is as natural as a list of files, and cannot be mistaken for one. */
function isWrittenOut(given: unknown): boolean {
  return Array.isArray(given) && given.every((each) => looksLikeHint(`${each}`));
}

export function readSettings(values: Readonly<Record<string, unknown>>, origin: SettingsOrigin): Settings {
  return Object.entries(values).reduce<Settings>((settings, [written, given]) => {
    const name = written === 'hints' && isWrittenOut(given) ? 'hint' : (OTHER_NAMES.get(written) ?? written);
    const read = READERS.get(name);
    if (name === 'cc') throw origin.fault(name, 'is only for the command line, and is never stored', CC_HELP);
    if (read === undefined) throw origin.fault(written, 'is not an option', suggest(written, SETTING_NAMES));
    return mergeSettings(settings, read(new Value(given, written, origin)));
  }, {});
}

/** The later settings win, and lists are joined. */
export function mergeSettings(first: Settings | undefined, second: Settings): Settings {
  const joined = (name: 'defines' | 'undefines' | 'preincludes' | 'hints' | 'hintFiles'): string[] => [
    ...(first?.[name] ?? []),
    ...(second[name] ?? []),
  ];
  const includeDirs = [...(second.includeDirs ?? []), ...(first?.includeDirs ?? [])];
  const redefined = (second.defines ?? []).map(macroName);
  return {
    ...first,
    ...second,
    includeDirs,
    defines: joined('defines'),
    undefines: joined('undefines').filter((name) => second.undefines?.includes(name) || !redefined.includes(name)),
    preincludes: joined('preincludes'),
    hints: joined('hints'),
    hintFiles: joined('hintFiles'),
  };
}

export function loadSettings(settings: Settings, onWarning: Warn): LoadedSchema | undefined {
  const { file } = settings;
  return file === undefined ? undefined : new LoadedSchema({ ...settings, file, onWarning });
}

export function binaryRequest(settings: Settings, warn: Warn): BinaryRequest {
  let loaded: LoadedSchema | undefined;
  return { ...settings, warn, ownSchemaOptions: settings, schema: () => (loaded ??= loadSettings(settings, warn)) };
}
