/** Warns of a new string that takes more from its array than the old one did. */
import { type Bytes, stringLength, stringsEnd } from '../../binary/walk.js';
import type { RunField } from '../../schema/fields.js';
import type { Warn } from '../../support/errors.js';
import { growthWarning } from '../../text/read/hidden.js';
import type { Edit } from '../edit.js';

export interface GivenString {
  readonly run: RunField;
  readonly at: number;
  readonly path: string;
  readonly isInUnion: boolean;
}

/** How many units the string at `at` takes, with the NUL that ends it. */
export function textEnd({ form, stride, length }: RunField, source: Bytes, at: number): number {
  const room = Number(length);
  return form === 'strings' ? stringsEnd(source, at, room) : Math.min(room, stringLength(source, at, stride, room) + 1);
}

function isTerminated(run: RunField, source: Bytes, at: number): boolean {
  return stringLength(source, at + (textEnd(run, source, at) - 1) * run.stride, run.stride, 1) === 0;
}

export function warnOfStrings({ old, data }: Edit, given: readonly GivenString[], warn: Warn): void {
  for (const { run, at, path } of given) {
    if (at + Number(run.length) * run.stride > old.bytes.length) continue;
    const [oldEnd, end] = [old, data].map((source) => at + textEnd(run, source, at) * run.stride);
    if (old.bytes.subarray(oldEnd, end).some((byte) => byte !== 0)) warn(growthWarning(path));
    if (isTerminated(run, old, at) && !isTerminated(run, data, at))
      warn({
        message: `${path} now fills its array, and has no NUL to end it`,
        help: 'C code that reads it as a string will run past it',
      });
  }
}
