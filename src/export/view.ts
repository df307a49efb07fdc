/** What every output format but the dump is written against: the records that the filters have let through. */
import type { GraphObject } from '../binary/graph.js';
import { comesAsGraphs, type Contents, type Placement, type RecordSink } from '../binary/record-sink.js';
import type { Bytes } from '../binary/walk.js';
import type { ObjectType, Plan } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import { ByteBuffer } from '../support/byte-buffer.js';
import type { GraphNames } from '../text/graph/graph-names.js';
import { keyOf } from '../text/graph/keys.js';
import { isPlainValue } from './pointees.js';
import type { Only } from './select/only.js';

/** Bytes, and the plan to read them by. */
export interface Instance {
  readonly plan: Plan;
  readonly source: Bytes;
  readonly at: number;
  readonly size: number;
  /** In a graph: the object that holds the bytes, whose links say where their pointers lead. */
  readonly linked?: { readonly names: GraphNames; readonly owner: GraphObject };
  /** Outside a graph: where the bytes are in the file. */
  readonly offset?: number;
}

/** What has a section in the text: a record, or an object that a pointer leads to. */
export interface Section extends Instance {
  readonly type: ObjectType;
  /** A record's place in the input, counted from 0. */
  readonly number: number | undefined;
  /** How many of its bytes the file has, where `size=` may make that fewer than all. */
  readonly storedSize?: number;
}

export interface ShownGraph {
  readonly names: GraphNames;
  /** Its place among the graphs of the input, counted from 0. An ID means something only within its graph. */
  readonly number: number;
  /** By root: its number as a record. */
  readonly records: ReadonlyMap<GraphObject, number>;
  /** Those to show, in the order of the text. */
  readonly sections: readonly GraphObject[];
  /** Set where the rest of an image is to be shown too. */
  readonly placement?: Placement;
}

/** Bytes and graphs are only valid during the call that passes them. */
export interface View {
  /** Called before anything else, and again for each further pack in the input. */
  begin(contents: Contents, only: Only): void;
  record(record: Section): void;
  graph(graph: ShownGraph): void;
  /** These two are not called where a filter picks records. */
  readonly outside?: RecordSink['outside'];
  readonly wrongChecksum?: RecordSink['wrongChecksum'];
  flush(): void;
  /** Called once, after all of the input. */
  end(): void;
}

export function sectionOf({ names, records }: ShownGraph, owner: GraphObject): Section {
  const { type, at, size } = owner;
  const linked = { names, owner };
  const storedSize = names.graph.storedSizeOf(owner.index);
  return { type, plan: type.plan, source: names.graph.heap, at, size, storedSize, number: records.get(owner), linked };
}

export function idOf({ plan, source, at, linked }: Section): string | undefined {
  return linked === undefined ? keyOf(plan, source, at) : linked.names.idOf(linked.owner);
}

/** The address in an image, or else the offset in the file. */
export function addressOf({ at, linked, offset = 0 }: Instance): bigint {
  if (linked === undefined) return BigInt(offset);
  const { names, owner } = linked;
  return (names.graph.addressOf?.(owner) ?? 0n) + BigInt(at - owner.at);
}

export function recordTypesOf({ schema }: Contents): ObjectType[] {
  const types = objectTypesOf(schema);
  return [...new Set(schema.roots.map((type) => types.root(type)))];
}

/** The types of the records, and of what pointers lead to that is more than a string or numbers. */
export function rowTypesOf(contents: Contents): ObjectType[] {
  const pointedTo = comesAsGraphs(contents) ? [...objectTypesOf(contents.schema).pointedTo] : [];
  return [...new Set([...recordTypesOf(contents), ...pointedTo.filter((type) => !isPlainValue(type))])];
}

/** A record that stays valid after the call that passed it. */
export function copyOf(record: Section): Section {
  const source = new ByteBuffer(record.size);
  source.append(record.source.bytes.subarray(record.at, record.at + record.size));
  return { ...record, source, at: 0 };
}
