// The helpers here work in this thread, on chunks taken at random. test/cli/threads.slow.test.js has real ones.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunkConverter } from '../../src/convert/chunks/convert-chunk.js';
import { sharedDumpSink } from '../../src/convert/chunks/shared-writer.js';
import { fromTextReader } from '../../src/convert/from-text.js';
import { readBinary } from '../../src/convert/read-binary.js';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { collect } from '../../src/support/byte-buffer.js';
import { anySchema, lifelikeBytes, load, loosenText, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, outcomeOf, schemaOf, toText } from '../helpers/convert.js';

function helpersFor(file, chunkSize, random) {
  let convert;
  let pieces;
  return {
    chunkSize,
    taken: 0,
    holds: (offset, bytes) => file.subarray(offset, offset + bytes.length).equals(bytes),
    start(job) {
      const read = (offset, bytes) => (offset < file.length ? file.copy(bytes, 0, offset) : 0);
      convert = chunkConverter(structuredClone(job), read, (bytes) => pieces.push(Buffer.from(bytes)));
    },
    take(index) {
      pieces = [];
      const chunk = random(4) > 0 ? convert?.(index) : undefined;
      this.taken += chunk ? 1 : 0;
      return chunk && { ...chunk, bytes: Buffer.concat(pieces) };
    },
  };
}

/** As `outcomeOf`, with helpers. */
function sharedOutcome(text, options, random) {
  const [file, warnings] = [Buffer.from(text), []];
  const helpers = helpersFor(file, Math.ceil(file.length / (4 + random(12))), random);
  const request = { ...options, helpers, schema: () => options.schema, warn: ({ message }) => warnings.push(message) };
  try {
    const bytes = collect((output) => {
      const reader = fromTextReader(request, () => output);
      for (let at = 0, size; at < file.length; at += size + reader.skip())
        reader.write(file.subarray(at, at + (size = Math.min(1 + random(900), file.length - at))));
      reader.end();
    });
    return [{ bytes: bytes.toString('hex'), warnings }, helpers.taken];
  } catch ({ code, message, place }) {
    return [{ code, message, place }, helpers.taken];
  }
}

it('gives the same text, bytes, warnings and errors with helpers as without', () => {
  const taken = { writing: 0, reading: 0 };
  const property = fc.property(anySchema, fc.nat(), (header, seed) => {
    const [schema, random] = [load(header), seededRandom(seed)];
    const { plan } = objectTypesOf(schema.schema).all[0];
    fc.pre(plan.size < 300 && plan.flexible === undefined);
    const [file, values] = [lifelikeBytes(plan.size * 20 + 3, random), random(2) === 0];
    const options = { kind: 'raw', offset: 3, values, warnings: [] };
    const text = toText(file, schema, options);
    const helpers = helpersFor(file, plan.size * (1 + random(4)) + random(3), random);
    const request = { ...options, schema: () => schema, warn() {} };
    expect(`${collect((output) => readBinary(file, request, sharedDumpSink(options, output, helpers)))}`).toBe(text);
    taken.writing += helpers.taken;
    const inputs = [text, text + text, loosenText(text, random), mutateText(text, random, text.length >> 1)];
    for (const input of inputs) {
      const binding = { schema: values ? schema : undefined, kind: random(4) ? 'raw' : 'pack' };
      const [outcome, count] = sharedOutcome(input, binding, random);
      expect(outcome, input).toEqual(outcomeOf(input, binding));
      taken.reading += count;
    }
  });
  fc.assert(property, runs(25));
  expect(Math.min(taken.writing, taken.reading)).toBeGreaterThan(50);
});

it.each([
  ['a wrong checksum', {}],
  ['a checksum to fix', { fixChecksums: true }],
  ['a migration', { schema: schemaOf('struct s { uint8_t b, sum; float a; };'), missing: 'zero' }],
])('leaves it to the main thread to tell of %s', (_, options) => {
  const schema = schemaOf('struct s { uint8_t a, sum; };', { hints: ['s.sum checksum=sum8(a..a)'] });
  const text = toText(bytesOf(`${'0101'.repeat(150)}0102${'0101'.repeat(49)}`), schema, { warnings: [] });
  const [outcome, taken] = sharedOutcome(text, options, seededRandom(2));
  expect(outcome).toEqual(outcomeOf(text, options));
  expect(taken).toBeGreaterThan(0);
});
