// Seeded mutation of packs and dumps against the C readers, under the sanitizers. The driver aborts on any leak.
import { describe, expect, it } from 'vitest';
import { mutateBytes, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { hexOf, outcomeOf, toText, valuesOf } from '../helpers/convert.js';
import { unpack, word } from '../helpers/packs.js';
import { LIVE } from '../helpers/tools.js';
import { isMissing, SANITIZED, useDriver } from './harness.js';
import { packOfText, SHAPES, VALUES } from './types.js';

const unescaped = (text) =>
  text.replace(/\\(?:u\{?([\da-f]{4}|(?<=\{)[\da-f]+(?=\}))\}?|x..|.)/g, (_, point) =>
    point ? String.fromCodePoint(parseInt(point, 16)) : '.',
  );

/** The lines of a pack, less two things that memory cannot tell a writer. */
function linesOf(pack) {
  const text = valuesOf(pack);
  const tasks = text.matchAll(/^\[task @(.+)\]\n(?:.+\n)*?name = "(.*)"$/gm);
  const lengths = new Map([...tasks].map(([, id, name]) => [id, Buffer.byteLength(unescaped(name))]));
  return (
    text
      // Which member of a union was given, where no selector says.
      .replace(/^word = (\d+)$/gm, (_, value) => `bytes = x"${hexOf(word(value)).match(/../g).join(' ')}"`)
      .replace(/^(kind = (?![123]$).*\n)(?:u\..*\n)+/gm, '$1')
      // That an empty string lies in an array, past the NUL that ends its values.
      .replace(/(?<=^current_name = )@(.+)\.name\[(\d)\]$/gm, (whole, id, index) =>
        index > lengths.get(id) ? '""' : whole,
      )
      .split('\n')
  );
}

function changedLines(given, kept) {
  if (given.equals(kept)) return [];
  const [before, after] = [given, kept].map(linesOf);
  return before.flatMap((line, i) => (line === after[i] ? [] : `${line} became ${after[i]}`)).slice(0, 10);
}

describe.skipIf(isMissing(SANITIZED))('the C readers', () => {
  const run = useDriver(SANITIZED, [VALUES, SHAPES], { flags: LIVE ? ['-O1'] : [] });
  const read = (type, from, inputs) => run(inputs.map((input) => ({ type, from, to: 'pack', input })));
  const statuses = (...args) => read(...args).map(({ status }) => status);
  const mutations = runs(LIVE ? 10_000 : 400);

  /** C may refuse more than the command does. What it takes, it must take to mean the same. */
  function acceptedOf(type, from, inputs) {
    const accepted = read(type, from, inputs).flatMap(({ status, output }, i) =>
      status === 'OK' ? { input: inputs[i], output } : [],
    );
    expect(accepted.length).toBeGreaterThan(inputs.length / 50);
    return accepted;
  }

  it.each([VALUES, SHAPES])('agree with the command on mutated packs of $name whose CRCs are right', (type) => {
    const random = seededRandom(mutations.seed);
    const [[schema, payload, end], repack] = unpack(packOfText(type));
    const packs = Array.from({ length: mutations.numRuns }, () => repack([schema, mutateBytes(payload, random), end]));
    const accepted = acceptedOf(type, 'pack', packs);
    const records = (pack) => unpack(pack)[0].slice(1, -1);
    const [given, kept] = ['input', 'output'].map((side) =>
      repack([schema, ...accepted.flatMap((each) => records(each[side])), end]),
    );
    expect(changedLines(given, kept)).toEqual([]);
    const others = packs.slice(0, packs.length / 4).map(() => repack([mutateBytes(schema, random), payload, end]));
    expect(statuses(type, 'pack', others).filter((status) => status !== 'SCHEMA' && status !== 'OK')).toEqual([]);
  });

  it.each([VALUES, SHAPES])('agree with the command on mutated dumps of $name', (type) => {
    const random = seededRandom(mutations.seed);
    // C rounds a long double to its own format, and the command to that of a pack.
    const dump = toText(packOfText(type)).replace(/precise = .*/, 'precise = inf');
    const texts = Array.from({ length: mutations.numRuns }, () => mutateText(dump, random, dump.indexOf('\n[') + 1));
    const disagreements = acceptedOf(type, 'text', texts).flatMap(({ input, output }) => {
      const { bytes, message, place } = outcomeOf(input);
      return bytes === undefined ? `${message}: ${place?.excerpt}` : changedLines(Buffer.from(bytes, 'hex'), output);
    });
    expect(disagreements).toEqual([]);
  });
});
