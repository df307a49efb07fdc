/** Counts how often `suggest` is right and wrong about seeded random structs. */
import { writeFileSync } from 'node:fs';
import { LoadedSchema } from '../../src/convert/load-schema.js';
import { withOptions } from '../../src/suggest/reading.js';
import { suggestFor } from '../../src/suggest/suggest.js';
import { valuesOf as cleanValuesOf } from '../helpers/convert.js';
import { randomStruct } from './random-structs.js';

const FRESH_RECORDS = 24;

function kindOf(hint) {
  return /(checksum|count|select|enum|flags|pad|erased|expect)=/.exec(hint)[1];
}

/** The values of the records, or undefined if they do not read without a warning. */
function valuesOf(bytes, options) {
  try {
    return cleanValuesOf(bytes, new LoadedSchema(options), { tail: options.tail });
  } catch {
    return undefined;
  }
}

/** One entry for each true hint and each proposal: its kind, its certainty if it was proposed, and whether it is true. */
export function outcomesOf(seed, count, folder) {
  const { header, options, hints, bytes, more } = randomStruct(seed, count);
  const file = `${folder}/${seed}.h`;
  writeFileSync(file, header);
  const found = suggestFor(bytes, { file }, () => undefined);
  const layout = withOptions(
    { file },
    found.layout.flatMap((proposal) => proposal.options),
  );
  const certainty = ['possible', 'likely', 'sure'].find((level) =>
    found.layout.some((each) => each.certainty === level),
  );
  const erased = hints.filter((hint) => kindOf(hint) === 'erased');
  const isLayoutRight =
    valuesOf(bytes, { ...layout, hints: erased }) === valuesOf(bytes, { file, ...options, hints: erased });
  // A checksum can be written in several ways, so it is judged by whether it holds in new records.
  const fresh = more(FRESH_RECORDS);
  const holds = (hint) =>
    [layout, { file, ...options }].some((each) => valuesOf(fresh, { ...each, hints: [hint] }) !== undefined);
  const proposed = found.hints.map(({ options: [[, hint]], certainty }) => {
    const kind = kindOf(hint);
    return { kind, certainty, hint, isTrue: kind === 'checksum' ? holds(hint) : hints.includes(hint) };
  });
  const missed = hints
    .filter((hint) => !proposed.some(({ kind, isTrue }) => isTrue && kind === kindOf(hint)))
    .map((hint) => ({ kind: kindOf(hint), hint, isTrue: true }));
  const missedLayout = isLayoutRight ? [] : [{ kind: 'layout', isTrue: true }];
  return [{ kind: 'layout', certainty, isTrue: isLayoutRight }, ...missedLayout, ...proposed, ...missed].map(
    (each) => ({ ...each, seed }),
  );
}

export function ratesOf(outcomes) {
  const kinds = [...new Set(outcomes.map(({ kind }) => kind))].sort();
  return Object.fromEntries(
    kinds.map((kind) => {
      const count = (isTrue, ...levels) =>
        outcomes.filter((each) => each.kind === kind && each.isTrue === isTrue && levels.includes(each.certainty))
          .length;
      const rates = {
        cases: count(true, 'sure', 'likely', 'possible', undefined),
        found: count(true, 'sure', 'likely', 'possible'),
        sure: count(true, 'sure'),
        falseSure: count(false, 'sure'),
        falseLikely: count(false, 'likely'),
        falsePossible: count(false, 'possible'),
      };
      return [kind, rates];
    }),
  );
}
