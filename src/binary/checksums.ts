/** Checks and recomputes the members that have a `checksum` hint. */
import type { ChecksumAlgorithm } from '../schema/checksum-algorithms.js';
import type { Plan, ScalarField } from '../schema/fields.js';
import { readUnsigned, writeUnsigned } from '../schema/integers.js';
import { type Bytes, pathAt, walkLeaves } from './walk.js';

/** A checksum at `slot`, which covers the bytes from `start` up to `end`. */
export interface ChecksumSlot {
  readonly field: ScalarField;
  readonly algorithm: ChecksumAlgorithm;
  readonly slot: number;
  readonly start: number;
  readonly end: number;
}

export interface WrongChecksum {
  readonly path: string;
  readonly field: ScalarField;
  readonly slot: number;
  readonly stored: bigint;
  readonly computed: bigint;
}

/** One checksum may cover another, which must then be right first. They come in the order of their slots. */
function coveredFirst(all: readonly ChecksumSlot[]): readonly ChecksumSlot[] {
  if (all.length === 1) return all;
  const ordered: ChecksumSlot[] = [];
  const entered = new Set<ChecksumSlot>();
  const enter = (index: number): void => {
    const own = all[index];
    if (entered.has(own)) return;
    entered.add(own);
    for (let i = index - 1; i >= 0 && all[i].slot >= own.start; i--) if (all[i].slot < own.end) enter(i);
    for (let i = index + 1; i < all.length && all[i].slot < own.end; i++) if (all[i].slot >= own.start) enter(i);
    ordered.push(own);
  };
  all.forEach((_, index) => enter(index));
  return ordered;
}

function slotsOf(plan: Plan, view: DataView, at: number, size: number): ChecksumSlot[] {
  const slots: ChecksumSlot[] = [];
  walkLeaves(plan.checksums, view, at, size - plan.size, (field, base) => {
    if (field.kind !== 'scalar' || field.checksum === undefined) return;
    const { algorithm, start, end } = field.checksum;
    slots.push({
      field,
      algorithm,
      slot: base + field.offset,
      start: base + start,
      end: end === 'flexible' ? at + size : base + end,
    });
  });
  return slots;
}

/** The offsets count from `origin`. */
function compute({ field, algorithm, slot, start, end }: ChecksumSlot, bytes: Uint8Array, origin = 0): bigint {
  if (slot < start || slot >= end) return BigInt(algorithm.compute(bytes, field.little, origin + start, origin + end));
  // A checksum inside its own range counts as zero, as in IP headers.
  const covered = new Uint8Array(bytes.subarray(origin + start, origin + end));
  return BigInt(algorithm.compute(covered.fill(0, slot - start, slot - start + field.type.size), field.little));
}

/** The object is at `at`, and is `size` bytes long. */
export function wrongChecksums(plan: Plan, { bytes, view }: Bytes, at: number, size: number): WrongChecksum[] {
  const wrong: WrongChecksum[] = [];
  for (const each of slotsOf(plan, view, at, size)) {
    const { field, slot } = each;
    const [stored, computed] = [readUnsigned(view, slot, field.type.size, field.little), compute(each, bytes)];
    if (stored !== computed)
      wrong.push({ path: pathAt(plan.checksums, view, at, slot) ?? field.path, field, slot, stored, computed });
  }
  return wrong;
}

/** Their offsets count from `origin`. */
export function recomputeSlots(
  slots: readonly ChecksumSlot[],
  { bytes, view }: Bytes,
  origin: number,
  isStale: (slot: ChecksumSlot) => boolean = () => true,
): void {
  for (const each of coveredFirst(slots.toSorted((a, b) => a.slot - b.slot))) {
    const { field, slot } = each;
    if (isStale(each)) writeUnsigned(view, origin + slot, field.type.size, field.little, compute(each, bytes, origin));
  }
}

/** `isStale` spares those that an edit did not touch: an erased slot must not gain a valid checksum. */
export function recomputeChecksums(
  plan: Plan,
  source: Bytes,
  at: number,
  size: number,
  isStale?: (slot: ChecksumSlot) => boolean,
): void {
  recomputeSlots(slotsOf(plan, source.view, at, size), source, 0, isStale);
}
