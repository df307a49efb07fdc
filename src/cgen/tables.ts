/** Writes the tables that the C runtime works from; runtime/tables.h declares their types. */
import type { Expression } from '../schema/expression.js';
import { type EnumType, isRecord, type Type } from '../schema/types.js';
import { fullestArm } from '../schema/union-choice.js';
import { StructdumpError } from '../support/errors.js';
import { bitsLiteral, braced, stringLiteral } from './c-text.js';
import { type MemberNode, fieldsTo, type Node } from './nodes.js';
import { followedIn } from './review.js';
import { designator, holderOf, offsetIn, offsetInHolder } from './lvalues.js';

const NO_FIELD = '{0, 0, {0, 0}, 0, 0, 0}';

function varies({ type, hints, role, fields }: Node): boolean {
  if (type.kind === 'array') return hints.count !== undefined || role === 'array-object' || role === 'string-object';
  return type.kind === 'struct' && fields.length > 0 && varies(fields[fields.length - 1].node);
}

export function nativeSize({ type, portable, lvalue, role }: Node): string {
  if (role === 'bit-field') return `${portable.size}`;
  if (type.kind === 'array' && type.length === undefined) return '0';
  return `sizeof(${lvalue.within?.path === '' ? lvalue.within.type : lvalue.value})${role === 'half-of-complex' ? ' / 2' : ''}`;
}

function isSigned(type: Type): boolean {
  return (type.kind === 'int' || type.kind === 'enum') && type.signed;
}

function traitsOf(node: Node): string {
  const { type, portable, style, endian, role, lvalue } = node;
  const isScalar = type.kind === 'int' || type.kind === 'enum' || type.kind === 'float';
  const isWide = type.kind === 'float' && type.portableFormat === 'binary128';
  const traits = Object.entries({
    SIGNED: isSigned(type.kind === 'enum' ? type : portable),
    PACK_SIGNED: isSigned(portable),
    LITTLE: isScalar && endian === 'little',
    BIG: isScalar && endian === 'big',
    HEX: isScalar && style.kind === 'hex',
    TIME: isScalar && style.kind === 'time',
    BFLOAT: type.kind === 'float' && type.format === 'bfloat16',
    LONG_DOUBLE: isWide && role === 'half-of-complex' && !/float128/i.test(lvalue.member?.declaredType ?? ''),
    [`IF_LONG_DOUBLE(${lvalue.value})`]: isWide && role !== 'half-of-complex',
    VARIES: varies(node),
    TERMINATED: role === 'string-object',
    FOLLOWED: followedIn(node) !== undefined,
  });
  return traits.flatMap(([name, holds]) => (holds ? `STRUCTDUMP_${name}` : [])).join(' | ') || '0';
}

function kindOf(type: Type): string {
  return `STRUCTDUMP_${(type.kind === 'int' && type.role !== 'number' ? type.role : type.kind).toUpperCase()}`;
}

/** The offset of the last of `fields` from the start of the first one's record, in both layouts. */
function offsetsOf(fields: readonly MemberNode[]): string {
  const native = fields.map(({ owner, member }) => offsetIn(owner.lvalue, member)).filter((offset) => offset !== '0');
  return braced([native.join(' + ') || '0', fields.reduce((sum, { packOffset }) => sum + packOffset, 0)]);
}

/** The way to each member that is no struct. */
function leavesOf({ type, fields }: Node, outer: MemberNode[]): MemberNode[][] {
  return type.kind === 'struct' ? fields.flatMap((field) => leavesOf(field.node, [...outer, field])) : [outer];
}

function takesOneLine({ type, hints, element }: Node): boolean {
  if (type.kind === 'array')
    return (
      !!type.length &&
      type.size <= 256 &&
      hints.count === undefined &&
      element?.type.kind !== 'array' &&
      takesOneLine(element as Node)
    );
  return type.kind !== 'pointer' && !isRecord(type);
}

export class Tables {
  private readonly definitions: string[] = [];
  private readonly names = new Map<EnumType, string>();
  private readonly accessors = new Map<MemberNode, string>();
  private readonly identities = new Map<Type, number>();

  /** Every name that it defines starts with `stem`. */
  constructor(
    private readonly stem: string,
    private readonly nodes: readonly Node[],
  ) {}

  pointerTo(node: Node | undefined): string {
    return node === undefined ? '0' : `&${this.stem}_nodes[${node.index}]`;
  }

  text(): string {
    const declaration = `static const struct structdump_node ${this.stem}_nodes[${this.nodes.length}]`;
    const rows = this.nodes.map((node) => `  /* ${node.index} */ ${this.row(node)},\n`);
    return [`${declaration};`, ...this.definitions, `${declaration} = {\n${rows.join('')}};`].join('\n\n');
  }

  /** The number of a flat type's values and a pointer to them, for runtime/text/flat.c; else zeros. */
  flatFields(root: Node): [count: number, table: string] {
    const leaves = root.type.kind === 'struct' ? leavesOf(root, []) : [];
    const rows = leaves.every((fields) => takesOneLine(fields[fields.length - 1].node)) ? leaves : [];
    const pathOf = (fields: readonly MemberNode[]): string =>
      fields.flatMap(({ member }) => member.name ?? []).join('.');
    return [
      rows.length,
      this.define(
        'field',
        rows.map((fields) => this.field(fields, pathOf(fields))),
      ),
    ];
  }

  /** Returns a pointer to the first item. */
  private define(struct: string, items: readonly string[]): string {
    if (items.length === 0) return '0';
    const name = `${this.stem}_${struct}_${this.definitions.length}`;
    const rows = items.map((item) => `  ${item},\n`).join('');
    this.definitions.push(`static const struct structdump_${struct} ${name}[] = {\n${rows}};`);
    return name;
  }

  private row(node: Node): string {
    const { type, portable, style, hints, fields } = node;
    const isInteger = type.kind === 'int' || type.kind === 'enum';
    return braced([
      kindOf(type),
      traitsOf(node),
      braced([nativeSize(node), portable.size]),
      type.kind === 'array' ? (type.length ?? 0) : fields.length,
      this.identityOf(type),
      type.kind === 'union' ? fullestArm(type) : 0,
      this.pointerTo(node.element),
      this.define(
        'field',
        fields.map((field) => this.field([field])),
      ),
      type.kind === 'enum' ? this.namesOf(type) : 0,
      isInteger && style.kind === 'flags' ? this.namesOf(style.names) : 0,
      this.link(node),
      hints.count === undefined ? 0 : this.define('term', this.terms(node, hints.count)),
      this.select(node),
    ]);
  }

  private identityOf(type: Type): number {
    if (type.kind !== 'enum' && !isRecord(type)) return 0;
    const original = (isRecord(type) && type.like) || type;
    if (!this.identities.has(original)) this.identities.set(original, this.identities.size + 1);
    return this.identities.get(original) as number;
  }

  private namesOf(type: EnumType): string {
    const row = ({ name, value }: EnumType['values'][number]): string =>
      braced([stringLiteral(name), bitsLiteral(value), Number(value < 0n)]);
    if (!this.names.has(type)) this.names.set(type, this.define('name', [...type.values.map(row), '{0, 0, 0}']));
    return this.names.get(type) as string;
  }

  /** The last of `fields`, as seen from the record of the first. */
  private field(fields: readonly MemberNode[], name = fields[fields.length - 1].member.name): string {
    const field = fields[fields.length - 1];
    const { bits, type } = field.member;
    const width = bits === undefined ? 0 : type.kind === 'enum' ? field.node.portable.size * 8 : bits.width;
    const accessors = bits === undefined ? '0, 0' : this.accessorsOf(field);
    return braced([
      name === undefined ? 0 : stringLiteral(name),
      this.pointerTo(field.node),
      offsetsOf(fields),
      width,
      accessors,
    ]);
  }

  /** A bit-field has no offset, so the compiler is given the work. Its struct may lie at any address, if packed. */
  private accessorsOf(field: MemberNode): string {
    const known = this.accessors.get(field);
    if (known !== undefined) return known;
    const { lvalue } = field.owner;
    const [holder, get, set] = ['holder', 'get', 'set'].map(
      (word) => `${this.stem}_${word}_${this.definitions.length}`,
    );
    const inset = offsetInHolder(lvalue);
    const start = inset === '0' ? 'sd_at' : `((uintptr_t)sd_at - ${inset})`;
    const member = designator(lvalue, field.member.name as string);
    const value = isSigned(field.node.type) ? '(int64_t)sd_bits' : 'sd_bits';
    this.definitions.push(
      [
        `typedef ${holderOf(lvalue).type} ${holder} STRUCTDUMP_UNALIGNED;`,
        `static uint64_t ${get}(const void *sd_at) { return (uint64_t)((const ${holder} *)${start})->${member}; }`,
        `static void ${set}(void *sd_at, uint64_t sd_bits) { ((${holder} *)${start})->${member} = ${value}; }`,
      ].join('\n'),
    );
    this.accessors.set(field, `${get}, ${set}`);
    return `${get}, ${set}`;
  }

  private link({ link, hints: { container } }: Node): string {
    if (link === undefined) return '0';
    const inset = offsetsOf(fieldsTo(link.object, container?.path ?? []));
    return this.define('link', [
      braced([this.pointerTo(link.object), link.number, Number(container !== undefined), inset]),
    ]);
  }

  private sibling({ scope }: Node, path: readonly string[]): string {
    return this.field(fieldsTo(scope as Node, path));
  }

  private terms(node: Node, expression: Expression): string[] {
    if (expression.kind === 'member')
      return [braced(["'m'", 0, this.sibling(node, expression.path as readonly string[])])];
    if (expression.kind === 'binary') {
      const operands = [expression.left, expression.right].flatMap((side) => this.terms(node, side));
      return [braced([`'${expression.operator[0]}'`, 0, NO_FIELD]), ...operands];
    }
    if (expression.kind !== 'number')
      throw new StructdumpError('unsupported', `the count of ${node.path} is more than arithmetic`);
    if (BigInt.asIntN(64, expression.value) !== expression.value)
      throw new StructdumpError('unsupported', `the count of ${node.path} has a number of more than 63 bits`);
    return [braced(["'n'", `(int64_t)${bitsLiteral(expression.value)}`, NO_FIELD])];
  }

  private select(node: Node): string {
    const { select } = node.hints;
    if (select === undefined) return '0';
    const cases = select.cases.map(({ value, arm }) => braced([bitsLiteral(value), Number(value < 0n), arm]));
    return this.define('select', [
      braced([this.sibling(node, select.selector), cases.length, this.define('case', cases)]),
    ]);
  }
}
