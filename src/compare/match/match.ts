/** Pairs the records of two documents, and then the objects that they reach. */
import type { Document } from '../../document/document.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { deeply, type Signature, signatureFor } from './identity.js';
import { matchObjects } from './objects.js';
import { Pairs } from './pairs.js';
import { matchRecords } from './records.js';

/** Pairs more of two lists. `lone` has the items that were removed or added for certain. */
export type Guess = (
  a: readonly Item[],
  b: readonly Item[],
  signature: Signature,
  lone: ReadonlySet<Item>,
  pairs: Pairs,
) => void;

export function shareSchema(...documents: Document[]): boolean {
  return documents.every(({ parts }) => parts.every(({ schema }) => schema === documents[0].contents.schema));
}

/** Without `guess`, an item is left unpaired wherever there is doubt. */
export function matchDocuments(a: Document, b: Document, guess?: Guess): Pairs {
  const pairs = new Pairs();
  const signature = signatureFor(shareSchema(a, b));
  const lone = matchRecords(a.records, b.records, signature, pairs);
  guess?.(a.records, b.records, deeply(signature), lone, pairs);
  const matchFrom = (...roots: [readonly Item[], readonly Item[]]): void => {
    const [x, y] = roots.map((each) => reachedFrom(each));
    if (x.length === roots[0].length || y.length === roots[1].length) return;
    const loneObjects = matchObjects(x, y, signature, pairs);
    const [sectionsOfX, sectionsOfY] = [x, y].map((items) => items.filter(({ isInline }) => !isInline));
    guess?.(sectionsOfX, sectionsOfY, signature, loneObjects, pairs);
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
