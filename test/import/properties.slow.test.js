import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { anySchema, lifelikeBytes, load, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, schemaOf, toText } from '../helpers/convert.js';
import { BASE, layOut, webBlocks, webSchema } from '../helpers/graphs.js';
import { exported, imported, outcomeOf } from './helpers.js';

/** Calls `check` with the export of a few records of a random struct. */
function forAnyExport(format, count, check) {
  const property = fc.property(anySchema, fc.nat(), (spec, seed) => {
    const [schema, random] = [load(spec), seededRandom(seed)];
    const { size, flexible } = objectTypesOf(schema.schema).all[0].plan;
    fc.pre(size < 1500);
    const records = [0, 1, 2, 3].map(() => {
      const length = flexible ? random(5) : 0;
      const bytes = lifelikeBytes(size + length * (flexible?.field.stride ?? 0), random);
      return flexible ? bytes.fill(length, 0, 1) : bytes;
    });
    check(exported(Buffer.concat(records), schema, format, { kind: 'raw' }), schema, random);
  });
  fc.assert(property, runs(count));
}

const ID = /[@#](?!type|graph|address)[a-z0-9-]{4,}/g;

/** IDs, and the order of rows, come from what objects hold and share. This numbers them as a walk from the root meets them. */
function numbered(text) {
  const rows = text
    .trim()
    .split(text.startsWith('{') ? '\n' : /\r\n(?=\S+,0,)/)
    .filter((row) => !row.startsWith('(type)'));
  const idOf = (row) => /^(?:\{.*?"@id":"|[^,]*,0,)([@#][\w-]+)/.exec(row)?.[1];
  const ids = [idOf(rows[0])];
  const walked = [];
  for (const id of ids) {
    const row = rows.find((each) => idOf(each) === id);
    // A root has an ID only while something points into it.
    const values = row.replace(/"@id":[^,]*|,0,[^,]*/, '');
    walked.push(values.replace(ID, (each) => (ids.includes(each) ? ids.indexOf(each) : ids.push(each) - 1)));
  }
  expect(walked).toHaveLength(rows.length);
  return walked.join('\n');
}

describe.each(['json', 'csv'])('%s', (format) => {
  it('gives back the values of any file, in pieces of any size', () =>
    forAnyExport(format, 40, (text, schema, random) => {
      const bytes = imported(text, schema, format, { chunk: 1 + random(300), warnings: [] });
      expect(exported(bytes, schema, format, { kind: 'raw' })).toBe(text);
    }));

  it('reads the same by the tuned route and the plain one, however it is damaged', () =>
    forAnyExport(format, 30, (whole, schema, random) => {
      const secondRow = whole.indexOf('\n', format === 'csv' ? whole.indexOf('\n') + 1 : 0);
      for (let i = 0; i < 6; i++) {
        const text = i === 0 ? whole : mutateText(whole, random, i === 1 ? 0 : secondRow);
        const options = i % 2 === 0 ? {} : { missing: 'zero', unknown: 'drop' };
        const plain = outcomeOf(text, schema, format, { ...options, isPlain: true });
        expect(outcomeOf(text, schema, format, options), text).toEqual(plain);
      }
    }));

  it('reads hinted members the same by both routes, with decimal commas too', () => {
    const source = 'struct s { int16_t t; float f; uint8_t n : 2, b; char p[3]; int8_t v[3]; };';
    const schema = schemaOf(source, { hints: ['s.t scale=0.25 bias=-40', 's.b bcd', 's.p pad=0x20', 's.v count=n'] });
    const property = fc.property(fc.nat(), fc.boolean(), (seed, hasCommas) => {
      const random = seededRandom(seed);
      let text = exported(lifelikeBytes(16 * 6, random), schema, format, { kind: 'raw' });
      if (hasCommas && format === 'csv') text = text.replaceAll(',', ';').replace(/(?<=\d)\.(?=\d)/g, ',');
      if (random(3) > 0) text = mutateText(text, random, text.length >> 1);
      expect(outcomeOf(text, schema, format), text).toEqual(outcomeOf(text, schema, format, { isPlain: true }));
    });
    fc.assert(property, runs(60));
  });

  it('gives back any graph as a pack', () => {
    const schema = webSchema();
    const property = fc.property(fc.integer({ min: 1, max: 8 }), fc.nat(), (size, seed) => {
      const random = seededRandom(seed);
      const dump = toText(layOut(webBlocks(random, size), random), schema, { base: BASE, warnings: [] });
      const text = exported(fromText(dump, undefined, { kind: 'pack', warnings: [] }), undefined, format);
      const again = exported(imported(text, schema, format, { kind: 'pack' }), undefined, format);
      expect(numbered(again)).toBe(numbered(text));
    });
    fc.assert(property, runs(15));
  });
});
