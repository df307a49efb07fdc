// JSON and CSV, on random structs and graphs.
import { describe, expect, it } from 'vitest';
import { decode, fromText, toText } from '../../src/index.js';
import { lacks } from '../helpers/tools.js';
import { forAnyFile, forAnyImage, parseLines, readCsv } from './helpers.js';

describe('JSON, for any input', () => {
  /** Compares where the two forms are meant to be alike, and their nesting everywhere. */
  function expectAlike(shown, value) {
    if (value instanceof Uint8Array) expect(shown).toBe(Buffer.from(value).toString('hex'));
    else if (typeof value === 'object' && value !== null && typeof shown === 'object') {
      expect(Object.keys(shown)).toEqual(Object.keys(value));
      for (const key of Object.keys(value)) expectAlike(shown[key], value[key]);
    } else if (typeof shown === 'number') expect([shown, Math.fround(shown)]).toContain(value);
    else if (typeof value === 'bigint' && typeof shown === 'string') expect(BigInt(shown)).toBe(value);
    else if (typeof shown === 'string') expect(shown.isWellFormed()).toBe(true);
    else if (!Array.isArray(shown)) expect(shown).toBe(value);
  }

  it('the lines are valid JSON with no control characters, and agree with decode', () =>
    forAnyFile(80, (bytes, options) => {
      const text = toText(bytes, { ...options, format: 'json' });
      expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
      expectAlike(parseLines(text), decode(bytes, options));
    }));

  it('each reference leads to a line, and a pack gives the same lines as its image', () =>
    forAnyImage(60, (image, options) => {
      const text = toText(image, { ...options, format: 'json' });
      const ids = parseLines(text).map((line) => line['@id']);
      for (const [, id] of text.matchAll(/:"(@[\w-]+)/g)) expect(ids).toContain(id);
      expect(toText(fromText(toText(image, options), { kind: 'pack', onWarning() {} }), { format: 'json' })).toBe(text);
    }));
});

describe.skipIf(lacks('python3'))("CSV, as Python's csv module reads it", () => {
  it('each number of any file stands under its path in JSON, and no other cell starts a formula', () =>
    forAnyFile(10, (bytes, options) => {
      const [header, ...rows] = readCsv(toText(bytes, { ...options, format: 'csv' }));
      const records = parseLines(toText(bytes, { ...options, format: 'json' }));
      expect(rows.map(({ length }) => length)).toEqual(records.map(() => header.length));
      for (const [index, row] of rows.entries()) {
        row.forEach((cell, column) => {
          const value = header[column].match(/\w+/g).reduce((outer, step) => outer?.[step], records[index]);
          if (typeof value === 'number') expect(Number(cell)).toBe(value);
          else if (value === undefined) expect(cell).toBe('');
          else if (/^[=+\-@]/.test(cell)) expect(cell).toMatch(/^-(\d[\d.e-]*|Infinity)$/);
        });
      }
    }));

  it('any graph has the rows of its JSON', () =>
    forAnyImage(4, (image, options) => {
      const [header, ...rows] = readCsv(toText(image, { ...options, format: 'csv' }));
      const expected = parseLines(toText(image, { ...options, format: 'json' })).map((line) => [
        line['@type'],
        line['@id']?.replace('@', '#') ?? '',
        header.length,
      ]);
      expect(rows.map((row) => [row[0], row[2], row.length])).toEqual(expected);
    }));
});
