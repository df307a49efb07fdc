/** What tells an item from others: its key, or else its values. */
import { explainedBits } from '../../binary/hidden-bytes.js';
import { isChecksum } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import { isRecord } from '../../schema/types.js';
import { asBuffer } from '../../support/encoding.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { edgeOf, type Leaf, Values } from '../../document/values.js';

const values = new Values(undefined, true);

function spell(leaf: Leaf): string {
  const { item, field, base } = leaf;
  if (field.kind === 'scalar' && field.type.kind === 'int' && field.type.role !== 'char')
    return isChecksum(field) ? '' : `${readField(field, item.source.view, base)}`;
  const edge = edgeOf(leaf);
  if (edge?.target.isInline) return `(${values.inlineLeaves(edge, '').map(spell).join()})`;
  if (edge !== undefined || (field.kind === 'pointer' && isRecord(field.follow?.pointee ?? field.type))) return '';
  return values
    .lines(leaf)
    .map(({ value }) => value)
    .join();
}

/** Its own values, with the strings and arrays that only it points to. Pointers to other objects are left out. */
export function valuesOf(item: Item): string[] {
  return values.leaves(item).map(spell);
}

/** In full, where an ID may be cut short. */
export function keyOf(item: Item): string | undefined {
  const { key } = item.type.plan;
  if (key === undefined) return undefined;
  const [leaf] = values.leaves(item, [key]);
  const target = edgeOf(leaf)?.target;
  return `${item.type.portableLabel} ${target === undefined ? spell(leaf) : valuesOf(target).join()}`;
}

/** Equal for items whose own values are equal. */
export type Signature = (item: Item) => string;

/** Where both files have one schema, bytes can stand for values, which is much quicker. */
export function signatureFor(hasOneSchema: boolean): Signature {
  return (item) => {
    const { type, source, at, size } = item;
    if (!hasOneSchema || type.plan.pointers.length > 0) return `${type.portableLabel} ${valuesOf(item).join()}`;
    const bits = explainedBits(type.plan, source, at, size);
    for (let i = 0; i < size; i++) bits[i] &= source.bytes[at + i];
    return `${type.label} ${asBuffer(bits).toString('latin1')}`;
  };
}

/** Takes in all that a record reaches. */
export function deeply(signature: Signature): Signature {
  return (record) => (record.links.length === 0 ? signature(record) : reachedFrom([record]).map(signature).join('\n'));
}
