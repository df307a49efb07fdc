/** Quick hashes of records, over bits that are part of their values whatever those are. */
import { markFields } from '../../binary/hidden-bytes.js';
import { stringLength } from '../../binary/walk.js';
import { Item } from '../../document/item.js';
import { type Field, isChecksum, type ObjectType, type Plan } from '../../schema/fields.js';

type Hash = (item: Item) => number;

/** The hash of an item that has none of the fields, and of no other. */
export const NO_HASH = 0;

/** What is left out only makes more hashes meet. */
function isAlwaysShown(field: Field): boolean {
  if (field.kind === 'scalar') return !isChecksum(field);
  if (field.kind === 'pointer' || field.kind === 'union' || field.length === 'flexible' || field.count) return false;
  return field.kind === 'run' ? field.form !== 'string' && field.form !== 'strings' : field.fields.every(isAlwaysShown);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hashOf(type: ObjectType, fields: readonly Field[]): Hash {
  const { size } = type.plan;
  const mask = Item.blank(type, size).source;
  markFields(fields.filter(isAlwaysShown), Item.blank(type, size).source, 0, 0, mask.bytes, 0);
  const width = size < 4 ? 1 : 4;
  const read = (view: DataView, at: number): number => (width === 4 ? view.getInt32(at, true) : view.getUint8(at));
  const starts = Array.from({ length: Math.ceil(size / width) }, (_, i) => Math.min(i * width, size - width));
  const offsets = Int32Array.from(starts.filter((at) => read(mask.view, at) !== 0));
  const masks = offsets.map((at) => read(mask.view, at));
  const strings = fields.flatMap((field) =>
    field.kind === 'run' && field.form === 'string' && field.length !== 'flexible' && !field.count
      ? { offset: field.offset, stride: field.stride, length: field.length }
      : [],
  );
  return ({ source, at }) => {
    let hash = 0;
    for (let i = 0; i < offsets.length; i++) hash = mix(hash, read(source.view, at + offsets[i]) & masks[i]);
    for (const { offset, stride, length } of strings) {
      const end = at + offset + stride * stringLength(source, at + offset, stride, length);
      for (let i = at + offset; i < end; i++) hash = mix(hash, source.bytes[i]);
    }
    // It is kept to 30 bits, which a Map holds without boxing.
    return mix(hash, 0) >>> 2 || 1;
  };
}

/** Hashes the fields that `fieldsOf` picks. */
export function hasher(fieldsOf: (plan: Plan) => readonly Field[] | undefined): Hash {
  const hashes = new Map<ObjectType, Hash>();
  let [lastType, lastHash]: [ObjectType | undefined, Hash] = [undefined, () => NO_HASH];
  return (item) => {
    const { type } = item;
    if (type !== lastType) {
      const fields = fieldsOf(type.plan);
      if (!hashes.has(type)) hashes.set(type, fields === undefined ? () => NO_HASH : hashOf(type, fields));
      [lastType, lastHash] = [type, hashes.get(type) as Hash];
    }
    return lastHash(item);
  };
}
