import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { anySchema, lifelikeBytes, load, loosenText, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, outcomeOf, toText, valuesOf } from '../helpers/convert.js';

// A random union may earn the advice to give it a show= hint.
const RAW = { kind: 'raw', warnings: [] };

/** Calls `check` with random schemas, each with a file of three records. */
function forAnyFile(count, check) {
  const property = fc.property(anySchema, fc.nat(), (header, seed) => {
    const [schema, random] = [load(header), seededRandom(seed)];
    const { plan } = objectTypesOf(schema.schema).all[0];
    const records = [0, 1, 2].map(() => {
      const length = plan.flexible ? random(40) : 0;
      const bytes = lifelikeBytes(plan.size + length * (plan.flexible?.field.stride ?? 0), random);
      return plan.flexible ? bytes.fill(length, 0, 1) : bytes;
    });
    fc.pre(plan.size < 4000);
    check(Buffer.concat(records), schema, random);
  });
  fc.assert(property, runs(count));
}

describe('for any schema and any bytes', () => {
  it('the text returns the bytes, by both routes and in pieces of any size', () =>
    forAnyFile(150, (bytes, schema, random) => {
      const text = toText(bytes, schema, RAW);
      expect(toText(bytes, schema, { ...RAW, isPlain: true })).toBe(text);
      expect(fromText(text, undefined, { chunk: 1 + random(500) }).toString('hex')).toBe(bytes.toString('hex'));
      expect(fromText(text, undefined, { isPlain: true }).toString('hex')).toBe(bytes.toString('hex'));
    }));

  it('a dump stays on the compiled route after its first section, with LF or CRLF', () =>
    forAnyFile(100, (bytes, schema, random) => {
      const slow = [];
      const text = toText(bytes, schema, RAW).replaceAll('\n', random(2) ? '\n' : '\r\n');
      fromText(text, undefined, { onSlowLine: (line) => slow.push(line) });
      expect(slow.filter((line) => line === '[s]')).toHaveLength(1);
    }));

  it('both routes give the same bytes, warnings or error for an edited dump', () =>
    forAnyFile(100, (bytes, schema, random) => {
      const text = toText(bytes, schema, RAW);
      for (let i = 0; i < 6; i++) {
        const edited = mutateText(text, random, i === 0 ? 0 : text.indexOf('\n[s]'));
        expect(outcomeOf(edited)).toEqual(outcomeOf(edited, { isPlain: true }));
      }
    }));

  it('the members of a record may come in any order', () =>
    forAnyFile(50, (bytes, schema) => {
      const text = toText(bytes, schema, RAW).replace(/(?<=\[s\]\n)(.+\n)+/g, (lines) =>
        lines.match(/.+\n/g).reverse().join(''),
      );
      expect(fromText(text).toString('hex')).toBe(bytes.toString('hex'));
    }));

  it('text that a person wrote gives the same by the line scanner as by the grammar, also once it is edited', () =>
    forAnyFile(80, (bytes, schema, random) => {
      const text = loosenText(toText(Buffer.concat([bytes, bytes, bytes]), schema, RAW), random);
      expect(outcomeOf(text)).toEqual({ bytes: bytes.toString('hex').repeat(3), warnings: [] });
      for (const options of [{}, {}, { missing: 'zero', unknown: 'drop' }, { kind: 'pack' }]) {
        const edited = mutateText(text, random, text.length >> 1);
        expect(outcomeOf(edited, options), edited).toEqual(outcomeOf(edited, { ...options, isPlain: true }));
      }
    }));

  it('--values keeps every value', () =>
    forAnyFile(50, (bytes, schema) => {
      const values = valuesOf(bytes, schema, RAW);
      expect(values).not.toMatch(/^[%~]/m);
      expect(valuesOf(fromText(values, schema), schema, RAW)).toBe(values);
    }));

  it('a pack returns byte for byte through its own dump', () =>
    forAnyFile(80, (bytes, schema) => {
      const { bytes: hex, code } = outcomeOf(toText(bytes, schema, RAW), { kind: 'pack' });
      // Noise can be a malformed long double, which is no value.
      fc.pre(code !== 'value-range');
      const pack = Buffer.from(hex, 'hex');
      const text = toText(pack);
      expect(toText(pack, undefined, { isPlain: true })).toBe(text);
      expect(fromText(text).toString('hex')).toBe(hex);
      expect(fromText(text, undefined, { isPlain: true }).toString('hex')).toBe(hex);
    }));
});
