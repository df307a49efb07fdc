/** The ways in which a file may be cut into records of one layout. */
import { loneType } from '../../schema/sequence.js';
import type { RecordType } from '../../schema/types.js';
import { hex, plural } from '../../support/words.js';
import { isBlank } from '../instances.js';
import type { Option } from '../proposal.js';
import type { Reading } from '../reading.js';
import { chainsOf, needsLength } from './chains.js';

export interface Framing {
  readonly options: readonly Option[];
  /** In bits, as in variants.ts. */
  readonly cost: number;
  readonly evidence: string;
  /** It passes over bytes that may be data. */
  readonly isDoubtful?: boolean;
}

const AS_GIVEN: Framing = { options: [], cost: 0, evidence: '' };
const COSTS = { blankEnd: 2, run: 8, unexplainedEnd: 16 };

function framingWith(option: Option, file: Uint8Array, from: number, where: string): Framing {
  const follow = `${plural(file.length - from, 'byte')} after ${where}`;
  return isBlank(file, from, file.length)
    ? { options: [option], cost: COSTS.blankEnd, evidence: `the file has ${follow}, all ${hex(file[from], 2)}` }
    : { options: [option], cost: COSTS.unexplainedEnd, evidence: `nothing explains ${follow}`, isDoubtful: true };
}

/** In a file with addresses, a lone type is one record. A log that was read out as Intel HEX has more. */
function asRun({ settings, objectCount, format, schema }: Reading, root: RecordType): Framing[] {
  const isBare = schema.sequence[0].repetition.kind === 'bare';
  if (!isBare || objectCount > 1 || format?.name === 'flat' || settings.root !== undefined) return [];
  const evidence = 'what follows the first record reads well as more of them';
  return [{ options: [['type', `${settings.type ?? root.name}[]`]], cost: COSTS.run, evidence }];
}

/** `reading` was made with --tail, so that it shows what is left over. `hasTail` says whether the user gave that too. */
export function framingsOf(reading: Reading, hasTail: boolean): Framing[] {
  const { kind, objects, leftover, settings, schema, heap } = reading;

  const root = schema.sequence[0].repetition.kind === 'count' ? undefined : loneType(schema.sequence);
  if (kind !== 'raw') return root === undefined ? [AS_GIVEN] : [AS_GIVEN, ...asRun(reading, root)];
  const chains = root === undefined ? [] : chainsOf(reading, root);
  if (root !== undefined && chains.length > 0 && needsLength(root)) return chains;
  if (leftover === 0 || hasTail) return [AS_GIVEN, ...chains];

  const withTail = framingWith(['tail', true], heap.bytes, heap.bytes.length - leftover, 'the last whole record');
  // A sequence that ends by itself needs no --tail.
  if (root === undefined || objects.length === 0) return [AS_GIVEN, withTail, ...chains];
  const type = `${settings.type?.replace(/\s*\[\s*\]\s*$/, '') ?? root.name}[1]`;
  const alone = framingWith(['type', type], heap.bytes, objects[0].end, 'the first record');
  return [...(alone.isDoubtful && objects.length > 1 ? [withTail, alone] : [alone]), ...chains];
}
