/** Writes the nodes that the full runtime works from; runtime/tables.h declares their types. */
import { isRecord, type Type } from '../../schema/types.js';
import { bitsLiteral, braced, stringLiteral } from '../c-text.js';
import type { Definitions } from '../definitions.js';
import { designator, holderOf, offsetInHolder } from '../lvalues.js';
import {
  followedIn,
  formOfNode,
  isSigned,
  isSignedHere,
  keptArmOf,
  nativeOffset,
  nativeSize,
  packOffset,
  packWidth,
  varies,
} from '../node-facts.js';
import { type MemberNode, type Node, type Nodes, type Step, wayTo } from '../nodes.js';
import { styleRow } from '../styles.js';
import { countTerms, type Path, type Term, termsOf } from '../terms.js';

const NO_FIELD = '{0, 0, {0, 0}, 0, 0, 0}';

function traitsOf(node: Node, isPackOnly: boolean): string {
  const { type, portable, endian, role, lvalue } = node;
  const isScalar = type.kind === 'int' || type.kind === 'enum' || type.kind === 'float';
  const isWide = !isPackOnly && type.kind === 'float' && type.portableFormat === 'binary128';
  const traits = Object.entries({
    SIGNED: isSignedHere(node),
    PACK_SIGNED: isSigned(portable),
    LITTLE: isScalar && endian === 'little',
    BIG: isScalar && endian === 'big',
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

export class Tables {
  private readonly identities = new Map<Type, number>();

  /** `name` is that of the array of nodes. */
  constructor(
    private readonly name: string,
    private readonly nodes: Nodes,
    private readonly definitions: Definitions,
  ) {
    const { all } = nodes;
    const declaration = `static const struct structdump_node ${name}[${all.length}]`;
    definitions.add('nodes', () => `${declaration};`);
    const rows = all.map((node) => `  /* ${node.index} */ ${this.row(node)},\n`).join('');
    definitions.add('nodes', () => `${declaration} = {\n${rows}};`);
  }

  pointerTo(node: Node | undefined): string {
    return node === undefined ? '0' : `&${this.name}[${node.index}]`;
  }

  /** The part that the way from `start` leads to. */
  field(start: Node, way: readonly Step[], name?: string): string {
    const last = way.at(-1);
    const node = last?.node ?? start;
    const isBitField = node.role === 'bit-field';
    return braced([
      name === undefined ? 0 : stringLiteral(name),
      this.pointerTo(node),
      this.offsets(way),
      isBitField ? packWidth(node) : 0,
      isBitField && !this.nodes.isPackOnly ? this.accessorsOf(last as MemberNode) : '0, 0',
    ]);
  }

  private offsets(way: readonly Step[]): string {
    return braced([this.nodes.isPackOnly ? packOffset(way) : nativeOffset(way), packOffset(way)]);
  }

  private row(node: Node): string {
    const { type, portable, hints, fields } = node;
    const { isPackOnly } = this.nodes;
    return braced([
      kindOf(type),
      traitsOf(node, isPackOnly),
      braced([isPackOnly ? portable.size : nativeSize(node), portable.size]),
      type.kind === 'array' ? (type.length ?? 0) : fields.length,
      this.identityOf(type),
      type.kind === 'union' ? keptArmOf(node) : 0,
      this.pointerTo(node.element),
      this.definitions.rows(
        'field',
        fields.map((field) => this.field(node, [field], field.member.name)),
      ),
      this.style(node),
      `STRUCTDUMP_${(formOfNode(node) ?? 'list').toUpperCase()}`,
      hints.pad ?? 0,
      this.link(node),
      this.terms(countTerms(node), node.scope),
      this.until(node),
      this.select(node),
    ]);
  }

  private identityOf(type: Type): number {
    if (type.kind !== 'enum' && !isRecord(type)) return 0;
    const original = (isRecord(type) && type.like) || type;
    if (!this.identities.has(original)) this.identities.set(original, this.identities.size + 1);
    return this.identities.get(original) as number;
  }

  private style(node: Node): string {
    const { type, style } = node;
    if (style.isInArray ? type.kind !== 'array' : type.kind !== 'int' && type.kind !== 'enum' && type.kind !== 'float')
      return '0';
    const { name, names, table, unit, hasDates } = styleRow(node, this.definitions);
    if ((name === 'integer' || name === 'float') && names === '0' && unit === '0' && !hasDates) return '0';
    return this.definitions.rows('style', [braced([`structdump_style_${name}`, names, table, unit, Number(hasDates)])]);
  }

  /** A bit-field has no offset, so the compiler is given the work. Its struct may lie at any address, if packed. */
  private accessorsOf({ owner: { lvalue }, member, node }: MemberNode): string {
    const inset = offsetInHolder(lvalue);
    const start = inset === '0' ? 'sd_at' : `((uintptr_t)sd_at - ${inset})`;
    const path = designator(lvalue, member.name as string);
    const value = isSigned(node.type) ? '(int64_t)sd_bits' : 'sd_bits';
    const holder = this.definitions.add('bits', (name) =>
      [
        `typedef ${holderOf(lvalue).type} ${name} STRUCTDUMP_UNALIGNED;`,
        `static uint64_t ${name}_get(const void *sd_at) { return (uint64_t)((const ${name} *)${start})->${path}; }`,
        `static void ${name}_set(void *sd_at, uint64_t sd_bits) { ((${name} *)${start})->${path} = ${value}; }`,
      ].join('\n'),
    );
    return `${holder}_get, ${holder}_set`;
  }

  private link({ link, type, hints: { container, mask } }: Node): string {
    if (link === undefined) return '0';
    const inset = this.offsets(wayTo(link.object, container?.path ?? []) as Step[]);
    const tagBits = mask === undefined ? 0 : bitsLiteral(BigInt.asUintN(type.size * 8, ~mask));
    return this.definitions.rows('link', [
      braced([this.pointerTo(link.object), link.number, Number(container !== undefined), inset, tagBits]),
    ]);
  }

  private operand(scope: Node | undefined, path: Path): string {
    return this.field(scope as Node, wayTo(scope as Node, path) as Step[]);
  }

  private term(term: Term, scope: Node | undefined): string {
    const row = (symbol: string, value = 0n, field = NO_FIELD): string =>
      braced([`'${symbol}'`, Number(value < 0n), bitsLiteral(value), field]);
    switch (term.kind) {
      case 'number':
        return row('n', term.value);
      case 'undefined':
        return row('u');
      case 'member':
      case 'pointer':
        return row(term.kind[0], 0n, this.operand(scope, term.path));
      case 'numeral':
        return row('t', BigInt(term.base), this.operand(scope, term.path));
      case 'packed':
        return row('d');
      case 'operator':
        return row(term.symbol);
    }
  }

  private terms(terms: readonly Term[] | undefined, scope: Node | undefined): string {
    if (terms === undefined) return '0';
    return this.definitions.rows('term', [...terms.map((term) => this.term(term, scope)), braced([0, 0, 0, NO_FIELD])]);
  }

  private until({ hints: { until }, element, path }: Node): string {
    if (until === undefined) return '0';
    const test = until === 'zero' ? [] : termsOf(until, element as Node, `the until= of ${path}`);
    return this.terms([...test, { kind: 'operator', symbol: until === 'zero' ? 'z' : 'b' }], element);
  }

  private select({ hints: { select }, scope }: Node): string {
    if (select === undefined) return '0';
    const cases = select.cases.map(({ value, arm }) => braced([bitsLiteral(value), Number(value < 0n), arm]));
    return this.definitions.rows('select', [
      braced([this.operand(scope, select.selector), cases.length, this.definitions.rows('case', cases)]),
    ]);
  }
}
