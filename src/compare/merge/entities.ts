/** An entity is one record or object, in whichever of the three files have it. */
import { pathAt, walkLeaves } from '../../binary/walk.js';
import { pointerTag, writePointerTag } from '../../schema/integers.js';
import { joinPath } from '../../schema/syntax.js';
import { viewOf } from '../../support/byte-buffer.js';
import { sectionPrefix } from '../../text/format.js';
import { type Document, followsPointers, idOf, type HeldFile } from '../../document/document.js';
import { type Edge, type Item, sameBytes, sameContents } from '../../document/item.js';
import { Values } from '../../document/values.js';
import { keyOf } from '../match/identity.js';
import { matchDocuments, matchHeld } from '../match/match.js';
import type { Matching } from '../match/matching.js';
import { targetsSideBySide } from '../match/objects.js';
import { Pairs } from '../match/pairs.js';
import { type Conflict, type Side, summarize, type Versions } from './conflicts.js';
import { UntouchedRecords } from './untouched.js';

export interface Entity {
  readonly base: Item | undefined;
  readonly ours: Item | undefined;
  readonly theirs: Item | undefined;
}

/** A copy with the address in each followed pointer cleared, since that depends on where things lie. */
export function bareBytes(item: Item): Uint8Array {
  const bytes = new Uint8Array(item.bytes);
  if (item.links.length === 0) return bytes;
  walkLeaves(item.type.plan.pointers, item.source.view, item.at, item.extraBytes, (field, base) => {
    const slot = base + field.offset - item.at;
    if (field.kind !== 'pointer' || item.edgeAt(slot) === undefined) return;
    bytes.fill(0, slot, slot + field.type.size);
    if (field.mask !== undefined)
      writePointerTag(field, viewOf(bytes), base - item.at, pointerTag(field, item.source.view, base));
  });
  return bytes;
}

/** What `set` takes in front of the path of each item's members. */
function prefixesOf(document: Document): Map<Item, string> {
  const { records, contents } = document;
  const prefixes = new Map<Item, string>();
  const isFramed = contents.kind === 'pack' && followsPointers(document) && records.length > 1;
  for (const record of records) {
    const id = isFramed ? undefined : idOf(document, record);
    prefixes.set(record, records.length === 1 ? '' : id === undefined ? `[${record.number}]` : `@${id}`);
  }
  for (const record of records) {
    const owners = [record];
    for (const owner of owners) {
      const { type, source, at, links } = owner;
      for (const { target, slot } of links) {
        if (prefixes.has(target)) continue;
        const prefix = target.isInline
          ? joinPath(prefixes.get(owner) ?? '', pathAt(type.plan.pointers, source.view, at, at + slot) ?? '')
          : joinPath(`${isFramed ? `[${record.number}]` : ''}@${target.id}`, sectionPrefix(target.type));
        prefixes.set(target, prefix);
        owners.push(target);
      }
    }
  }
  return prefixes;
}

export class Entities {
  readonly untouched: UntouchedRecords;
  /** With the records that the merge must look at. */
  readonly documents: Versions<Document>;
  /** From the base to each side. */
  readonly pairs: Readonly<Record<Side, Pairs>>;
  /** From ours to theirs, for what both have added. */
  readonly twins = new Pairs();
  private readonly prefixes: Partial<Record<Side, Map<Item, string>>> = {};

  constructor(
    readonly heldFiles: Versions<HeldFile>,
    isPlain: boolean,
  ) {
    const match = (side: Side): Matching => matchHeld(heldFiles.base as HeldFile, heldFiles[side], undefined, isPlain);
    const matchings = heldFiles.base && { ours: match('ours'), theirs: match('theirs') };
    this.untouched = new UntouchedRecords(heldFiles, isPlain ? undefined : matchings);
    const documents = (this.documents = this.untouched.documents);
    const pairsWith = (side: Side): Pairs =>
      documents.base && matchings ? matchDocuments(documents.base, documents[side], matchings[side]) : new Pairs();
    this.pairs = { ours: pairsWith('ours'), theirs: pairsWith('theirs') };
  }

  baseOf(item: Item): Item | undefined {
    return this.pairs.ours.backward.get(item) ?? this.pairs.theirs.backward.get(item);
  }

  /** The same for every version of one entity. */
  identity(item: Item): Item {
    return this.baseOf(item) ?? this.twins.backward.get(item) ?? item;
  }

  of(item: Item, side: Side): Entity {
    const { pairs, twins } = this;
    const base = this.baseOf(item);
    if (base !== undefined) return { base, ours: pairs.ours.forward.get(base), theirs: pairs.theirs.forward.get(base) };
    if (side === 'ours') return { base, ours: item, theirs: twins.forward.get(item) };
    return { base, ours: twins.backward.get(item), theirs: item };
  }

  /** Where both sides made one pointer lead to something new, that is one entity, unless keys say otherwise. */
  pairNewObjects(): void {
    const { pairs, twins } = this;
    const owners = [...twins.forward];
    for (const [base, ours] of pairs.ours.forward) {
      const theirs = ours.links.length > 0 && pairs.theirs.forward.get(base);
      if (theirs) owners.push([ours, theirs]);
    }
    for (const [ours, theirs] of owners) {
      for (const [x, y] of targetsSideBySide(ours, theirs)) {
        if (!x || !y || this.baseOf(x) || this.baseOf(y) || twins.forward.has(x) || twins.backward.has(y)) continue;
        if (x.type !== y.type || keyOf(x) !== keyOf(y)) continue;
        twins.add(x, y);
        owners.push([x, y]);
      }
    }
  }

  sameEdges(a: readonly Edge[], b: readonly Edge[]): boolean {
    const isSame = (x: Edge, y: Edge): boolean =>
      x.slot === y.slot && x.offset === y.offset && this.identity(x.target) === this.identity(y.target);
    return a.length === b.length && a.every((edge, index) => isSame(edge, b[index]));
  }

  /** In every byte and pointer, whatever has become of the objects that they lead to. */
  sameItem(a: Item, b: Item): boolean {
    if (a.links.length + b.links.length === 0) return sameContents(a, b);
    return this.sameEdges(a.links, b.links) && sameBytes(bareBytes(a), bareBytes(b));
  }

  /** Whether a side has added or changed this item. */
  isEdited(item: Item): boolean {
    const base = this.baseOf(item);
    return base === undefined || !this.sameItem(base, item);
  }

  /** What the paths of its members start with. */
  prefixOf(entity: Entity): string {
    const side = entity.ours === undefined ? 'theirs' : 'ours';
    return (this.prefixes[side] ??= prefixesOf(this.documents[side])).get(entity[side] as Item) ?? '';
  }

  /** A conflict about all of an entity. */
  conflict(entity: Entity, reason: string): Conflict {
    const show = (item: Item | undefined): string | undefined =>
      item && summarize(new Values().linesOf(item, undefined, ''));
    const values = { base: show(entity.base), ours: show(entity.ours), theirs: show(entity.theirs) };
    return { path: this.prefixOf(entity) || 'the record', reason, values };
  }
}
