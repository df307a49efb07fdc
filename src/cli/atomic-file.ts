/** Replaces a file all at once, so that a failure or a kill leaves the old one whole. */
import { accessSync, closeSync, constants, fchmodSync, fchownSync, fsyncSync, lstatSync, openSync } from 'node:fs';
import { readlinkSync, realpathSync, renameSync, rmSync, type Stats, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attemptIo } from '../support/errors.js';
import { writeAll } from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Follows links to the file itself, which need not exist yet. A loop of links has already failed `stat`. */
function finalTarget(path: string): string {
  while (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink())
    path = resolve(realpathSync(dirname(path)), readlinkSync(path));
  return path;
}

function copyOwnership(descriptor: number, { mode, uid, gid }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(descriptor, mode & 0o7777);
}

export class AtomicFile {
  readonly descriptor: number;
  /** Undefined for a device or a pipe, which can only be written in place. */
  private readonly names: { readonly temporary: string; readonly final: string } | undefined;
  private isOpen = true;

  constructor(private readonly path: string) {
    const old = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (old !== undefined && !old.isFile()) {
      this.descriptor = this.attempt(() => openSync(path, 'w'));
      return;
    }
    if (old !== undefined) this.attempt(() => accessSync(path, constants.W_OK));
    const final = this.attempt(() => finalTarget(path));
    const temporary = join(dirname(final), `.structdump-${process.pid}-${Date.now().toString(36)}.tmp`);
    this.descriptor = this.attempt(() => openSync(temporary, 'wx', old === undefined ? 0o666 : 0o600));
    this.names = { temporary, final };
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
    if (old !== undefined) copyOwnership(this.descriptor, old);
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => writeAll(this.descriptor, bytes));
  }

  commit(): void {
    const { names } = this;
    this.attempt(() => {
      if (names !== undefined) fsyncSync(this.descriptor);
      this.close();
      if (names !== undefined) renameSync(names.temporary, names.final);
    });
  }

  /** Does nothing after a commit. */
  discard(): void {
    this.close();
    if (this.names !== undefined) rmSync(this.names.temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.discard();
    process.kill(process.pid, signal);
  };

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }

  private attempt<T>(operation: () => T): T {
    return attemptIo(`write ${this.path}`, operation);
  }
}

export function replaceFile(path: string, bytes: Uint8Array): void {
  const file = new AtomicFile(path);
  try {
    file.write(bytes);
    file.commit();
  } finally {
    file.discard();
  }
}
