/** Assignment to an object that has values. A path may go on through its pointers, and a pointer may be aimed anew. */
import { leadsToWhole, stepsInto } from '../binary/graph.js';
import { NO_ROOM_HELP } from '../binary/image/reframe.js';
import type { Outline } from '../document/document.js';
import { type Edge, Item } from '../document/item.js';
import { type Follow, isChecksum, type PointerField, type RunField, type ScalarField } from '../schema/fields.js';
import { pointerTag, readField } from '../schema/integers.js';
import { spellType } from '../schema/spelling.js';
import { sameType, subobjectAt } from '../schema/subobjects.js';
import { type ReferenceNode, spellSteps, type Step } from '../schema/syntax.js';
import { StructdumpError } from '../support/errors.js';
import { isStruct, sectionPrefix } from '../text/format.js';
import { type Given, type Literal, type Spot, startOf } from '../text/read/assignable.js';
import { Assignment, type AssignmentContext } from '../text/read/assignment.js';
import { inlineValue, tagOf } from '../text/read/draft-assignment.js';
import { addressValue, type Destination, typeError, valueError } from '../text/values/interpret.js';
import type { Change } from './change.js';
import type { Edit } from './edit.js';
import { undefinedId } from './find-item.js';

export interface EditContext extends AssignmentContext {
  readonly isLinked: boolean;
  readonly isPack: boolean;
  /** The objects that a reference may name. */
  readonly scope: readonly Item[];
  readonly source: Change['source'];
  /** Whether a text that is edited may be given the names of constants. */
  readonly keepsNames?: boolean;
  readonly functionName: Outline['functionName'];
  editOf(item: Item): Edit;
}

/** What a path calls an object that has a section of its own. */
function nameOf({ id, type }: Item): string {
  return isStruct(type) ? `@${id}` : `@${id}.value`;
}

function resolve(scope: readonly Item[], follow: Follow, node: ReferenceNode, to: Destination): Omit<Edge, 'slot'> {
  const target = scope.find(({ id }) => id === node.id) ?? (node.id === 'root' ? scope[0] : undefined);
  const ids = (): (string | undefined)[] => scope.map(({ id }) => id);
  if (target === undefined) throw undefinedId(node.id, ids());
  if (node.steps.length === 0 && target.type === follow.object) return { follow, target, offset: follow.inset };
  // As in C, an array stands for its first element.
  const found = [node.steps, [...node.steps, 0]]
    .map((steps) => subobjectAt(target.type, target.size, steps))
    .find((each) => each !== undefined && sameType(each.type, follow.pointee));
  if (found !== undefined) return { follow, target, offset: found.offset };
  throw valueError('reference-type', node, to, `is not a ${spellType(follow.pointee)}, which ${to.path} points to`);
}

export class EditAssignment extends Assignment<Edit> {
  constructor(protected override readonly context: EditContext) {
    super(context);
  }

  apply(item: Item, change: Change): void {
    const start = startOf(this.context.editOf(item), sectionPrefix(item.type));
    change.feed((steps, given) => this.assignInSection(item.type.plan.fields, start, steps, given), this.context);
  }

  override scalar(field: ScalarField, spot: Spot<Edit>, literal: Literal): void {
    const { source } = this.context;
    if (source !== 'argument' && isChecksum(field)) return;
    super.scalar(field, spot, literal);
    const { node, line } = literal;
    const isNumber = node.kind === 'integer' || node.kind === 'decimal';
    const isName = node.kind === 'word' || node.kind === 'flags';
    // A dump must stay readable without the header that a constant came from.
    if (source !== 'table' && field.style.kind === 'plain' && (isNumber || (isName && this.context.keepsNames)))
      spot.draft.spell(field, spot.base, line.slice(node.start, node.end));
  }

  /** A dump has every string of a list, so it replaces the list. Any other source may have only some. */
  override strings(run: RunField, spot: Spot<Edit>, steps: readonly Step[], given: Given): void {
    if (this.context.source === 'dump' && steps[0] === 0) spot.draft.strings.clear(run, spot);
    super.strings(run, spot, steps, given);
  }

  pointer(field: PointerField, spot: Spot<Edit>, steps: readonly Step[], given: Given): void {
    if (steps.length > 0) return this.passThrough(field, spot, steps, given);
    const { isLinked, isPack, scope, source, functionName, editOf } = this.context;
    const { draft, base } = spot;
    const literal = given(field, spot);
    const { node, line } = literal;
    const to = this.destination(spot.path, literal);
    const follow = isLinked ? field.follow : undefined;
    const address = addressValue(field, node, to);
    // For a pointer to a number, 72 is far more likely a slip for &72 than an address.
    const isMeant = !isPack && (follow === undefined || /^0x/i.test(line.slice(node.start)));
    if (address !== undefined && (node.kind === 'word' || isMeant)) return draft.aim(field, spot, address);
    // A dump of this very file has the names of its functions.
    if (node.kind === 'word' && node.text === functionName?.(readField(field, draft.data.view, base))) return;
    if (follow === undefined) throw typeError(node, to, isPack ? 'only null in a pack' : 'null or an address');
    if (node.kind === 'reference') {
      // In a text, a reference with no bits beside it says that they are zero.
      const tag = tagOf(field, literal, to) ?? (source === 'argument' ? pointerTag(field, draft.data.view, base) : 0n);
      return draft.aim(field, spot, resolve(scope, follow, node, to), tag);
    }
    const value = inlineValue(follow.object, node, to);
    const start = startOf(editOf(this.inlineTarget(field, follow, spot)), spot.path);
    this.assign(follow.plan.fields, start, [], () => ({ ...literal, node: value }));
  }

  /** The object that takes a value which is given in the place of the pointer. Only a pack has room for a new one. */
  private inlineTarget(field: PointerField, follow: Follow, spot: Spot<Edit>): Item {
    const old = spot.draft.item.edgeAt(spot.base + field.offset)?.target;
    if (old?.isInline) return old;
    if (!this.context.isPack) {
      const help = old ? `it leads into ${nameOf(old)}, which is shared; set that to change it for all` : NO_ROOM_HELP;
      throw new StructdumpError('no-room', `the image has no place for a new value of ${spot.path}`, { help });
    }
    const target = Item.blank(follow.object, follow.object.plan.size);
    target.isInline = true;
    spot.draft.aim(field, spot, { follow, target, offset: 0 }, pointerTag(field, spot.draft.data.view, spot.base));
    return target;
  }

  private passThrough(field: PointerField, spot: Spot<Edit>, steps: readonly Step[], given: Given): void {
    const { draft, base, path } = spot;
    const edge = draft.item.edgeAt(base + field.offset);
    if (edge === undefined) {
      const message = `${path} is null or is not followed, so there is no ${spellSteps(steps, path)}`;
      throw new StructdumpError('unknown-member', message);
    }
    const edit = this.context.editOf(edge.target);
    if (leadsToWhole(edge)) return this.assign(edge.follow.plan.fields, startOf(edit, path), steps, given);
    const into = [...stepsInto(edge)];
    const [first, last] = [steps[0], into.at(-1)];
    // As in C, an index counts from the element that the pointer is at.
    if (typeof first === 'number' && typeof last === 'number') into.splice(-1, 1, last + first, ...steps.slice(1));
    else into.push(...steps);
    this.assign(edge.target.type.plan.fields, startOf(edit, nameOf(edge.target)), into, given);
  }
}
