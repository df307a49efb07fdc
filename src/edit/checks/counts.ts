/** Checks the fixed arrays of an edited item against the counts that say how much of them is in use. */
import { countError } from '../../binary/link-checks.js';
import { walkPaths } from '../../binary/walk.js';
import { type ArrayField, usedLength } from '../../schema/fields.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import type { Edit } from '../edit.js';

/** A value that was given for the whole of such an array. */
export interface GivenList {
  readonly array: ArrayField;
  readonly base: number;
  readonly path: string;
  readonly length: number;
}

export function checkCounts(edit: Edit, lists: Iterable<GivenList>, warn: Warn): void {
  const { item, old, data } = edit;
  for (const { array, base, path, length } of lists) {
    if (array.count !== undefined && length !== usedLength(array, data.view, base, 0))
      throw countError(array.count.text, array.count.evaluate(data.view, base), length, path);
  }
  walkPaths(item.type.plan.checked, data.view, 0, item.extraBytes, '', (field, base, path, used) => {
    if (!('count' in field) || field.count === undefined) return;
    const { count, stride, length } = field;
    const at = base + field.offset;
    const isOld = at < old.bytes.length;
    const [now, before] = [count.evaluate(data.view, base), isOld ? count.evaluate(old.view, base) : undefined];
    if (now !== before && now !== BigInt(used))
      throw new StructdumpError(
        'count-mismatch',
        `${count.text} is ${now ?? 'undefined'}, but ${path} has room for ${length}`,
      );
    if (edit.touches(at + used * stride, at + Number(length) * stride)) {
      throw new StructdumpError('count-mismatch', `${count.text} is ${now}, so ${path} is in use only up to there`, {
        help: 'change the count and the elements together',
      });
    }
    const oldUsed = isOld ? usedLength(field, old.view, base, 0) : used;
    if (used > oldUsed && edit.firstUnassigned(at + oldUsed * stride, at + used * stride) !== undefined)
      warn({
        message: `${count.text} has grown, so ${path} now shows bytes that were not in use, from [${oldUsed}] on`,
      });
  });
}
