/** Seconds since 1970. The number stays the value, and the date is a comment. */
import { AS_INTEGER, type ValueStyle } from '../value-style.js';
import { ALWAYS, type MemberHint } from './hint.js';

/** The seconds of the years 1 to 9999. */
export const [FIRST_TIME, LAST_TIME] = [-62_135_596_800, 253_402_300_799];

function dateOf(stored: bigint): string | undefined {
  if (stored < FIRST_TIME || stored > LAST_TIME) return undefined;
  return `${new Date(Number(stored) * 1000).toISOString().slice(0, 19)}Z`;
}

export const time: MemberHint<void, true, ValueStyle<'time'>> = {
  rivalry: 'style',
  isInVersion1: ALWAYS,
  check: (_, subject) => subject.requireIntegers(),
  style: () => ({ ...AS_INTEGER, kind: 'time', remark: dateOf }),
};
