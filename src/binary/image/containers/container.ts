/** What a kind of file that stores bytes with addresses must be able to do. Each has a row in table.ts. */
import type { ByteSink } from '../../../support/byte-buffer.js';
import { type Place, StructdumpError, type Warn } from '../../../support/errors.js';
import type { LeadingText } from '../../../support/leading-text.js';
import type { ImageFormat, LoadedSegment } from '../../record-sink.js';

/** What it takes to write the file the same way again. A dump keeps them in its `%format` line. */
export type FormatSettings = ImageFormat['settings'];

export interface StoredImage {
  readonly settings: FormatSettings;
  /** In address order, with a gap between any two. */
  readonly segments: readonly LoadedSegment[];
}

/** What the user may say about a file that is made afresh. */
export interface NewImageOptions {
  /** Where the program starts, if the bytes come from an image that says so. */
  readonly start?: string;
  /** The kind of chip that the file is for. */
  readonly family?: number;
  readonly warn: Warn;
}

/** Gives a copy of a file with new bytes at the same addresses. All that does not store a changed byte stays as it is. */
export type Patch = (segments: readonly LoadedSegment[]) => Uint8Array;

export interface Container {
  /** As `%format` and `--as` spell it. */
  readonly name: string;
  /** As messages call it. */
  readonly title: string;
  /** Endings of file names that promise this container. */
  readonly extensions: readonly string[];
  readonly isText: boolean;
  /** Whether a file says which kind of chip it is for. */
  readonly namesFamily?: true;
  recognises(start: Uint8Array, text: LeadingText): boolean;
  /** The segments are the caller's to change. */
  read(file: Uint8Array, warn: Warn): StoredImage;
  /** Chooses how to store bytes that come from elsewhere. */
  create(segments: readonly LoadedSegment[], options: NewImageOptions): StoredImage;
  write(image: StoredImage, output: ByteSink): void;
  /** For a file that `read` has accepted. */
  patcher(file: Uint8Array): Patch;
}

export function damaged(message: string, place?: Place): StructdumpError {
  const help = 'the file is damaged or was edited by hand; get a fresh copy';
  return new StructdumpError('bad-image', message, { place, help });
}

export function cutShort(title: string, evidence: string): StructdumpError {
  const help = 'it was not copied whole; get a fresh copy';
  return new StructdumpError('cut-short', `the ${title} file is cut short: ${evidence}`, { help });
}

export function badSetting(name: string, wanted: string): StructdumpError {
  return new StructdumpError('preamble', `in %format, ${name} must be ${wanted}`);
}

export function numberSetting(settings: FormatSettings, name: string, least: number, most: number): number | undefined {
  const value = settings.has(name) ? Number(settings.get(name)) : undefined;
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return value;
  throw badSetting(name, `a number from ${least} to ${most}`);
}
