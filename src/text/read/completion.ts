/** Checks, at the end of a section, that nothing was left out and that counts and selectors agree with what they govern. */
import { countError } from '../../binary/link-checks.js';
import {
  type Bytes,
  lengthUntil,
  selectedArm,
  shownArm,
  stringLength,
  stringsEnd,
  walkLeaves,
} from '../../binary/walk.js';
import {
  type ArrayField,
  type Field,
  fixedFields,
  isChecksum,
  type Plan,
  type PointerField,
  type RunField,
  type ScalarField,
  type UnionField,
  usedLength,
} from '../../schema/fields.js';
import { readField, storageOf } from '../../schema/integers.js';
import { joinPath } from '../../schema/syntax.js';
import { viewOf } from '../../support/byte-buffer.js';
import { StructdumpError, withPlace } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { AssignmentContext } from './assignment.js';
import type { NamedField } from './assignable.js';
import { Draft } from './draft.js';

export interface CompletionContext extends AssignmentContext {
  /** Asked of a member that has no value: may give it one, and says whether it did. */
  supply?(path: string, field: NamedField): boolean;
}

/**
 * Holds the array of varying length, which has `length` elements, to its count or its sentinel. The pointers at `slots`
 * lead to objects, so they are not null, though they have no address yet.
 */
export function checkLength(
  { flexible, size }: Plan,
  data: Bytes,
  length: number,
  slots: readonly number[],
  prefix = '',
): void {
  if (flexible === undefined) return;
  const { field, count, until } = flexible;
  const path = joinPath(prefix, field.path);
  const counted = count?.evaluate(data.view, 0);
  if (count !== undefined && counted !== BigInt(length)) throw countError(count.text, counted, length, path);
  if (until === undefined) return;
  const bytes = data.bytes.slice(0, size + length * field.stride);
  for (const slot of slots) bytes[slot] |= 0x80;
  const ended = lengthUntil(until, viewOf(bytes), size, field.stride, bytes.length);
  if (ended === length) return;
  const cause = ended === Infinity ? 'has none' : `has one at [${ended - 1}], before its end`;
  throw new StructdumpError(
    'count-mismatch',
    `${path} ends with the first element that is ${until.text}, but ${cause}`,
    {
      place: { path },
      help: 'make the last element, and no other, the one that ends it',
    },
  );
}

export function complete(draft: Draft, context: CompletionContext): void {
  draft.layOutStrings();
  new Completion(draft, context).run();
  for (const { target, field, base, line } of draft.pointers) {
    if (!(target instanceof Draft)) continue;
    const counted = field.follow?.count;
    try {
      if (counted !== undefined) matchLength(target, counted.text, counted.evaluate(draft.data.view, base), context);
    } catch (error) {
      throw withPlace(error, { line, path: target.path });
    }
    complete(target, context);
  }
}

function matchLength(draft: Draft, text: string, count: bigint | undefined, { leniency }: AssignmentContext): void {
  const mayGrow = leniency.zeroesMissing && count !== undefined && count <= LIMITS.recordSize.most;
  if (mayGrow && count > draft.length) draft.resize(Number(count));
  if (count === BigInt(draft.length)) return;
  throw countError(text, count, draft.length, joinPath(draft.path, draft.plan.flexible?.field.path ?? ''));
}

class Completion {
  /** How many of the unions around were given several members, whose bits cannot be told apart. */
  private sharingUnions = 0;

  constructor(
    private readonly draft: Draft,
    private readonly context: CompletionContext,
  ) {}

  run(): void {
    const { draft } = this;
    const { flexible } = draft.plan;
    const prefix = (): string => draft.path;
    // A missing count is the better thing to report, so the array it governs comes last.
    this.fields(fixedFields(draft.plan), 0, prefix);
    if (flexible?.count !== undefined)
      matchLength(draft, flexible.count.text, flexible.count.evaluate(draft.data.view, 0), this.context);
    if (flexible !== undefined) this.fields([flexible.field], 0, prefix);
    if (flexible?.until !== undefined) {
      const slots = draft.pointers.map(({ field, base }) => base + field.offset);
      checkLength(draft.plan, draft.data, draft.length, slots, draft.path);
    }
    if (draft.type.shape === 'string' && stringLength(draft.data, 0, draft.plan.size, draft.length) < draft.length) {
      throw new StructdumpError('value-range', `${draft.path} ends at its first NUL, so it cannot hold one`, {
        help: 'to keep such bytes, give the pointer a count= hint',
      });
    }
    if (draft.pointers.length > 0) this.checkLiveness();
  }

  private missing(path: string, range = '', isWorkedOut = false): void {
    const { label, leniency } = this.context;
    leniency.missing(`${label}.${path}`, range, () => {
      const help = isWorkedOut ? 'add --fix-checksums to work it out' : 'add the line, or add --missing zero';
      return new StructdumpError('missing-member', `this ${label} has no value for ${path}${range}`, {
        place: { path },
        help,
      });
    });
  }

  private isExcused(path: string, field: NamedField): boolean {
    if (isChecksum(field) && this.context.leniency.fixesChecksums) return true;
    return this.context.supply?.(path, field) ?? false;
  }

  private isGiven(field: ScalarField | PointerField, base: number): boolean {
    const { size, width } = storageOf(field);
    const { bytes, view } = this.draft.given;
    if (width !== size * 8) return BigInt.asIntN(width, readField(field, view, base)) === -1n;
    for (let at = base + field.offset, end = at + size; at < end; at++) if (bytes[at] !== 0xff) return false;
    return true;
  }

  private fields(fields: readonly Field[], base: number, prefix: () => string): void {
    for (const field of fields) {
      const path = (): string => joinPath(prefix(), field.path);
      if (field.kind === 'union') this.union(field, base, prefix);
      else if (field.kind === 'run')
        this.elements(field, base + field.offset, this.lengthInUse(field, base, path), path);
      else if (field.kind === 'repeat') {
        const length = this.lengthInUse(field, base, path);
        for (let i = 0; i < length; i++)
          this.fields(field.fields, base + field.offset + i * field.stride, () => `${path()}[${i}]`);
      } else if (!this.isGiven(field, base) && !this.isExcused(path(), field))
        this.missing(path(), '', isChecksum(field));
    }
  }

  /** An element past the count would be lost among the hidden bytes, so none may be given. */
  private lengthInUse(array: ArrayField, base: number, path: () => string): number {
    const { data, given, length } = this.draft;
    const used = usedLength(array, data.view, base, length * array.stride);
    if (array.count === undefined || this.sharingUnions > 0) return used;
    const at = base + array.offset;
    const last = given.bytes.subarray(at, at + Number(array.length) * array.stride).findLastIndex((bits) => bits !== 0);
    const givenLength = Math.floor(last / array.stride) + 1;
    if (givenLength <= used) return used;
    throw countError(array.count.text, array.count.evaluate(data.view, base), givenLength, path());
  }

  private elements(run: RunField, at: number, used: number, path: () => string): void {
    const { form, stride, element } = run;
    const { data, given } = this.draft;
    let length = form === 'string' ? Math.min(used, stringLength(data, at, stride, used) + 1) : used;
    if (form === 'strings') length = stringsEnd(data, at, used);
    let end = at;
    while (end < at + length * stride && given.bytes[end] === 0xff) end++;
    if (end === at && length > 0 && this.isExcused(path(), run)) return;
    const isGiven = (index: number): boolean =>
      this.isGiven(element, at + index * stride) || this.isExcused(`${path()}[${index}]`, element);
    for (let first = Math.floor((end - at) / stride); first < length; first++) {
      if (isGiven(first)) continue;
      let last = first;
      while (last + 1 < length && !isGiven(last + 1)) last++;
      this.missing(path(), last - first + 1 === length ? '' : `[${first}${last > first ? `..${last}` : ''}]`);
      first = last;
    }
  }

  /** Every member that the text began must be whole, and so must the selected one. */
  private union(union: UnionField, base: number, prefix: () => string): void {
    const { view } = this.draft.data;
    const selected = selectedArm(union, view, base);
    const used = this.draft.knownArmsOf(union, base);
    if (union.tagged && used === undefined) view.setUint16(base + union.offset, selected ?? union.fullest, true);
    if (union.tagged && shownArm(union, view, base) !== (selected ?? shownArm(union, view, base))) {
      const selector = joinPath(prefix(), union.select?.selector.path ?? '');
      throw new StructdumpError(
        'union-conflict',
        `${selector} selects another member of its union than the one given`,
        {
          help: 'change the selector and the member together',
        },
      );
    }
    const arms = new Set(used ?? [shownArm(union, view, base)]).add(selected ?? -1);
    arms.delete(-1);
    if (arms.size > 1) this.sharingUnions++;
    for (const arm of arms) this.fields(union.arms[arm], base, prefix);
    if (arms.size > 1) this.sharingUnions--;
  }

  private checkLiveness(): void {
    const { plan, data, pointers } = this.draft;
    const live = new Map<number, Field>();
    walkLeaves(plan.pointers, data.view, 0, data.length - plan.size, (field, base, isLive) => {
      if (isLive) live.set(base + field.offset, field);
    });
    const dead = pointers.find(
      ({ field, base }) => field.follow !== undefined && live.get(base + field.offset) !== field,
    );
    if (dead === undefined) return;
    throw new StructdumpError(
      'union-conflict',
      `${dead.field.path} is in a union member that is not selected, so it cannot lead to an object`,
      {
        place: { line: dead.line },
        help: 'give the union a select= hint, and set its selector',
      },
    );
  }
}
