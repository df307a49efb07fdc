// Containers made by other tools or from the specification, so that tests need not trust the product for their inputs.
import { runTool } from './tools.js';

/** `format` is srec_cat's flag for it, with any further options. */
export function srecCat(bytes, address, ...format) {
  return runTool('srec_cat', ['-', '-binary', '-offset', `${address}`, '-o', '-', ...format], { input: bytes });
}

/** The bytes that srec_cat finds in a file, from `address` on. */
export function bytesIn(file, format, address) {
  return runTool('srec_cat', ['-', format, '-offset', `-${address}`, '-o', '-', '-binary'], { input: file });
}

export function hexRecord(type, offset, data) {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
  const sum = bytes.reduce((a, b) => a + b);
  return `:${Buffer.from([...bytes, -sum]).toString('hex')}`.toUpperCase();
}

/** Each block is `{ address, data }`, and may have `flags`, `family`, `number`, `total` and `after` (bytes after the data). */
export function uf2Of(blocks) {
  const block = ({ address, data, after = [], flags = 0x2000, family = 0xe48bff56, ...counts }, index) => {
    const { number = index, total = blocks.length } = counts;
    const bytes = Buffer.alloc(512);
    const header = [0x0a324655, 0x9e5d5157, flags, address, data.length, number, total, family];
    header.forEach((word, i) => bytes.writeUInt32LE(word, 4 * i));
    bytes.set([...data, ...after], 32);
    bytes.writeUInt32LE(0x0ab16f30, 508);
    return bytes;
  };
  return Buffer.concat(blocks.map(block));
}
