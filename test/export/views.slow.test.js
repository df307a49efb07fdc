// The filters and the hex view, on random structs and graphs.
import { describe, expect, it } from 'vitest';
import { toText } from '../../src/index.js';
import { forAnyFile, forAnyImage, parseLines } from './helpers.js';

/** Puts a file together from the first two columns. No bit may come twice. */
function rebuilt(text, size, base = 0) {
  const [bytes, given] = [Buffer.alloc(size), Buffer.alloc(size)];
  for (const [, address, column] of text.matchAll(/^([0-9a-f]{8,}) {2}(.{0,23})/gm)) {
    const [byte, times] = column.split(' * ');
    const cells = times ? Array(Number(times)).fill(byte) : column.split(' ').filter(Boolean);
    cells.forEach((cell, index) => {
      const at = parseInt(address, 16) - base + index;
      const mask = cell.length === 2 ? 0xff : parseInt(cell.replace(/\d/g, 1).replaceAll('.', 0), 2);
      if (given[at] & mask) throw new Error(`the byte at ${at} is shown twice:\n${text}`);
      given[at] |= mask;
      bytes[at] |= cell.length === 2 ? parseInt(cell, 16) : parseInt(cell.replaceAll('.', 0), 2);
    });
  }
  expect(given.indexOf(0)).toBe(-1);
  return bytes;
}

describe('the hex view', () => {
  it('shows each bit of a file once, even if the file is cut short', () => {
    forAnyFile(60, (whole, options) => {
      for (const bytes of [whole, whole.subarray(0, (whole.length * 0.8) | 0)]) {
        const text = toText(bytes, { ...options, format: 'hex', onWarning: () => undefined });
        expect(rebuilt(text, bytes.length)).toEqual(bytes);
      }
    });
  });

  it('shows each byte of an image once, at its address', () => {
    forAnyImage(25, (bytes, options) => {
      const text = toText(bytes, { ...options, format: 'hex', onWarning: () => undefined });
      // A long stretch that nothing points to is cut short, so its bytes are put back as its line describes them.
      const whole = text.replace(/^(\w+) .*# (\d+) bytes that nothing points to$/gm, (line, address, size) => {
        const start = parseInt(address, 16);
        const lineOf = (byte, i) => `${(start + i).toString(16)}  ${byte.toString(16).padStart(2, '0')}`;
        return size > 256 ? [...bytes.subarray(start - options.base).subarray(0, size)].map(lineOf).join('\n') : line;
      });
      expect(rebuilt(whole, bytes.length, options.base)).toEqual(bytes);
    });
  });

  it('gives --at any offset a line that holds it', () => {
    forAnyFile(30, (bytes, options) => {
      for (const offset of [0, bytes.length >> 2, bytes.length >> 1, bytes.length - 1]) {
        const text = toText(bytes, { ...options, at: `${offset}`, onWarning: () => undefined });
        const starts = [...text.matchAll(/^[0-9a-f]{8}/gm)].map(([address]) => parseInt(address, 16));
        expect(Math.min(...starts)).toBeLessThanOrEqual(offset);
        expect(Math.max(...starts)).toBeLessThan(bytes.length);
      }
    });
  });
});

describe('filters', () => {
  it('that keep every record give what --values gives', () => {
    const check = (bytes, options) => {
      const quiet = { ...options, onWarning: () => undefined };
      const sections = (more) => toText(bytes, { ...quiet, ...more }).split('\n\n');
      // A shared string may come sooner: after the first section that points to it.
      expect(sections({ records: '0..' }).sort()).toEqual(sections({ values: true }).sort());
      expect(sections({ last: 99 }).sort()).toEqual(sections({ values: true }).sort());
    };
    forAnyFile(25, check);
    forAnyImage(25, check);
  });

  it('give, for --only of any path in the text, just that line', () => {
    forAnyFile(30, (bytes, options) => {
      const first = { ...options, records: '0', onWarning: () => undefined };
      for (const line of toText(bytes, first).split('\n').slice(1, -2).slice(0, 12)) {
        const [path] = line.split(' = ');
        // A slice of one element is shown as that element.
        if (/\[(\d+)\.\.\1\]$/.test(path)) continue;
        expect(toText(bytes, { ...first, only: path })).toBe(`[s]\n${line}\n\n`);
        expect(parseLines(toText(bytes, { ...first, only: path, format: 'json' }))).toHaveLength(1);
      }
    });
  });

  it('find each record by any number that its text shows', () => {
    let asked = 0;
    forAnyFile(40, (bytes, options) => {
      const first = { ...options, records: '0', onWarning: () => undefined };
      const text = toText(bytes, first);
      for (const [, path, value] of [
        ...text.matchAll(/^(\S+) = (-?[1-9][\d.]*(?:e-?\d{1,2})?|[A-C]+)(?: {2}#.*)?$/gm),
      ].slice(0, 12)) {
        expect(toText(bytes, { ...first, where: `${path} == ${value}` }), `${path} == ${value}`).toBe(text);
        asked++;
      }
    });
    expect(asked).toBeGreaterThan(40);
  });
});
