/** Pairs the records of two files, and then the objects that they reach. */
import { type Document, followsPointers, type HeldFile, type Outline } from '../../document/document.js';
import { mayHaveErased } from '../../document/spacing.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { hasher } from './hashes.js';
import { deeply, keyOf, type Signature, signatureFor } from './identity.js';
import { both, Matching } from './matching.js';
import { matchObjects } from './objects.js';
import { Pairs } from './pairs.js';
import { matchRecords } from './records.js';
import { keepRoundsTogether } from './rounds.js';

/** Pairs more of two lists. Without one, an item is left unpaired wherever there is doubt. */
export type Guess = (matching: Matching, signature: Signature) => void;

export function shareSchema(...files: Outline[]): boolean {
  return files.every(({ parts }) => parts.every(({ schema }) => schema === files[0].contents.schema));
}

function hasKeys({ parts }: Outline): boolean {
  return parts.some(({ schema }) => objectTypesOf(schema).all.some(({ plan }) => plan.key !== undefined));
}

/** Among erased slots, a record that starts elsewhere is another record. Text does not say where one starts. */
function startsAlike(a: HeldFile, i: number, b: HeldFile, j: number): boolean {
  if (!mayHaveErased(a.contents.schema) || a.contents.kind !== b.contents.kind) return true;
  const [x, y] = [a.spacing.starts[i] ?? a.list.at(i).address, b.spacing.starts[j] ?? b.list.at(j).address];
  return x === undefined || y === undefined || x === y;
}

/** `isPlain` leaves hashes unused, for tests that compare the two routes. */
export function matchHeld(a: HeldFile, b: HeldFile, guess?: Guess, isPlain = false): Matching {
  const matching = new Matching(a.list, b.list);
  const hasOneSchema = shareSchema(a, b);
  const signature = deeply(signatureFor(hasOneSchema));
  const canHash = hasOneSchema && !isPlain && ![a, b].some(followsPointers);
  const key = { spell: keyOf, hash: canHash ? hasher((plan) => plan.key && [plan.key]) : undefined };
  const values = { spell: signature, hash: canHash ? hasher((plan) => plan.fields) : undefined };
  const mayBeEdit = (i: number, j: number): boolean => !hasOneSchema || startsAlike(a, i, b, j);
  matchRecords(matching, { key: [a, b].some(hasKeys) ? key : undefined, values }, mayBeEdit);
  keepRoundsTogether(matching, [a.contents.schema, b.contents.schema], values);
  guess?.(matching, signature);
  return matching;
}

/** The pairs among the records that two documents hold, and among the objects that those reach. */
export function matchDocuments(a: Document, b: Document, { partners }: Matching, guess?: Guess): Pairs {
  const pairs = new Pairs();
  const numbered = new Map(b.records.map((record) => [record.number, record]));
  for (const record of a.records) {
    const partner = numbered.get(partners[0][record.number]);
    if (partner !== undefined) pairs.add(record, partner);
  }
  const signature = signatureFor(shareSchema(a, b));
  const matchFrom = (...roots: [readonly Item[], readonly Item[]]): void => {
    const reached = both((side) => reachedFrom(roots[side]));
    if (reached.some(({ length }, side) => length === roots[side].length)) return;
    const lone = matchObjects(...reached, signature, pairs);
    if (guess === undefined) return;
    const sections = both((side) => reached[side].filter(({ isInline }) => !isInline));
    const matching = Matching.resume(sections, pairs, lone);
    guess(matching, signature);
    matching.addTo(pairs);
  };
  // The records of an image share their objects, and those of a pack do not.
  if (a.contents.kind === 'image' && b.contents.kind === 'image') matchFrom(a.records, b.records);
  else {
    for (const record of a.records) {
      const partner = record.links.length > 0 && pairs.forward.get(record);
      if (partner) matchFrom([record], [partner]);
    }
  }
  return pairs;
}
