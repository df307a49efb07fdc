/** Tells what an input is from its first bytes. It goes by form, because a struct of plain ASCII is still a binary. */
import type { Container } from '../binary/image/containers/container.js';
import { recogniseContainer } from '../binary/image/containers/table.js';
import { hasAddressedRows } from '../binary/image/listings/addressed.js';
import { isPlainHex } from '../binary/image/listings/plain.js';
import { PACK_MAGIC, startsWithPackMagic } from '../binary/pack/format.js';
import { isElf } from '../elf/magic.js';
import { asBuffer } from '../support/encoding.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { type LeadingText, leadingText } from '../support/leading-text.js';

/** Enough to see past a licence or other long comment at the top of a text. */
export const SNIFF_SIZE = 1 << 16;

const LONGEST_TITLE = 1200;

/** A `listing` is a pasted hex dump with addresses, and `plain-hex` one without. */
export type InputFormat = 'pack' | 'elf' | Container | 'listing' | 'plain-hex' | 'bytes';

const MANGLED_HELP = 'a redirect in PowerShell, or a transfer in text mode, changes bytes; write it again with -o FILE';
export const OVERRIDE_HELP = 'if it really is a file of records, add --kind raw';

const SECTION_LINE =
  /^\s*\[\s*((struct|union)\s+)?[a-z_$\x80-\uffff][\w.$/*[\]\x80-\uffff]*(\s*@[^\s\]]+)?\s*\]\s*(#|$)/i;
const ASSIGNMENT_LINE = /^\s*[a-z_$][\w.$[\]]* += +\S/i;

function hasOwnForm({ lines, isAllText }: LeadingText): boolean {
  const isFilled = (line: string): boolean => !/^\s*(#|$)/.test(line);
  if (/^\s*%structdump\b/i.test(lines.find(isFilled) ?? '')) return true;
  const finished = lines.slice(0, -1).filter(isFilled);
  if (finished.length === 0) return false;
  return SECTION_LINE.test(finished[0]) || (isAllText && finished.every((line) => ASSIGNMENT_LINE.test(line)));
}

/** Whether a file is a dump, the output of `--values`, or such text written by hand. */
export function isOwnText(start: Uint8Array): boolean {
  return hasOwnForm(leadingText(start.subarray(0, SNIFF_SIZE)));
}

/** Our own text counts as `bytes`. */
export function sniff(start: Uint8Array): InputFormat {
  if (startsWithPackMagic(start)) return 'pack';
  if (isElf(start)) return 'elf';
  const text = leadingText(start.subarray(0, SNIFF_SIZE));
  const container = recogniseContainer(start, text);
  if (container === undefined && !text.isAllText) return 'bytes';
  if (hasOwnForm(text)) return 'bytes';
  if (container !== undefined) return container;
  if (hasAddressedRows(text.lines)) return 'listing';
  return isPlainHex(text.lines, start.length < SNIFF_SIZE) ? 'plain-hex' : 'bytes';
}

/** Whether more bytes are likely to change the answer. A stream that pauses must not be kept waiting without need. */
export function needsMore(start: Uint8Array): boolean {
  if (start.length >= SNIFF_SIZE) return false;
  if (start.length < 2 * PACK_MAGIC.length) return true;
  const { lines, isAllText } = leadingText(start);
  if (!isAllText) return false;
  const filled = lines.filter((line) => !/^\s*(#|;|\/\/|\(gdb\)|J-Link>|[$>] |$)/.test(line));
  const mayStartText =
    filled.length === 1 && start.length < LONGEST_TITLE && /^\s*[:S[]?[\w .@$<>:=\t-]*\]?$/.test(filled[0]);
  return mayStartText || filled.every((line) => /^[\s\da-fx,:@*]*$/i.test(line));
}

/** Whether it is so little text that the lines which tell what the input is may be yet to come. */
export function mayBeTitle(start: Uint8Array): boolean {
  return start.length < LONGEST_TITLE && leadingText(start).isAllText;
}

/** Refuses text, and a binary that has been through a text channel. `end` is the last bytes, where they are known. */
export function refuseMistakes(start: Uint8Array, end: Uint8Array | undefined, warn: Warn): void {
  const text = leadingText(start);
  const refuse = (message: string, help: string): never => {
    throw new StructdumpError('wrong-input', message, { help: `${help}; ${OVERRIDE_HELP}` });
  };
  if (hasOwnForm(text)) refuse('this is a dump, not a binary', 'from-text turns a dump into a binary');
  if (text.lines.length > 1 && /^.{1,3}SDP$/.test(text.lines[0]))
    refuse('this is a pack that has been saved as text', MANGLED_HELP);
  if (start[0] === 0xff && start[1] === 0xfe && end !== undefined && asBuffer(end).toString('hex').endsWith('0d000a00'))
    refuse('this file starts and ends as UTF-16 text does', MANGLED_HELP);
  if (asBuffer(start).toString('latin1', 0, 1200).split('\xef\xbf\xbd').length > 3) {
    warn({
      message: 'the file holds U+FFFD again and again, as a binary that was saved as text does',
      help: MANGLED_HELP,
    });
  }
}
