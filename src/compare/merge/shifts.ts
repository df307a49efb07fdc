/** Elements of an array are merged by index, which is wrong where one side has moved or replaced them. */
import type { RepeatField } from '../../schema/fields.js';
import { namedMembers } from '../../schema/members.js';
import { subobjectAt } from '../../schema/subobjects.js';
import { joinPath, parseText } from '../../schema/syntax.js';
import { isRecord } from '../../schema/types.js';
import { countEach } from '../../support/counts.js';
import { asBuffer } from '../../support/encoding.js';
import { SIDES, type Versions } from './conflicts.js';
import type { Version } from './version.js';

export interface ArrayAt {
  readonly field: RepeatField;
  readonly at: number;
  readonly length: number;
  /** In its object. */
  readonly path: string;
}

function keySpan({ item }: Version, path: string): [offset: number, size: number] | undefined {
  // A path must start with a name, which that of an array object lacks.
  const { steps } = parseText('Path', `${joinPath('object', path)}[0]`);
  const element = subobjectAt(item.type, item.size, steps.slice(1));
  if (element === undefined || !isRecord(element.type)) return undefined;
  const key = [...namedMembers(element.type).values()].find(({ member }) => member.hints?.key);
  return key && [key.offset, key.member.type.size];
}

/** Returns a test of whether, on either side, an index no longer holds the element that it held in the base. */
export function shiftTest(
  versions: Versions<Version>,
  { field, at, length, path }: ArrayAt,
): (index: number) => boolean {
  const { base } = versions;
  if (base === undefined) return () => false;
  const { stride } = field;
  const elementsOf = ({ bytes }: Version): string[] =>
    Array.from({ length }, (_, i) => asBuffer(bytes).toString('latin1', at + i * stride, at + (i + 1) * stride));
  const elements = elementsOf(base);
  const counts = countEach(elements);
  const arrivals = new Set(
    SIDES.flatMap((side) => elementsOf(versions[side]).filter((each, i) => each !== elements[i])),
  );
  const [keyOffset, keySize] = keySpan(base, path) ?? [0, 0];
  return (index) => {
    const key = at + index * stride + keyOffset;
    const hasMoved = counts.get(elements[index]) === 1 && arrivals.has(elements[index]);
    return hasMoved || SIDES.some((side) => !versions[side].sameSpan(base, key, key + keySize));
  };
}
