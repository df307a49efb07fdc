/** Checks and recomputes the members that have a `checksum` hint. */
import type { Plan, ScalarField } from '../schema/fields.js';
import { readUnsigned, writeUnsigned } from '../schema/integers.js';
import type { Place, Warn } from '../support/errors.js';
import { hex } from '../support/words.js';
import { type Bytes, pathAt, walkLeaves } from './walk.js';

export interface WrongChecksum {
  readonly path: string;
  readonly stored: bigint;
  readonly computed: bigint;
}

/** A checksum at `slot`, which covers the bytes from `start` up to `end`. */
export interface ChecksumSite {
  readonly field: ScalarField;
  readonly slot: number;
  readonly start: number;
  readonly end: number;
}

/** One checksum may cover another, which must then be right first. Sites come in the order of their slots. */
function coveredFirst(sites: readonly ChecksumSite[]): ChecksumSite[] {
  const ordered: ChecksumSite[] = [];
  const entered = new Set<ChecksumSite>();
  const enter = (index: number): void => {
    const site = sites[index];
    if (entered.has(site)) return;
    entered.add(site);
    for (let i = index - 1; i >= 0 && sites[i].slot >= site.start; i--) if (sites[i].slot < site.end) enter(i);
    for (let i = index + 1; i < sites.length && sites[i].slot < site.end; i++)
      if (sites[i].slot >= site.start) enter(i);
    ordered.push(site);
  };
  sites.forEach((_, index) => enter(index));
  return ordered;
}

function sitesOf(plan: Plan, view: DataView, at: number, size: number): ChecksumSite[] {
  const sites: ChecksumSite[] = [];
  walkLeaves(plan.checksums, view, at, size - plan.size, (field, base) => {
    if (field.kind !== 'scalar' || field.checksum === undefined) return;
    const { start, end } = field.checksum;
    sites.push({
      field,
      slot: base + field.offset,
      start: base + start,
      end: end === 'flexible' ? at + size : base + end,
    });
  });
  return sites;
}

function compute({ field, slot, start, end }: ChecksumSite, bytes: Uint8Array): bigint {
  let covered = bytes.subarray(start, end);
  // A checksum inside its own range counts as zero, as in IP headers.
  if (slot >= start && slot < end)
    covered = new Uint8Array(covered).fill(0, slot - start, slot - start + field.type.size);
  return BigInt(field.checksum?.algorithm.compute(covered) ?? 0);
}

/** The object is at `at`, and is `size` bytes long. */
export function wrongChecksums(plan: Plan, { bytes, view }: Bytes, at: number, size: number): WrongChecksum[] {
  return sitesOf(plan, view, at, size).flatMap((site) => {
    const { field, slot } = site;
    const [stored, computed] = [readUnsigned(view, slot, field.type.size, field.little), compute(site, bytes)];
    return stored === computed ? [] : { path: pathAt(plan.checksums, view, at, slot) ?? field.path, stored, computed };
  });
}

/** `isStale` spares those that an edit did not touch: an erased slot must not gain a valid checksum. */
export function recomputeChecksums(
  plan: Plan,
  { bytes, view }: Bytes,
  at: number,
  size: number,
  isStale: (site: ChecksumSite) => boolean = () => true,
): void {
  for (const site of coveredFirst(sitesOf(plan, view, at, size))) {
    if (isStale(site)) writeUnsigned(view, site.slot, site.field.type.size, site.field.little, compute(site, bytes));
  }
}

/** Gathers the wrong checksums of a whole file into one warning. */
export class ChecksumReport {
  private first: { readonly wrong: WrongChecksum; readonly place: Place } | undefined;
  private count = 0;

  constructor(private readonly fix: boolean) {}

  check(plan: Plan, source: Bytes, at: number, size: number, place: Place): void {
    if (this.fix) return recomputeChecksums(plan, source, at, size);
    const wrong = wrongChecksums(plan, source, at, size);
    if (wrong.length === 0) return;
    this.count += wrong.length;
    this.first ??= { wrong: wrong[0], place };
  }

  report(warn: Warn, help = 'if the values are right, structdump set on any one of them recomputes it'): void {
    if (this.first === undefined) return;
    const { wrong, place } = this.first;
    const others = this.count > 1 ? `, and ${this.count - 1} more like it` : '';
    const message = `wrong checksum: ${wrong.path} is ${hex(wrong.stored)}, but what it covers gives ${hex(wrong.computed)}${others}`;
    warn({ message, place, help });
  }
}
