import { asBuffer } from '../../support/encoding.js';

const [ROW, PIECE] = [16, 1 << 14];

/** Lines of offset, bytes and characters, for a file that cannot be read as anything else. */
export function* hexDump(file: Uint8Array): Generator<string> {
  const bytes = asBuffer(file);
  for (let start = 0; start < bytes.length; start += PIECE) {
    let text = '';
    for (let at = start; at < Math.min(start + PIECE, bytes.length); at += ROW) {
      const digits = bytes.toString('hex', at, at + ROW).replace(/../g, '$& ');
      const characters = bytes.toString('latin1', at, at + ROW).replace(/[^ -~]/g, '.');
      text += `${at.toString(16).padStart(8, '0')}  ${digits.padEnd(3 * ROW)} |${characters}|\n`;
    }
    yield text;
  }
}
