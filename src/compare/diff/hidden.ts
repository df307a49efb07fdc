/** Where two files of one layout differ in bytes that no value explains. */
import { hiddenBits } from '../../binary/hidden-bytes.js';
import type { LoadedSegment } from '../../binary/record-sink.js';
import { hex } from '../../support/words.js';
import type { Outline } from '../../document/document.js';
import { type Spacing, samePadding } from '../../document/spacing.js';
import { type Item, sameBytes, sameContents } from '../../document/item.js';

function firstDifference(a: Uint8Array, b: Uint8Array): number {
  if (sameBytes(a, b)) return -1;
  const index = a.findIndex((byte, i) => byte !== b[i]);
  return index < 0 ? a.length : index;
}

/** For two records whose values are equal: the first byte that differs, or -1. */
export function hiddenInRecord(a: Item, b: Item): number {
  if (sameContents(a, b)) return -1;
  const [x, y] = [a, b].map(({ type, source, at, size }) => hiddenBits(type.plan, source, at, size));
  return firstDifference(x, y);
}

export function hiddenOutsideRecords(a: Outline, b: Outline): string[] {
  return [
    ...(sameBytes(a.head, b.head) ? [] : ['before the first record']),
    ...(sameBytes(a.tail, b.tail) ? [] : ['after the last record']),
  ];
}

/** For two files whose records are the same, and in the same order. */
export function hiddenBetweenRecords(a: Spacing, b: Spacing): string[] {
  const numbersIn = (x: ReadonlyMap<number, unknown>, y: ReadonlyMap<number, unknown>): number[] =>
    [...new Set([...x.keys(), ...y.keys()])].sort((m, n) => m - n);
  const isErasedAlike = (number: number): boolean =>
    a.erasedBefore.get(number)?.length === b.erasedBefore.get(number)?.length;
  return [
    ...numbersIn(a.paddingAfter, b.paddingAfter)
      .filter((number) => !samePadding(a.paddingAfter.get(number), b.paddingAfter.get(number)))
      .map((number) => `in the padding after record ${number}`),
    ...(numbersIn(a.erasedBefore, b.erasedBefore).every(isErasedAlike) ? [] : ['in which space is erased']),
  ];
}

/** For two images whose values are equal. */
export function hiddenInImage(a: readonly LoadedSegment[], b: readonly LoadedSegment[]): string[] {
  if (a.length !== b.length || a.some(({ address }, index) => address !== b[index].address))
    return ['in which addresses the images cover'];
  return a.flatMap(({ address, bytes }, index) => {
    const at = firstDifference(bytes, b[index].bytes);
    return at < 0 ? [] : `from address ${hex(address + BigInt(at))}`;
  });
}
