/** Every code an error can carry. Each is explained in docs/errors.md, and none changes its meaning. */
export const ERROR_CODES = [
  'usage',
  'io',
  'config',
  'encoding',
  'limit',
  'wrong-input',
  'no-schema',
  'unknown-target',
  'unknown-type',
  'ambiguous-type',
  'bad-hint',
  'header-syntax',
  'header-include',
  'header-error',
  'static-assert',
  'unsupported',
  'file-size',
  'syntax',
  'preamble',
  'version',
  'cut-short',
  'wrong-section',
  'unknown-member',
  'missing-member',
  'repeated-member',
  'union-conflict',
  'value-type',
  'value-range',
  'string-length',
  'count-mismatch',
  'no-choice',
  'undefined-id',
  'repeated-id',
  'reference-type',
  'unreached-section',
  'no-room',
  'bad-address',
  'bad-image',
  'bad-pack',
  'bad-elf',
  'bad-dwarf',
  'no-debug-info',
  'unknown-symbol',
  'ambiguous-symbol',
  'build-mismatch',
  'ambiguous-record',
  'git',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** Where a fault is: a line of text, or a byte of a binary. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The whole line, as it stands in the file. */
  readonly excerpt?: string;
  /** How many characters of the excerpt are at fault. */
  readonly length?: number;
  readonly offset?: number;
  /** The member at fault. */
  readonly path?: string;
}

export interface ErrorDetails {
  readonly place?: Place;
  /** The cure. */
  readonly help?: string;
}

/** The one error that bad input raises. */
export class StructdumpError extends Error {
  override readonly name = 'StructdumpError';
  readonly code: ErrorCode;
  readonly place: Place | undefined;
  readonly help: string | undefined;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    this.place = details.place;
    this.help = details.help;
  }
}

/** Something the user should know, which does not stop the work. */
export interface Warning extends ErrorDetails {
  readonly message: string;
}

export type Warn = (warning: Warning) => void;

/** Gives our own error the parts of its place that the code which raised it could not know. */
export function withPlace(error: unknown, place: Place): unknown {
  if (!(error instanceof StructdumpError)) return error;
  const own = error.place;
  // How far the input had been read says nothing about a failure to write.
  if (own?.file !== undefined || (error.code === 'io' && place.file === undefined)) return error;
  const known = { ...(own?.line === undefined ? place : {}), ...own, file: place.file };
  return new StructdumpError(error.code, error.message, { place: known, help: error.help });
}

const IO_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EROFS: 'the file system is read-only',
};

export function systemErrorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Runs a file operation; `action` completes "cannot …", as in `read x.bin`. */
export function attemptIo<T>(action: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const code = systemErrorCode(error);
    if (error instanceof StructdumpError || code === undefined) throw error;
    throw new StructdumpError('io', `cannot ${action}: ${IO_CAUSES[code] ?? code}`);
  }
}
