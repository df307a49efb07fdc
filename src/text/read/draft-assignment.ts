/** Assignment to a new object. Its pointers are only noted, since what they lead to may not have been read yet. */
import type { ObjectType, PointerField } from '../../schema/fields.js';
import { writePointerTag } from '../../schema/integers.js';
import type { Step, ValueNode } from '../../schema/syntax.js';
import { isIndexed, isStruct } from '../format.js';
import { addressValue, type Destination, typeError, valueError } from '../values/interpret.js';
import { type Given, type Literal, type Spot, startOf } from './assignable.js';
import { Assignment } from './assignment.js';
import type { CompletionContext } from './completion.js';
import { Draft, NO_STEPS, type PendingPointer } from './draft.js';

export interface DraftContext extends CompletionContext {
  /** Whether pointers can lead to objects, or are only numbers. */
  readonly isLinked: boolean;
}

/** Whether a value in the place of the pointer is written after an `&`. */
export function isBoxed(object: ObjectType): boolean {
  return !isIndexed(object) && object.shape === 'single';
}

/** Checks the form of a value that stands in the place of a pointer to `object`, and returns it without its `&`. */
export function inlineValue(object: ObjectType, node: ValueNode, to: Destination, isElement = false): ValueNode {
  const fits = isBoxed(object) ? node.kind === 'boxed' && !isElement : node.kind !== 'boxed';
  if (fits && !isStruct(object)) return node.kind === 'boxed' ? node.value : node;
  const inline = isBoxed(object) ? '&value' : object.shape === 'string' ? 'a "string"' : 'an array';
  throw typeError(node, to, `null${isStruct(object) ? '' : `, ${inline}`} or the @id of a [${object.label}] section`);
}

/** The bits that a value gives beside the address, as in `@id | 0x1`. */
export function tagOf({ mask, type }: PointerField, literal: Literal, to: Destination): bigint | undefined {
  const { node } = literal;
  const tag = node.kind === 'reference' ? node.tag : literal.tag;
  if (
    !tag ||
    (mask !== undefined && (type.size > 8 || (tag & mask) === 0n) && tag >> BigInt(8 * Math.min(8, type.size)) === 0n)
  )
    return tag;
  const help = mask === undefined ? 'a mask= hint says which bits of a pointer are its address' : undefined;
  throw valueError('value-range', node, to, `has bits that ${to.path} has no room for beside its address`, help);
}

export class DraftAssignment extends Assignment<Draft> {
  /** `line` is where errors about its pointers will be placed. */
  constructor(
    protected override readonly context: DraftContext,
    private readonly line: number,
  ) {
    super(context);
  }

  /** Notes where a pointer is to lead. */
  pend(field: PointerField, spot: Spot<Draft>, target: PendingPointer['target'], steps = NO_STEPS, tag = 0n): void {
    spot.draft.put(field, spot, 0n);
    if (tag !== 0n) writePointerTag(field, spot.draft.data.view, spot.base, tag);
    spot.draft.pointers.push({ field, base: spot.base, line: this.line, target, steps });
  }

  pointer(field: PointerField, spot: Spot<Draft>, steps: readonly Step[], given: Given): void {
    const literal = given(field, spot);
    const { node } = literal;
    const to = this.destination(spot.path, literal);
    const isWhole = steps.length === 0;
    const address = isWhole ? addressValue(field, node, to) : undefined;
    if (address !== undefined) return spot.draft.put(field, spot, address);
    if (!this.context.isLinked)
      throw typeError(node, to, 'null or an address in a raw file', 'to follow pointers, add --kind pack');
    if (isWhole && node.kind === 'word' && field.type.target === 'function') return this.pend(field, spot, node.text);
    const { follow } = field;
    if (follow === undefined)
      throw typeError(node, to, 'null or an address', 'it is not followed; the as= hint says what it points to');
    const tag = tagOf(field, literal, to);
    if (isWhole && node.kind === 'reference') return this.pend(field, spot, node.id, node.steps, tag);
    const value = inlineValue(follow.object, node, to, !isWhole);
    const child =
      (isWhole ? undefined : spot.draft.children.get(spot.base + field.offset)) ?? this.inline(field, spot, tag);
    this.assign(child.plan.fields, startOf(child, child.path), steps, () => ({ ...literal, node: value }));
  }

  /** A new object, which is given in the place of a followed pointer. */
  private inline(field: PointerField, spot: Spot<Draft>, tag: bigint | undefined): Draft {
    const { object, plan } = field.follow as NonNullable<PointerField['follow']>;
    const child = new Draft(object, plan, spot.path);
    this.pend(field, spot, child, NO_STEPS, tag);
    spot.draft.children.set(spot.base + field.offset, child);
    return child;
  }
}
