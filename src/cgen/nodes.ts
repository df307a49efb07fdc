/** Each use of a type as the C runtime sees it: how C names it, its twin in a pack, and the hints that apply there. */
import { portableSchema } from '../schema/declarations.js';
import type { ObjectType } from '../schema/fields.js';
import { elementHints } from '../schema/flatten.js';
import { type MemberHints, type Style, styleOf } from '../schema/hints.js';
import { namedMembers } from '../schema/members.js';
import { objectTypesOf } from '../schema/object-types.js';
import { isPortable, type Schema } from '../schema/schema.js';
import { spellType } from '../schema/spelling.js';
import { type ArrayType, arrayOf, type Endian, isRecord, type Member } from '../schema/types.js';
import type { PointerType, RecordType, Type } from '../schema/types.js';
import { PLAIN } from '../schema/value-style.js';
import { StructdumpError } from '../support/errors.js';
import { typeName } from './c-text.js';
import { elementLvalue, mayBeComplex, memberLvalue, type Lvalue, lvalueOfType, targetLvalue } from './lvalues.js';

export interface Use {
  readonly type: Type;
  readonly portable: Type;
  readonly lvalue: Lvalue;
  /** For messages, as in `shop.items`. */
  readonly path: string;
  readonly hints: MemberHints;
  readonly style: Style;
  readonly endian?: Endian;
  /** The record whose members the hints name. */
  readonly scope?: Node;
  readonly role?: 'anonymous' | 'bit-field' | 'half-of-complex' | 'array-object' | 'string-object';
  /** Set behind a pointer, where the member's own hints no longer apply. */
  readonly isIndirect?: boolean;
}

export interface MemberNode {
  readonly member: Member;
  readonly packOffset: number;
  readonly node: Node;
  /** The record that declares it. */
  readonly owner: Node;
}

export interface Node extends Use {
  readonly index: number;
  fields: readonly MemberNode[];
  element?: Node;
  /** Set for a pointer that is followed. */
  link?: { readonly object: Node; readonly number: number };
}

export function isFollowed(type: Type): boolean {
  return type.kind === 'pointer' && typeof type.target !== 'string' && type.target.size > 0;
}

/** One step into a node: to a member, or to an element. */
export type Step = MemberNode | { readonly index: number; readonly node: Node };

/** The steps along a path of names and indices, anonymous members too. Undefined if there is no such part. */
export function wayTo(start: Node, path: readonly (string | number)[]): Step[] | undefined {
  const way: Step[] = [];
  const here = (): Node => way.at(-1)?.node ?? start;
  for (const step of path) {
    const { type, element } = here();
    if (typeof step === 'number') {
      if (type.kind !== 'array' || step >= (type.length ?? 0)) return undefined;
      way.push({ index: step, node: element as Node });
      continue;
    }
    const chain = isRecord(type) ? namedMembers(type).get(step)?.chain : undefined;
    if (chain === undefined) return undefined;
    for (const member of chain) way.push(here().fields.find((field) => field.member === member) as MemberNode);
  }
  return way;
}

function objectKey(shape: ObjectType['shape'], element: Type): string {
  return `${shape} ${spellType(element, 'portable', true)}`;
}

export class Nodes {
  readonly all: Node[] = [];
  /** By number in a pack, with no display hints. A type that no record can reach has none. */
  readonly objects: (Node | undefined)[];
  /** The types of object in a pack, by number. */
  readonly types: readonly ObjectType[];
  /** Set for an older version, which has no type in C. Its lvalues mean nothing. */
  readonly isPackOnly: boolean;
  private readonly numbers: ReadonlyMap<string, number>;
  private readonly records = new Map<string, Node>();

  constructor(readonly schema: Schema) {
    const portable = portableSchema(schema);
    this.types = objectTypesOf(portable).all;
    const [type] = schema.roots;
    this.numbers = new Map(this.types.map(({ shape, element }, number) => [objectKey(shape, element), number]));
    this.isPackOnly = isPortable(schema);
    const lvalue = lvalueOfType(typeName(type.cName ?? 'void'));
    this.objects = [this.add({ type, portable: portable.roots[0], lvalue, path: type.name, hints: {}, style: PLAIN })];
    // The list of nodes is the work list, so a long chain of types does not recurse.
    for (const node of this.all) if (isFollowed(node.type)) this.follow(node);
  }

  private create(use: Use): Node {
    const node = { ...use, index: this.all.length, fields: [] };
    this.all.push(node);
    return node;
  }

  private add(use: Use): Node {
    if (isRecord(use.type)) return this.addRecord(use, use.type);
    const node = this.create(use);
    if (use.type.kind === 'array') node.element = this.addElement(use, use.type);
    return node;
  }

  private addElement(array: Use, type: ArrayType): Node {
    const isComplex = mayBeComplex(type, array.lvalue.member);
    return this.add({
      ...array,
      type: type.element,
      portable: (array.portable as ArrayType).element,
      lvalue: isComplex ? array.lvalue : elementLvalue(array.lvalue),
      hints: elementHints(array.hints),
      role: isComplex ? 'half-of-complex' : undefined,
    });
  }

  private addRecord(use: Use, type: RecordType): Node {
    const isAnonymous = use.role === 'anonymous';
    const key =
      isAnonymous || (use.hints.select ?? use.hints.show) !== undefined ? undefined : `${type.name} ${use.endian}`;
    const known = key === undefined ? undefined : this.records.get(key);
    if (known !== undefined) return known;
    const lvalue = type.cName === undefined || isAnonymous ? use.lvalue : lvalueOfType(typeName(type.cName));
    const owner = this.create({ ...use, lvalue, path: isAnonymous || key === undefined ? use.path : type.name });
    if (key !== undefined) this.records.set(key, owner);
    const scope = isAnonymous ? use.scope : owner;
    owner.fields = type.members.map((member, index) => {
      const { hints = {}, name, bits } = member;
      const portable = (use.portable as RecordType).members[index];
      const node = this.add({
        type: member.type,
        portable: portable.type,
        lvalue: memberLvalue(lvalue, member),
        path: name === undefined ? owner.path : `${owner.path}.${name}`,
        hints,
        style: styleOf(hints),
        endian: hints.endian ?? use.endian,
        scope,
        role: name === undefined ? 'anonymous' : bits && 'bit-field',
      });
      return { member, packOffset: portable.offset, node, owner };
    });
    return owner;
  }

  private follow(pointer: Node): void {
    const { container, count, until } = pointer.hints;
    const type = container?.type ?? ((pointer.type as PointerType).target as Type);
    const isText = type.kind === 'int' && type.role === 'char';
    const shape = (count ?? until) !== undefined ? 'array' : isText ? 'string' : 'single';
    const number = this.numbers.get(objectKey(shape, type));
    if (number === undefined) {
      throw new StructdumpError('unsupported', `a pack cannot hold what ${pointer.path} points to`, {
        help: `add --hint '${pointer.path} opaque'`,
      });
    }
    const style = shape === 'string' || isRecord(type) ? PLAIN : pointer.style;
    const object = this.addObject(pointer, type, number, style);
    this.objects[number] ??= style === PLAIN ? object : this.addObject(pointer, type, number, PLAIN);
    pointer.link = { object, number };
    if (container !== undefined) pointer.element = wayTo(object, container.path)?.at(-1)?.node;
    else pointer.element = shape === 'single' ? object : object.element;
  }

  private addObject(pointer: Node, type: Type, number: number, style: Style): Node {
    const { container } = pointer.hints;
    const { shape, element: portable } = this.types[number];
    const lvalue = this.isPackOnly
      ? lvalueOfType('void')
      : container === undefined
        ? targetLvalue(pointer.lvalue, pointer.type as PointerType, !pointer.isIndirect)
        : lvalueOfType(typeName(container.type.cName ?? container.type.name));
    const use = { type, portable, lvalue, path: pointer.path, hints: {}, style, isIndirect: true };
    if (shape === 'single') return this.add(use);
    const [array, portableArray] = [type, portable].map((element) => arrayOf(element, undefined));
    const object = this.create({ ...use, type: array, portable: portableArray, role: `${shape}-object` });
    object.element = this.add(use);
    return object;
  }
}
