/** The members in which two items differ. They are compared by path and value, so their layouts need not agree. */
import { convertFloat } from '../../binary/floats.js';
import { isChecksum, type RunField, type ScalarField } from '../../schema/fields.js';
import { pointerTag, readField } from '../../schema/integers.js';
import { formatScalar, ROW_LENGTHS } from '../../text/values/format.js';
import { isUntouched, type Item } from '../../document/item.js';
import { edgeOf, type Leaf, lengthInUse, pathInto, type ValueLine, type Values } from '../../document/values.js';
import type { Pairs } from '../match/pairs.js';
import { hunksBetween } from '../match/strings.js';

export interface Change {
  readonly removed: readonly ValueLine[];
  readonly added: readonly ValueLine[];
  /** Set for a checksum, which changes along with what it covers. */
  readonly isChecksum?: boolean;
}

function sameScalar(
  a: ScalarField,
  aView: DataView,
  aBase: number,
  b: ScalarField,
  bView: DataView,
  bBase: number,
): boolean {
  const [x, y] = [readField(a, aView, aBase), readField(b, bView, bBase)];
  if (a === b) return x === y;
  if (formatScalar(a, aView, aBase) === formatScalar(b, bView, bBase)) return true;
  if (a.type.kind === 'float' && b.type.kind === 'float')
    return a.type.format !== b.type.format && convertFloat(a.type.format, x, b.type.format) === y;
  // One number may be shown in two ways, but two names in an enum are two values, and so are two scaled amounts.
  if (a.style.kind === b.style.kind && !a.style.isPattern && a.style.kind !== 'plain') return false;
  return x === y && [a, b].every(({ type }) => type.kind !== 'float') && [a, b].some(({ type }) => type.kind === 'int');
}

function isList(leaf: Leaf): leaf is Leaf<RunField> {
  return leaf.field.kind === 'run' && (leaf.field.form === 'list' || leaf.field.form === 'bytes');
}

function tagOf({ item, field, base }: Leaf): bigint {
  return field.kind === 'pointer' ? pointerTag(field, item.source.view, base) : 0n;
}

function isStrings({ field }: Leaf): boolean {
  return field.kind === 'run' && field.form === 'strings';
}

/** A string that has only moved up or down is no change. */
function stringChanges({ removed, added }: Change): Change[] {
  const [before, after] = [removed, added].map((lines) => lines.map(({ value }) => value));
  return hunksBetween(before, after).map(({ start, end, newStart, newEnd }) => ({
    removed: removed.slice(start, end),
    added: added.slice(newStart, newEnd),
  }));
}

export class MemberComparer {
  constructor(
    private readonly before: Values,
    private readonly after: Values,
    private readonly pairs: Pairs,
  ) {}

  changes(a: Item, b: Item): Change[] {
    if (isUntouched(a, b)) return [];
    return this.ofLeaves(this.before.leaves(a), this.after.leaves(b));
  }

  private ofLeaves(a: readonly Leaf[], b: readonly Leaf[]): Change[] {
    const [inA, inB] = [new Map(a.map((leaf, index) => [leaf.path, index])), new Set(b.map(({ path }) => path))];
    let next = 0;
    const removals = (): Change[] => {
      const start = next;
      while (next < a.length && !inB.has(a[next].path)) next++;
      return a.slice(start, next).map((leaf) => ({ removed: this.before.lines(leaf), added: [] }));
    };
    const changes = b.flatMap((leaf) => {
      const earlier = removals();
      const index = inA.get(leaf.path);
      if (index === undefined) return [...earlier, { removed: [], added: this.after.lines(leaf) }];
      next++;
      return [...earlier, ...this.ofLeaf(a[index], leaf)];
    });
    return [...changes, ...removals()];
  }

  private ofLeaf(a: Leaf, b: Leaf): Change[] {
    const whole = (): Change => ({ removed: this.before.lines(a), added: this.after.lines(b) });
    if (a.field.kind === 'scalar' && b.field.kind === 'scalar') {
      if (sameScalar(a.field, a.item.source.view, a.base, b.field, b.item.source.view, b.base)) return [];
      return [isChecksum(b.field) ? { ...whole(), isChecksum: true } : whole()];
    }
    if (isList(a) && isList(b)) return this.ofList(a, b, whole);
    if (isStrings(a) && isStrings(b)) return stringChanges(whole());
    const [x, y] = [edgeOf(a), edgeOf(b)];
    if (x && y && tagOf(a) !== tagOf(b)) return [whole()];
    if (x && y && !x.target.isInline && !y.target.isInline)
      return this.pairs.forward.get(x.target) === y.target && pathInto(x) === pathInto(y) ? [] : [whole()];
    if (x?.target.isInline && y?.target.isInline) {
      const inner = this.ofLeaves(this.before.inlineLeaves(x, a.path), this.after.inlineLeaves(y, b.path));
      return inner.length === 0 || x.target.type.shape === 'array' ? inner : [whole()];
    }
    const change = whole();
    // An address is as wide as its target makes it.
    const spell = (lines: readonly ValueLine[]): string =>
      lines.map(({ value }) => value.replace(/^0x0*/, '0x')).join();
    return spell(change.removed) === spell(change.added) ? [] : [change];
  }

  /** An array that fits one line is shown whole, and of a longer one, each stretch that differs. */
  private ofList(a: Leaf<RunField>, b: Leaf<RunField>, whole: () => Change): Change[] {
    const [lengthA, lengthB] = [a, b].map(lengthInUse);
    const [x, y, longest] = [a.field, b.field, Math.max(lengthA, lengthB)];
    const at = ({ base, field }: Leaf<RunField>, index: number): number => base + field.offset + index * field.stride;
    const isSame = (i: number): boolean =>
      i < lengthA &&
      i < lengthB &&
      sameScalar(x.element, a.item.source.view, at(a, i), y.element, b.item.source.view, at(b, i));
    const changes: Change[] = [];
    for (let first = 0; first < longest; first++) {
      if (isSame(first)) continue;
      if (longest <= ROW_LENGTHS[x.form]) return [whole()];
      let end = first + 1;
      while (end < longest && !isSame(end)) end++;
      const rows = (values: Values, leaf: Leaf<RunField>, length: number): ValueLine[] =>
        first < length ? values.rows(leaf, first, Math.min(end, length) - first) : [];
      changes.push({ removed: rows(this.before, a, lengthA), added: rows(this.after, b, lengthB) });
      first = end;
    }
    return changes;
  }
}
