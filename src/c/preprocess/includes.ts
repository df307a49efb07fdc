/** Finds and loads included files. */
import { isUtf8 } from 'node:buffer';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { decodeText, detectEncoding } from '../../support/encoding.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import type { Abi } from '../abi.js';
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
  { readonly origin: 'user' | 'system'; readonly folder: string } | { readonly origin: 'freestanding' | 'partial' };

const MACOS_SDKS = [
  '/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk',
  '/Applications/Xcode.app/Contents/Developer/Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk',
];

function systemFolders(abi: Abi): string[] {
  if (abi.name !== hostTargetName()) return [];
  if (abi.system === 'macos') return ['/usr/local/include', ...MACOS_SDKS.map((sdk) => `${sdk}/usr/include`)];
  return abi.triplet ? ['/usr/local/include', `/usr/include/${abi.triplet}`, '/usr/include'] : [];
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function readSource(path: string): Source {
  const bytes = attemptIo(`read ${path}`, () => {
    const status = statSync(path);
    if (status.isCharacterDevice()) throw new StructdumpError('io', `cannot read ${path}: it is a device`);
    checkLimit('headerSize', status.size, { file: path });
    return readFileSync(path);
  });
  const text = decodeText(bytes, path, 'latin1');
  const isLegacy = detectEncoding(bytes).name === 'utf-8' && !isUtf8(bytes);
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
    includeDirs: readonly string[],
  ) {
    this.system = systemFolders(abi);
    this.steps = [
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

  main(file: string, text: string | undefined): HeaderFile {
    checkLimit('headerSize', text?.length ?? 0, { file });
    const source = text === undefined ? readSource(file) : new Source(file, text.replace(/^\ufeff/, ''));
    const isSystem = this.system.some((folder) => resolve(file).startsWith(`${folder}/`));
    return { source, folder: dirname(file), nextStep: 0, origin: isSystem ? 'system' : 'user' };
  }

  find({ name, quoted }: IncludeName, from: HeaderFile, next: boolean, shortcut?: Shortcut): HeaderFile | undefined {
    const path = name.replaceAll('\\', '/');
    if (isAbsolute(path) || (quoted && !next && from.folder !== undefined)) {
      const source = this.load(isAbsolute(path) ? path : join(from.folder ?? '', path));
      if (source) return { source, folder: dirname(source.name), nextStep: 0, origin: from.origin };
      if (isAbsolute(path)) return undefined;
    }
    for (let index = next ? from.nextStep : 0; index < this.steps.length; index++) {
      const step = this.steps[index];
      // The C library's own headers rely on all that its stdint.h brings in.
      if (step.origin === 'freestanding' && from.origin === 'system' && path === 'stdint.h') continue;
      if (step.origin === 'system' && shortcut?.replaces(path)) continue;
      const source = 'folder' in step ? this.load(join(step.folder, path)) : this.builtIn(step.origin, path);
      if (!source) continue;
      if (step.origin === 'system') shortcut?.noteSystemHeader();
      const folder = 'folder' in step ? dirname(source.name) : undefined;
      return { source, folder, nextStep: index + 1, origin: step.origin };
    }
    return undefined;
  }

  /** The same for one file, whichever path leads to it. */
  identity({ source, folder }: HeaderFile): string {
    let identity = this.identities.get(source);
    identity ??= folder !== undefined && isFile(source.name) ? realpathSync.native(source.name) : source.name;
    this.identities.set(source, identity);
    return identity;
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
