/** The start of a file of unknown kind, seen as text. */
import { asBuffer, detectEncoding } from './encoding.js';

export interface LeadingText {
  /** The lines before the first character that no text file has. The last may be unfinished. */
  readonly lines: readonly string[];
  /** Whether there is no such character. */
  readonly isAllText: boolean;
}

/** Old tools end a file with Ctrl-Z, and pad it with more of those or with NULs. */
const PADDING = ['\0', '\x1a'];

function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && PADDING.includes(text[end - 1])) end--;
  return text[end] === '\x1a' || /[\r\n]/.test(text.charAt(end - 1)) ? text.slice(0, end) : text;
}

/** Bytes over 127 are taken as Latin-1, which does for telling the form of a line. */
export function leadingText(start: Uint8Array): LeadingText {
  const { name, markLength } = detectEncoding(start);
  const body = asBuffer(start.subarray(markLength));
  const whole = name === 'utf-8' ? body.toString('latin1') : new TextDecoder(name).decode(body, { stream: true });
  const text = withoutPadding(whole);
  // eslint-disable-next-line no-control-regex
  const end = text.search(/[\0-\x08\x0e-\x19\x1c-\x1f]/);
  return { lines: (end < 0 ? text : text.slice(0, end)).split(/\r\n?|\n/), isAllText: end < 0 };
}
