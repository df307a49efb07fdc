/** Tells what an input is from its first bytes. */
import { PACK_MAGIC, startsWithPackMagic } from '../binary/pack/format.js';
import { isElf } from '../elf/magic.js';
import { asBuffer, detectEncoding } from '../support/encoding.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { leadingText } from '../support/leading-text.js';

/** Enough to see past a licence or other long comment at the top of a text. */
export const SNIFF_SIZE = 1 << 16;

export type InputFormat = 'pack' | 'ihex' | 'srec' | 'elf' | 'bytes';

const MANGLED_HELP = 'a redirect in PowerShell, or a transfer in text mode, changes bytes; write it again with -o FILE';
const OVERRIDE_HELP = 'if it really is a file of records, add --kind raw';

function asText(start: Uint8Array): string {
  const { name, markLength } = detectEncoding(start);
  const body = asBuffer(start.subarray(markLength, SNIFF_SIZE));
  return name === 'utf-8' ? body.toString('latin1') : new TextDecoder(name).decode(body);
}

/** Whether more bytes could change the answer. A stream that pauses must not be kept waiting without need. */
export function needsMore(start: Uint8Array): boolean {
  if (start.length >= 1200) return false;
  return start.length < 2 * PACK_MAGIC.length || /^\s*[:S[]?[\w .@$-]*\]?$/.test(asText(start).replace(/\ufffd$/, ''));
}

export function sniff(start: Uint8Array): InputFormat {
  if (startsWithPackMagic(start)) return 'pack';
  if (isElf(start)) return 'elf';
  const text = asText(start);
  if (/^\s*:[0-9a-f]{10,}[ \t]*([\r\n]|$)/i.test(text)) return 'ihex';
  return /^\s*S[0-35-9][0-9a-f]{8,}[ \t]*([\r\n]|$)/i.test(text) ? 'srec' : 'bytes';
}

const SECTION_LINE =
  /^\s*\[\s*((struct|union)\s+)?[a-z_$\x80-\uffff][\w.$/*[\]\x80-\uffff]*(\s*@[^\s\]]+)?\s*\]\s*(#|$)/i;
const ASSIGNMENT_LINE = /^\s*[a-z_$][\w.$[\]]* += +\S/i;

/**
 * Whether a file is a dump, the output of `--values` or such text written by hand, told from its first `SNIFF_SIZE`
 * bytes. It goes by the form of the lines, because a struct of plain ASCII is still a binary.
 */
export function isOwnText(start: Uint8Array): boolean {
  const { lines, isAllText } = leadingText(start.subarray(0, SNIFF_SIZE));
  const first = lines.findIndex((line) => !/^\s*(#|$)/.test(line));
  if (first < 0) return false;
  if (/^\s*%structdump\b/i.test(lines[first])) return true;
  const finished = lines.slice(first, -1).filter((line) => !/^\s*(#|$)/.test(line));
  if (finished.length === 0) return false;
  return SECTION_LINE.test(finished[0]) || (isAllText && finished.every((line) => ASSIGNMENT_LINE.test(line)));
}

/** Refuses text, and a binary that has been through a text channel. `end` is the last bytes, where they are known. */
export function refuseMistakes(start: Uint8Array, end: Uint8Array | undefined, warn: Warn): void {
  const text = asText(start);
  const refuse = (message: string, help: string): never => {
    throw new StructdumpError('wrong-input', message, { help: `${help}; ${OVERRIDE_HELP}` });
  };
  if (isOwnText(start)) refuse('this is a dump, not a binary', 'from-text turns a dump into a binary');
  if (/^[^]{1,3}SDP[\r\n]/.test(text)) refuse('this is a pack that has been saved as text', MANGLED_HELP);
  if (
    start[0] === 0xff &&
    start[1] === 0xfe &&
    end !== undefined &&
    asBuffer(end).toString('hex').endsWith('0d000a00')
  ) {
    refuse('this file starts and ends as UTF-16 text does', MANGLED_HELP);
  }
  if (asBuffer(start).toString('latin1', 0, 1200).split('\xef\xbf\xbd').length > 3) {
    warn({
      message: 'the file holds U+FFFD again and again, as a binary that was saved as text does',
      help: MANGLED_HELP,
    });
  }
}
