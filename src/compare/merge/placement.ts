/** Puts merged objects into the image of one side: the one, if either, that has changed more than values. */
import { hex } from '../../support/words.js';
import type { Document } from '../../document/document.js';
import { type ImageMemory, memoryOf, placeIn, storedBytes, writeAddresses } from '../../document/image.js';
import { type Item, reachedFrom, sameBytes } from '../../document/item.js';
import type { Conflicts, Side } from './conflicts.js';
import type { Entities } from './entities.js';
import type { Merged } from './objects.js';

/** Those settings of a HEX file that say something, rather than how it is written. */
const MEANINGFUL = ['start', 'csip', 'header', 'entry'];

function outlineOf({ contents: { format }, hidden = [] }: Document): string {
  const extents = hidden.map(({ address, bytes }) => `${address}+${bytes.length}`);
  return [format?.name, ...MEANINGFUL.map((name) => format?.settings.get(name)), ...extents].join();
}

/** Whether `to` has all its objects in the places that `from` has for them, and the same bytes around those. */
function fitsInto(to: Document, from: Document, entities: Entities): boolean {
  if (outlineOf(from) !== outlineOf(to)) return false;
  const places = new Map(reachedFrom(from.records).map((item) => [entities.identity(item), item]));
  const isInPlace = (item: Item): boolean => {
    const place = places.get(entities.identity(item));
    return place !== undefined && place.address === item.address && place.size >= item.size;
  };
  if (!reachedFrom(to.records).every(isInPlace)) return false;
  const [a, b] = [memoryOf(from), memoryOf(to)];
  for (const item of places.values()) for (const memory of [a, b]) placeIn(memory, item).fill(0);
  return a.every(({ bytes }, index) => sameBytes(bytes, b[index].bytes));
}

export function chooseImage(entities: Entities, conflicts: Conflicts): Side {
  const { base, ours, theirs } = entities.documents;
  if (base !== undefined && fitsInto(theirs, base, entities)) return 'ours';
  if (base !== undefined && fitsInto(ours, base, entities)) return 'theirs';
  if (fitsInto(theirs, ours, entities) && fitsInto(ours, theirs, entities)) return 'ours';
  const reason = 'both sides changed where objects lie, or bytes that no value explains';
  return conflicts.choose({ path: 'the image', reason });
}

/** A record may be shorter in the image than its type, so the bytes that have not changed may be those of the next. */
function storeChanges(memory: ImageMemory, old: Item, record: Item): void {
  const [before, after] = [old.bytes, record.bytes];
  const place = placeIn(memory, record, Math.max(old.size, record.size));
  for (let i = 0; i < place.length; i++) if (before[i] !== after[i]) place[i] = after[i] ?? 0;
}

/** `finish` is called for each object once its pointers hold addresses. */
export function placeObjects(
  entities: Entities,
  conflicts: Conflicts,
  side: Side,
  [records, objects]: [readonly Item[], readonly Merged[]],
  finish: (merged: Merged) => void,
): ImageMemory {
  const image = entities.documents[side];
  const memory = memoryOf(image);
  // An object that this side only shortened or unlinked still has the room that it had.
  const { base } = entities.documents;
  const places = base !== undefined && fitsInto(image, base, entities) ? 'base' : side;
  for (const each of objects) {
    const place = each[places];
    if (place === undefined || place.size < each.item.size)
      conflicts.add(entities.conflict(each, `the image of ${side} has no room for it`));
    else each.item.address = place.address;
  }
  const keepsItsPlace = ({ address }: Item, index: number): boolean => address === image.records[index].address;
  if (conflicts.areSettled && (records.length !== image.records.length || !records.every(keepsItsPlace)))
    conflicts.add({ path: 'the image', reason: 'with both changes, its records would not lie where they do' });
  if (!conflicts.areSettled) return memory;
  if ([records, image.records].flat().every(({ links }) => links.length === 0)) {
    objects.forEach(finish);
    records.forEach((record, index) => storeChanges(memory, image.records[index], record));
    return memory;
  }
  for (const each of objects) placeIn(memory, each[places] as Item).fill(0);
  for (const each of objects) {
    writeAddresses(each.item, memory);
    finish(each);
    placeIn(memory, each.item).set(storedBytes(each.item));
  }
  for (const each of objects.filter(({ item }) => !sameBytes(placeIn(memory, item), storedBytes(item))))
    conflicts.add(
      entities.conflict(each, `it overlaps another object at ${hex(each.item.address ?? 0n)}, and they disagree`),
    );
  return memory;
}
