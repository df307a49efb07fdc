/** In the Itanium ABI an empty base takes no room, but two objects of one class may never share an address. */
import type { Budget } from '../../budget.js';
import { errorAt, type Token } from '../../tokens.js';
import type { CType, Tag } from '../../types.js';
import { identityOfTag, isSame } from '../templates/arguments.js';
import { classBodyOf, elementClassOf } from './class-body.js';

export interface Placed {
  readonly type: CType;
  readonly offset: number;
}

function partsOf({ type, offset }: Placed): Placed[] {
  const { bases = [], members = [] } = classBodyOf(type)?.facts ?? {};
  const all = [
    ...bases.map((base): Placed => ({ type: { kind: 'tagged', tag: base.tag }, offset: base.offset })),
    ...members,
  ];
  return all.map((part) => ({ type: part.type, offset: offset + part.offset }));
}

/** The empty classes that start at `address`, among an object and all that it holds. */
function emptyClassesAt(address: number, object: Placed, at: Token, budget: Budget): Tag[] {
  const found: Tag[] = [];
  const objects = [object];
  for (const one of objects) {
    const { type, offset } = one;
    budget.spend(1, at);
    const size = type.kind === 'array' ? type.measure.size : (classBodyOf(type)?.measure.size ?? 0);
    if (address < offset || address >= offset + size || !elementClassOf(type)) continue;
    if (type.kind === 'array') {
      objects.push({ type: type.element, offset: address - ((address - offset) % (size / (type.length ?? 1))) });
    } else for (const part of partsOf(one)) objects.push(part);
    if (type.kind === 'tagged' && offset === address && classBodyOf(type)?.facts.isEmpty) found.push(type.tag);
  }
  return found;
}

/** Whether `empty`, which is an empty class, or one of its bases would share its address with its like in `other`. */
export function collides(empty: Placed, other: Placed, at: Token, budget: Budget): boolean {
  const objects = [empty];
  for (const one of objects) {
    const { type, offset } = one;
    if (type.kind !== 'tagged') continue;
    for (const tag of emptyClassesAt(offset, other, at, budget)) {
      const same = isSame(identityOfTag(tag), identityOfTag(type.tag));
      if (same) return true;
      if (same === false) continue;
      throw errorAt(
        at,
        'unsupported',
        `cannot tell whether ${tag.name} and ${type.tag.name} are one type`,
        'write them alike',
      );
    }
    for (const part of partsOf(one)) objects.push(part);
  }
  return false;
}
