// Seeded mutation of every kind of data file. The only outcomes allowed are a result and our own error.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseRules, settingsOfRule } from '../src/convert/config.js';
import { StructdumpError } from '../src/support/errors.js';
import { mutateBytes, mutateText, runs, seededRandom } from './helpers/arbitrary.js';
import { fromText, schemaOf, toText } from './helpers/convert.js';
import { unpack } from './helpers/packs.js';

const FIXTURES = new URL('compatibility/fixtures/v1/', import.meta.url);
const fixture = (name) => readFileSync(new URL(name, FIXTURES));
const HINTED = '../v2-hints/';
const rules = parseRules(`${fixture('structdump.json')}`, 'structdump.json');
const quiet = () => ({ warnings: [] });

function schemaFor(glob, more) {
  const { file, ...options } = settingsOfRule(rules, glob, 'structdump.json');
  return schemaOf(`${fixture(file)}`, { ...options, ...more });
}

/** Calls `use` with many mutations. Some must be accepted and some refused, or the fuzzer is not reaching far. */
function fuzz(count, mutate, use) {
  const { numRuns, seed } = runs(count);
  const outcomes = new Set();
  for (let run = 0; run < numRuns; run++) {
    const input = mutate(seededRandom(seed * 1_000_003 + run));
    try {
      use(input);
      outcomes.add('result');
    } catch (error) {
      if (!(error instanceof StructdumpError))
        throw new Error(`run ${run}: ${JSON.stringify(`${input}`)}`, { cause: error });
      outcomes.add('error');
    }
  }
  expect([...outcomes].sort()).toEqual(['error', 'result']);
}

/** What we print, we must be able to read: a failure here is a fault even if it is our own error. */
function mustReturn(text, options) {
  try {
    return fromText(text, undefined, { ...quiet(), ...options });
  } catch (error) {
    throw new Error(`our own dump is refused:\n${text}`, { cause: error });
  }
}

/** Likewise, a pack that we write. Its text must give the same pack again. */
function mustOpen(pack) {
  let text;
  try {
    text = toText(pack, undefined, quiet());
  } catch (error) {
    throw new Error(`our own pack is refused: ${pack.toString('hex')}`, { cause: error });
  }
  expect(mustReturn(text), text).toEqual(pack);
}

/** Swaps words, which keeps lines parseable, so that the checks behind the grammar are reached. */
function mutateWords(text, random, end = text.length) {
  const words = [...text.matchAll(/[\w.]+|[*@]/g)].filter(({ index }) => index < end);
  for (const { 0: word, index } of [words[random(words.length)]]) {
    const numbers = ['0', '1', '7', '64', '65536', '4294967296'];
    const other = /^\d/.test(word) ? numbers[random(numbers.length)] : words[random(words.length)][0];
    text = text.slice(0, index) + other + text.slice(index + word.length);
  }
  return text;
}

const mutateAnyhow = (text, random) =>
  random(2) ? mutateWords(text, random, text.indexOf('\n[') + 1 || undefined) : mutateText(text, random);

const dumpsIn = (folder) =>
  readdirSync(new URL(folder, FIXTURES)).flatMap((name) => (name.endsWith('.txt') ? folder + name : []));

it.each([...dumpsIn('./'), ...dumpsIn(HINTED)])('the dump %s', (name) => {
  const text = `${fixture(name)}`;
  fuzz(
    150,
    (random) => (random(8) === 0 ? mutateBytes(Buffer.from(text), random) : mutateAnyhow(text, random)),
    (input) => {
      fromText(input, undefined, quiet());
      mustOpen(fromText(input, undefined, { ...quiet(), kind: 'pack' }));
    },
  );
});

it.each(['graph.pack', `${HINTED}settings.pack`, `${HINTED}log.pack`])(
  '%s, with its checksums made right again',
  (name) => {
    const [payloads, repack] = unpack(fixture(name));
    fuzz(
      600,
      (random) => {
        const index = random(payloads.length - 1);
        const changed =
          index === 0 ? Buffer.from(mutateAnyhow(`${payloads[0]}`, random)) : mutateBytes(payloads[index], random);
        return repack(payloads.with(index, changed));
      },
      (input) => mustReturn(toText(input, undefined, quiet())),
    );
  },
);

it('a flat image, which must still return whole', () => {
  const [image, schema] = [fixture('graph.ram'), schemaFor('*.ram')];
  fuzz(
    300,
    (random) => mutateBytes(image, random).subarray(0, random(30) ? undefined : random(image.length)),
    (input) => {
      const text = toText(input, schema, { ...quiet(), base: 0x20000000 });
      expect(mustReturn(text)).toEqual(input);
      mustOpen(mustReturn(text, { kind: 'pack' }));
    },
  );
});

it.each([
  ['graph.hex', /^(:)(\w+)\w\w$/gm, 0],
  ['graph.srec', /^(S\d)(\w+)\w\w$/gm, 0xff],
])('%s, with and without right checksums', (name, pattern, total) => {
  const [text, schema] = [`${fixture(name)}`, schemaFor('*.ram')];
  const summed = (_line, mark, digits) =>
    mark + digits + Buffer.of(Buffer.from(digits, 'hex').reduce((sum, byte) => sum - byte, total)).toString('hex');
  fuzz(
    300,
    (random) => (random(3) ? mutateText(text, random).replace(pattern, summed) : mutateText(text, random)),
    (input) => mustReturn(toText(Buffer.from(input), schema, { ...quiet(), kind: 'image' })),
  );
});

it('hints', () => {
  const hints = rules.get('*.ram').hint.join('\n');
  fuzz(
    200,
    (random) => mutateAnyhow(hints, random),
    (input) =>
      mustReturn(
        toText(fixture('graph.ram'), schemaFor('*.ram', { hints: [input] }), { ...quiet(), base: 0x20000000 }),
      ),
  );
});

it.each(['settings.raw', 'log.raw'])('%s, its hints and its type sequence, which must still return whole', (name) => {
  const { type, target, hint } = JSON.parse(fixture(`${HINTED}structdump.json`))[name];
  const [source, file] = [`${fixture(`${HINTED}types.h`)}`, fixture(HINTED + name)];
  const comments = [...source.matchAll(/(?<=structdump: ).*(?= \*\/)/g)].map(([words]) => words);
  fuzz(
    400,
    (random) => {
      const [words, other] = [0, 1].map(() => comments[random(comments.length)]);
      const changed = [mutateText(words, random).replace(/[\r\n]/g, ' '), other, `${words} ${other}`][random(3)];
      return [
        [source.replace(words, () => changed), type, file],
        [source, mutateAnyhow(type, random), file],
        [source, type, mutateBytes(file, random)],
      ][random(3)];
    },
    ([header, sequence, bytes]) => {
      const schema = schemaOf(header, { type: sequence, target, hints: hint ? [hint] : [] });
      const text = toText(bytes, schema, { ...quiet(), kind: 'raw', tail: bytes.length % 2 === 0 });
      expect(mustReturn(text), text).toEqual(bytes);
      mustOpen(fromText(text, undefined, { ...quiet(), kind: 'pack' }));
    },
  );
});

it('structdump.json', () => {
  fuzz(
    300,
    (random) => mutateAnyhow(`${fixture('structdump.json')}`, random),
    (input) => {
      const parsed = parseRules(input, 'structdump.json');
      for (const glob of parsed.keys()) settingsOfRule(parsed, glob, 'structdump.json');
    },
  );
});
