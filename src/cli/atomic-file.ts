/** Replaces a file only once all its new contents are written, so that a failure or a kill leaves the old one whole. */
import { accessSync, closeSync, constants, fchmodSync, fchownSync, fstatSync, fsyncSync, openSync } from 'node:fs';
import { renameSync, rmSync, type Stats, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { attemptIo, StructdumpError, systemErrorCode } from '../support/errors.js';
import { followLinks } from './links.js';
import { overwrite } from './overwrite.js';
import { writeAll } from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How a folder refuses a new name, though the file in it can be written: it is read-only, say, or the file is a mount. */
const NAME_REFUSALS = ['EACCES', 'EPERM', 'EROFS', 'ENOENT', 'EBUSY', 'EXDEV'];

/** How the bytes reach their place. */
type Route =
  /** Directly, as into a pipe. A descriptor that we were handed is `borrowed`, and stays open. */
  | { readonly kind: 'stream' | 'borrowed' }
  /** Through a temporary file, which then takes the file's name or, where that would lose something, is copied into it. */
  | { readonly kind: 'rename' | 'copy'; readonly temporary: string; readonly final: string };

let temporaryCount = 0;

function isNameRefused(error: unknown): boolean {
  return NAME_REFUSALS.includes(systemErrorCode(error) ?? '');
}

function createTemporary(folder: string, mode: number): [descriptor: number, path: string] {
  const path = join(folder, `.structdump-${process.pid}-${Date.now().toString(36)}-${temporaryCount++}.tmp`);
  return [openSync(path, 'wx+', mode), path];
}

/** False where we may not: only root can give a file away. */
function copyOwnership(descriptor: number, { mode, uid, gid }: Stats): boolean {
  try {
    const own = fstatSync(descriptor);
    if (own.uid !== uid || own.gid !== gid) fchownSync(descriptor, uid, gid);
    fchmodSync(descriptor, mode & 0o7777);
    return true;
  } catch {
    return false;
  }
}

function openRoute(path: string, old: Stats | undefined): [descriptor: number, route: Route] {
  const end = followLinks(path);
  if (end.kind === 'descriptor') return [end.descriptor, { kind: 'borrowed' }];
  if (end.kind === 'descriptor of another process') return [openSync(path, 'a'), { kind: 'stream' }];
  const isStored = old === undefined ? !path.endsWith('/') : old.isFile() || old.isBlockDevice();
  if (!isStored) return [openSync(path, 'w'), { kind: 'stream' }];
  const final = end.path;
  if (old !== undefined) accessSync(final, constants.W_OK);
  try {
    if (!old?.isBlockDevice()) {
      const [descriptor, temporary] = createTemporary(dirname(final), old === undefined ? 0o666 : 0o600);
      const canTakeItsPlace = old === undefined || (old.nlink === 1 && copyOwnership(descriptor, old));
      return [descriptor, { kind: canTakeItsPlace ? 'rename' : 'copy', temporary, final }];
    }
  } catch (error) {
    if (old === undefined || !isNameRefused(error)) throw error;
  }
  const [descriptor, temporary] = createTemporary(tmpdir(), 0o600);
  return [descriptor, { kind: 'copy', temporary, final }];
}

export class AtomicFile {
  readonly descriptor: number;
  /** Whether a commit would replace bytes that are there now. */
  readonly hasContent: boolean;
  private readonly route: Route;
  private isOpen = true;
  private isOnlyCopy = false;

  constructor(private readonly path: string) {
    const old = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    [this.descriptor, this.route] = this.attempt(() => openRoute(path, old));
    this.hasContent = 'final' in this.route && old !== undefined && (old.size > 0 || old.isBlockDevice());
    if ('temporary' in this.route) for (const signal of SIGNALS) process.on(signal, this.onSignal);
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => writeAll(this.descriptor, bytes));
  }

  commit(): void {
    const { route } = this;
    if (!('temporary' in route)) return this.attempt(() => this.close());
    try {
      this.attempt(() => {
        fsyncSync(this.descriptor);
        this.close();
        if (route.kind === 'rename' && this.rename(route.temporary, route.final)) return;
        overwrite(route.final, route.temporary, () => (this.isOnlyCopy = true));
        this.isOnlyCopy = false;
      });
    } catch (error) {
      if (!this.isOnlyCopy || !(error instanceof StructdumpError)) throw error;
      const help = `it may be partly written; all of its new contents are in ${route.temporary}`;
      throw new StructdumpError('io', error.message, { help });
    }
  }

  /** Call it in the end, after a commit too. */
  discard(): void {
    this.close();
    if ('temporary' in this.route && !this.isOnlyCopy) rmSync(this.route.temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.discard();
    process.kill(process.pid, signal);
  };

  /** False where the file can only be written in place. */
  private rename(temporary: string, final: string): boolean {
    try {
      renameSync(temporary, final);
      return true;
    } catch (error) {
      if (isNameRefused(error)) return false;
      throw error;
    }
  }

  private close(): void {
    if (!this.isOpen || this.route.kind === 'borrowed') return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }

  private attempt<T>(operation: () => T): T {
    return attemptIo(`write ${this.path}`, operation);
  }
}

export function replaceFile(path: string, bytes: Uint8Array | readonly Uint8Array[]): void {
  const file = new AtomicFile(path);
  try {
    for (const piece of [bytes].flat()) file.write(piece);
    file.commit();
  } finally {
    file.discard();
  }
}
