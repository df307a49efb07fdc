/** The start of a file of unknown kind, seen as text. */
import { asBuffer, detectEncoding } from './encoding.js';

export interface LeadingText {
  /** The lines before the first character that no text file has. The last may be unfinished. */
  readonly lines: readonly string[];
  /** Whether there is no such character. */
  readonly isAllText: boolean;
}

/* eslint-disable no-control-regex */
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f]/;
/** Old tools end a file with Ctrl-Z, and pad it with more of those or with NULs. */
const PADDING = /^[\r\n\x1a][\0\x1a]*$/;

/** Bytes over 127 are taken as Latin-1, which does for telling the form of a line. */
export function leadingText(start: Uint8Array): LeadingText {
  const { name, markLength } = detectEncoding(start);
  const body = asBuffer(start.subarray(markLength));
  const text = name === 'utf-8' ? body.toString('latin1') : new TextDecoder(name).decode(body, { stream: true });
  const end = text.search(CONTROL);
  const lines = (end < 0 ? text : text.slice(0, end)).replaceAll('\x1a', '').split(/\r\n?|\n/);
  return { lines, isAllText: end < 0 || (end > 0 && PADDING.test(text.slice(end - 1))) };
}
