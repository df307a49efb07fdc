/** What it means to assign to a pointer itself. */
import type { Follow, PointerField } from '../schema/fields.js';
import { spellType } from '../schema/spelling.js';
import { sameType, subobjectAt } from '../schema/subobjects.js';
import type { ReferenceNode, ValueNode } from '../schema/syntax.js';
import { StructdumpError } from '../support/errors.js';
import { isIndexed, isStruct } from '../text/format.js';
import { addressValue, type Destination, typeError, valueError } from '../text/values/interpret.js';
import { type Edge, Item } from '../document/item.js';
import type { Edit } from './edit.js';
import { undefinedId } from './find-item.js';

export const NO_ROOM_HELP =
  'an image is edited in place; to add or grow objects, make a pack with from-text --kind pack';

export interface PointerContext {
  readonly isLinked: boolean;
  readonly isPack: boolean;
  /** The objects that a reference may name. */
  readonly scope: readonly Item[];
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

/** Where the value is that of what the pointer leads to, returns the edge to the object that is to take it. */
export function aimPointer(
  { isLinked, isPack, scope }: PointerContext,
  edit: Edit,
  field: PointerField,
  base: number,
  node: ValueNode,
  to: Destination,
): Edge | undefined {
  const follow = isLinked ? field.follow : undefined;
  const slot = base + field.offset;
  const aim = (address: bigint, edge?: Edge): void => {
    edit.put(field, base, address, to.path);
    edit.link(slot, edge);
  };
  const address = addressValue(field, node, to);
  // For a pointer to a number, 72 is far more likely a slip for &72 than an address.
  const isMeant = !isPack && (follow === undefined || /^0x/i.test(to.line.slice(node.start)));
  if (address !== undefined && (node.kind === 'word' || isMeant)) return void aim(address);
  if (follow === undefined) throw typeError(node, to, isPack ? 'only null in a pack' : 'null or an address');
  if (node.kind === 'reference') return void aim(0n, { slot, ...resolve(scope, follow, node, to) });
  const { object } = follow;
  const isBoxed = !isIndexed(object) && object.shape === 'single';
  if (isStruct(object) || isBoxed !== (node.kind === 'boxed')) {
    const inline = isBoxed ? "'&value'" : object.shape === 'string' ? 'a string' : 'an array';
    throw typeError(node, to, `null${isStruct(object) ? '' : `, ${inline}`} or the @id of a [${object.label}]`);
  }
  const old = edit.item.edgeAt(slot);
  if (old?.target.isInline) return old;
  if (!isPack) {
    const owner = old && `@${old.target.id}${isStruct(old.target.type) ? '' : '.value'}`;
    const help = owner ? `it leads into ${owner}, which is shared; set that to change it for all` : NO_ROOM_HELP;
    throw new StructdumpError('no-room', `the image has no place for a new value of ${to.path}`, { help });
  }
  const target = Item.blank(object, object.plan.size);
  target.isInline = true;
  const edge = { slot, follow, target, offset: 0 };
  aim(0n, edge);
  return edge;
}
