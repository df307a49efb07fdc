/** Finds and loads included files. */
import { decodeText, detectEncoding } from '../../support/encoding.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import {
  dirname,
  fileStatus,
  isAbsolute,
  isFile,
  isUtf8,
  join,
  readFile,
  realPath,
  resolve,
} from '../../support/host.js';
import { checkLimit } from '../../support/limits.js';
import type { Abi } from '../abi.js';
import { libraryHeader } from '../cxx/library.js';
import { Source } from '../source.js';
import { hostTargetName } from '../targets.js';
import { freestandingHeader } from './freestanding-headers.js';
import { hostedHeader } from './hosted-headers.js';
import type { Shortcut } from './shortcut.js';

export interface HeaderFile {
  readonly source: Source;
  /** Where `#include "…"` looks first; undefined for a built-in header. */
  readonly folder: string | undefined;
  /** The step of the search at which `#include_next` goes on. */
  readonly nextStep: number;
  /** `partial` is a built-in stand-in for a header of the target's C library. */
  readonly origin: 'user' | 'system' | 'freestanding' | 'partial';
}

export interface IncludeName {
  readonly name: string;
  readonly quoted: boolean;
}

type Step =
  | { readonly origin: 'user' | 'system'; readonly folder: string }
  | { readonly origin: 'given' | 'freestanding' | 'partial' };

const MACOS_SDKS = [
  '/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk',
  '/Applications/Xcode.app/Contents/Developer/Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk',
];

function systemFolders(abi: Abi): string[] {
  if (abi.name !== hostTargetName()) return [];
  if (abi.system === 'macos') return ['/usr/local/include', ...MACOS_SDKS.map((sdk) => `${sdk}/usr/include`)];
  return abi.triplet ? ['/usr/local/include', `/usr/include/${abi.triplet}`, '/usr/include'] : [];
}

/** `content` is used in place of the file's. */
export function readSource(path: string, content?: string | Uint8Array): Source {
  if (content !== undefined) return sourceFrom(path, content);
  const bytes = attemptIo(`read ${path}`, () => {
    const status = fileStatus(path);
    if (status.kind === 'device') throw new StructdumpError('io', `cannot read ${path}: it is a device`);
    checkLimit('headerSize', status.size, { file: path });
    return readFile(path);
  });
  return sourceFrom(path, bytes);
}

function sourceFrom(path: string, content: string | Uint8Array): Source {
  checkLimit('headerSize', content.length, { file: path });
  if (typeof content === 'string') return new Source(path, content.replace(/^\ufeff/, ''));
  const text = decodeText(content, path, 'latin1');
  const isLegacy = detectEncoding(content).name === 'utf-8' && !isUtf8(content);
  if (!text.includes('\0')) return new Source(path, text, isLegacy);
  throw new StructdumpError('wrong-input', `${path} is a binary file, not C source`, {
    help: 'a schema is a C header or source file, or an ELF file with debug information',
  });
}

export class Includes {
  private readonly steps: readonly Step[];
  private readonly system: readonly string[];
  private readonly sources = new Map<string, Source | undefined>();
  private readonly identities = new Map<Source, string>();

  constructor(
    private readonly abi: Abi,
    readonly includeDirs: readonly string[],
    /** Texts by path, which stand in for files. */
    private readonly given: Readonly<Record<string, string>> = {},
  ) {
    this.system = systemFolders(abi);
    this.steps = [
      { origin: 'given' },
      ...includeDirs
        .filter((folder) => !this.system.includes(resolve(folder)))
        .map((folder) => ({ origin: 'user', folder }) as const),
      { origin: 'freestanding' },
      ...this.system.map((folder) => ({ origin: 'system', folder }) as const),
      { origin: 'partial' },
    ];
  }

  get searchesSystem(): boolean {
    return this.system.length > 0;
  }

  main(source: Source): HeaderFile {
    const file = source.name;
    const isSystem = this.system.some((folder) => resolve(file).startsWith(`${folder}/`));
    return { source, folder: dirname(file), nextStep: 0, origin: isSystem ? 'system' : 'user' };
  }

  /** As `-include` finds it: from the current folder, then along the search path. */
  preinclude(name: string, main: HeaderFile): HeaderFile {
    const file = this.find({ name, quoted: true }, { ...main, folder: '.', origin: 'user' }, false);
    if (file) return file;
    throw new StructdumpError('header-include', `cannot find ${name}, which is to be included first`, {
      help: 'give its path from the current folder, or add its folder with -I',
    });
  }

  find({ name, quoted }: IncludeName, from: HeaderFile, next: boolean, shortcut?: Shortcut): HeaderFile | undefined {
    const path = name.replaceAll('\\', '/');
    // The real C++ library is beyond us, even where a build lists its folder.
    const library = this.abi.isCxx && !quoted ? libraryHeader(path) : undefined;
    if (library !== undefined)
      return { source: new Source(`<${path}>`, library), folder: undefined, nextStep: 0, origin: 'freestanding' };
    if (isAbsolute(path) || (quoted && !next && from.folder !== undefined)) {
      const beside = isAbsolute(path) ? path : join(from.folder ?? '', path);
      const source = this.loadGiven(beside) ?? this.loadGiven(path) ?? this.load(beside);
      if (source) return { source, folder: dirname(source.name), nextStep: 0, origin: from.origin };
      if (isAbsolute(path)) return undefined;
    }
    for (let index = next ? from.nextStep : 0; index < this.steps.length; index++) {
      const step = this.steps[index];
      // The C library's own headers rely on all that its stdint.h brings in.
      if (step.origin === 'freestanding' && from.origin === 'system' && path === 'stdint.h') continue;
      if (step.origin === 'system' && shortcut?.replaces(path)) continue;
      const source = this.search(step, path);
      if (!source) continue;
      if (step.origin === 'system') shortcut?.noteSystemHeader();
      const folder = source.isBuiltIn ? undefined : dirname(source.name);
      return { source, folder, nextStep: index + 1, origin: step.origin === 'given' ? 'user' : step.origin };
    }
    return undefined;
  }

  /** The same for one file, whichever path leads to it. */
  identity({ source, folder }: HeaderFile): string {
    let identity = this.identities.get(source);
    identity ??= folder !== undefined && isFile(source.name) ? realPath(source.name) : source.name;
    this.identities.set(source, identity);
    return identity;
  }

  isSame(a: HeaderFile, b: HeaderFile): boolean {
    return a.source.text === b.source.text && this.identity(a) === this.identity(b);
  }

  private search(step: Step, path: string): Source | undefined {
    if (!('folder' in step)) return step.origin === 'given' ? this.loadGiven(path) : this.builtIn(step.origin, path);
    const inFolder = join(step.folder, path);
    return this.loadGiven(inFolder) ?? this.load(inFolder);
  }

  private loadGiven(path: string): Source | undefined {
    const name = path.replaceAll('\\', '/');
    if (!Object.hasOwn(this.given, name)) return undefined;
    return this.cached(`\0given ${name}`, () => sourceFrom(name, this.given[name]));
  }

  private load(path: string): Source | undefined {
    return this.cached(path, () => (isFile(path) ? readSource(path) : undefined));
  }

  private builtIn(origin: 'freestanding' | 'partial', path: string): Source | undefined {
    const name = this.abi.system === 'windows' ? path.toLowerCase() : path;
    return this.cached(`\0${origin} ${name}`, () => {
      const text = (origin === 'freestanding' ? freestandingHeader : hostedHeader)(name, this.abi);
      return text === undefined ? undefined : new Source(`<${name}>`, text);
    });
  }

  private cached(key: string, make: () => Source | undefined): Source | undefined {
    if (!this.sources.has(key)) this.sources.set(key, make());
    return this.sources.get(key);
  }
}
