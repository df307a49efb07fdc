/** The ways in which a file may be cut into records of one layout. */
import { isRecord } from '../../schema/types.js';
import { hex, plural } from '../../support/words.js';
import { isBlank } from '../instances.js';
import type { Option } from '../proposal.js';
import type { Reading } from '../reading.js';
import { chainsOf, uncountedArray } from './chains.js';

export interface Framing {
  readonly options: readonly Option[];
  /** In bits, as in variants.ts. */
  readonly cost: number;
  readonly evidence: string;
  /** It passes over bytes that may be data. */
  readonly isDoubtful?: boolean;
}

const AS_GIVEN: Framing = { options: [], cost: 0, evidence: '' };
const COSTS = { blankEnd: 2, unexplainedEnd: 16 };

function framingWith(option: Option, file: Uint8Array, from: number, where: string): Framing {
  const follow = `${plural(file.length - from, 'byte')} after ${where}`;
  return isBlank(file, from, file.length)
    ? { options: [option], cost: COSTS.blankEnd, evidence: `the file has ${follow}, all ${hex(file[from], 2)}` }
    : { options: [option], cost: COSTS.unexplainedEnd, evidence: `nothing explains ${follow}`, isDoubtful: true };
}

/** `reading` was made with --tail, so that it shows what is left over. `type` and `tail` are as the user gave them. */
export function framingsOf(file: Uint8Array, reading: Reading, { type, tail }: Reading['settings']): Framing[] {
  const { kind, objects, leftover, settings } = reading;
  if (kind !== 'raw') return [AS_GIVEN];
  const first = objects.at(0);
  const offset = settings.offset ?? 0;
  const isLoneType = !/[,|[(]/.test(type ?? '');
  const root = isLoneType && first !== undefined && isRecord(first.type) ? first.type : undefined;
  const array = root && uncountedArray(root);
  const chains = root && array ? chainsOf(file.subarray(offset), reading, root, array) : [];
  if (leftover === 0 || tail === true) return [AS_GIVEN, ...chains];

  const withTail = framingWith(['tail', true], file, file.length - leftover, 'the last whole record');
  // A type with a count leaves the end of the file alone, and then the first of these is read without error.
  if (root === undefined || first === undefined) return [AS_GIVEN, withTail];
  const alone = framingWith(['type', `${type ?? root.name}[1]`], file, offset + first.end, 'the first record');
  return [...(alone.isDoubtful && objects.length > 1 ? [withTail, alone] : [alone]), ...chains];
}
