/** With FUZZ_RUNS=200, this also prints the figures of docs/suggest.md. */
import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { suggestFor } from '../../src/suggest/suggest.js';
import { seededRandom } from '../helpers/arbitrary.js';
import { scratch } from '../helpers/tools.js';
import { randomStruct } from './random-structs.js';
import { outcomesOf, ratesOf } from './rates.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 200);
const SEEDS = Array.from({ length: RUNS }, (_, index) => 1000 + index);
const OPTIONS = { timeout: RUNS * 10_000 };

function show(title, table) {
  if (process.env.FUZZ_RUNS !== undefined) console.log(title, JSON.stringify(table, undefined, 1));
}

it.each([
  [1, 0.6],
  [16, 0.9],
])('in files of %i records, finds at least %f of each kind, and is rarely sure and wrong', OPTIONS, (count, least) => {
  const folder = scratch();
  const outcomes = SEEDS.flatMap((seed) => outcomesOf(seed, count, folder));
  const rates = ratesOf(outcomes);
  show(`${count} records`, rates);
  for (const [kind, { cases, found }] of Object.entries(rates))
    expect(found, kind).toBeGreaterThanOrEqual(least * cases);
  expect(rates.checksum.falseSure).toBe(0);
  const sure = outcomes.filter(({ certainty }) => certainty === 'sure');
  expect(sure.filter(({ isTrue }) => !isTrue).length).toBeLessThanOrEqual(sure.length / 100);
});

it('is sure of no checksum in random bytes', OPTIONS, () => {
  const file = `${scratch()}/s.h`;
  const counts = { sure: 0, likely: 0, possible: 0 };
  for (const seed of SEEDS) {
    const { header, bytes } = randomStruct(seed, [1, 2, 16][seed % 3]);
    const random = seededRandom(seed);
    writeFileSync(file, header);
    const { hints } = suggestFor(
      bytes.map(() => random(256)),
      { file },
      () => undefined,
    );
    for (const { options, certainty } of hints) if (`${options}`.includes('checksum=')) counts[certainty]++;
  }
  show('checksums in random bytes', counts);
  expect(counts.sure).toBe(0);
  expect(counts.likely).toBeLessThanOrEqual(Math.ceil(RUNS / 50));
});
