/** Merges what lies between records. Erased space gives way to them, so that they keep their places and the file its size. */
import { Framer } from '../../binary/framing/framer.js';
import type { HeldFile } from '../../document/document.js';
import { type Erased, Spacing, samePadding } from '../../document/spacing.js';
import type { Item } from '../../document/item.js';
import { formatBytes } from '../../text/values/format.js';
import { type Conflicts, mapVersions, type Side, SIDES, type Versions, winnerOf } from './conflicts.js';

/** A record's number in each version that has it. */
export type Numbers = Readonly<Record<keyof Versions<number>, number | undefined>>;

function spacingOf({ base, ours, theirs }: Versions<HeldFile>): Spacing[] {
  return [ours, theirs, base ?? ours].map(({ spacing }) => spacing);
}

class SpacingMerger {
  readonly spacing = new Spacing();
  private readonly framer: Framer;
  private readonly anyErased: Erased | undefined;

  constructor(
    private readonly heldFiles: Versions<HeldFile>,
    private readonly conflicts: Conflicts,
  ) {
    this.framer = new Framer(heldFiles.ours.contents.schema);
    [this.anyErased] = spacingOf(heldFiles).flatMap(({ erasedBefore }) => [...erasedBefore.values()]);
  }

  /** Without `record`, it is the end of the file. */
  add(number: number, numbers: Numbers, record?: Item): void {
    if (record !== undefined) this.mergePadding(number, numbers);
    if (this.anyErased === undefined) return;
    const erased = this.erasedBefore(number, numbers, record === undefined);
    if (erased.length > 0) {
      this.spacing.erasedBefore.set(number, erased);
      this.framer.admitErased(erased.length);
    }
    if (record !== undefined) this.framer.admit(record.type, record.source, record.at, record.size);
  }

  /** For a record that only one side has, that side stands for the other too. */
  private versionsOf<T>(
    numbers: Numbers,
    find: (spacing: Spacing, number: number) => T,
  ): Versions<{ readonly value: T }> {
    const [base, ours, theirs] = (['base', ...SIDES] as const).map((version) => {
      const [held, number] = [this.heldFiles[version], numbers[version]];
      return held === undefined || number === undefined ? undefined : { value: find(held.spacing, number) };
    });
    return { base, ours: ours ?? theirs, theirs: theirs ?? ours } as Versions<{ value: T }>;
  }

  private mergePadding(number: number, numbers: Numbers): void {
    const versions = this.versionsOf(numbers, ({ paddingAfter }, each) => paddingAfter.get(each));
    const side =
      winnerOf(versions, (a, b) => samePadding(a.value, b.value)) ??
      this.conflicts.choose({
        path: `the padding after [${number}]`,
        values: mapVersions(versions, ({ value }) => value && formatBytes(value.bytes.subarray(0, 32))),
      });
    const { value } = versions[side];
    if (value !== undefined) this.spacing.paddingAfter.set(number, value);
  }

  private erasedBefore(number: number, numbers: Numbers, isEnd: boolean): Erased {
    const path = isEnd ? 'the end of the file' : `[${number}]`;
    const { offset, step } = this.framer.position;
    const starts = this.versionsOf(numbers, (spacing, each) => spacing.starts[each]);
    const erased = this.versionsOf(numbers, (spacing, each) => spacing.erasedBefore.get(each));
    const own = erased.ours.value ?? erased.theirs.value ?? (isEnd ? erased.base?.value : undefined);
    const { byte } = own ?? (this.anyErased as Erased);
    const isSlot = step?.erasedSlot !== undefined;
    // Where records vary in size, one follows the last unless it was set apart, as at the start of a sector.
    if (own === undefined && !isSlot) return { byte, length: 0 };
    const choose = (): Side => this.conflicts.choose({ path, reason: 'each side moved it, to a different place' });
    const side = winnerOf(starts, (a, b) => a.value === b.value) ?? choose();
    // A version that was migrated has lost its places.
    const length = (starts[side].value ?? offset) - offset;
    const isInBoth = numbers.ours !== undefined && numbers.theirs !== undefined;
    if (length < 0 && isInBoth && (own !== undefined || starts.ours.value === starts.theirs.value))
      this.conflicts.add({
        path,
        reason: 'with both changes, the records before it would take more room than there is',
      });
    return { byte, length: Math.max(0, length) };
  }
}

/** `records` are all those of the merged file. */
export function mergeSpacing(
  heldFiles: Versions<HeldFile>,
  conflicts: Conflicts,
  records: Iterable<readonly [Item, Numbers]>,
): Spacing {
  const merger = new SpacingMerger(heldFiles, conflicts);
  if (spacingOf(heldFiles).every(({ erasedBefore, paddingAfter }) => erasedBefore.size + paddingAfter.size === 0))
    return merger.spacing;
  let number = 0;
  for (const [record, numbers] of records) merger.add(number++, numbers, record);
  merger.add(
    number,
    mapVersions(heldFiles, ({ list }) => list.length),
  );
  return merger.spacing;
}
