/** Writes the function that visits the leaves of one version. Loops, unions and counts are its code, so the runtime has none. */
import { spellExpression } from '../../schema/expression.js';
import { joinPath } from '../../schema/syntax.js';
import { isRecord } from '../../schema/types.js';
import { bitsLiteral, identifier } from '../c-text.js';
import { formOfNode, isSigned, keptArmOf, nativeSize, packOffset, varies } from '../node-facts.js';
import { type MemberNode, type Node, wayTo } from '../nodes.js';
import { countTerms, operandCount, type Path, stackDepth, type Term } from '../terms.js';
import { bitWidth, type Leaf, Leaves, type Part } from './leaves.js';

/** One place in the pack, and the same place in the struct. Past the end of a shorter array, there is none. */
interface Pair {
  readonly packed: Part;
  readonly native: Part | undefined;
  readonly path: string;
}

interface Position extends Pair {
  /** The record whose members the hints name. */
  readonly parent?: Pair;
  /** For each loop around it, the distance between elements in the struct and in the pack. */
  readonly strides: readonly (readonly [string, number])[];
  readonly mayOverlap: boolean;
}

/** A line of C, or a run of leaves to visit. */
type Statement = string | { readonly first: number; readonly count: number };

function partAt(outer: Part | undefined, path: Path): Part | undefined {
  const way = outer && wayTo(outer.node, path);
  return way && { node: way.at(-1)?.node ?? outer.node, way: [...outer.way, ...way] };
}

function spell(statements: readonly Statement[]): string[] {
  const joined: Statement[] = [];
  for (const each of statements) {
    const last = joined.at(-1);
    if (typeof each === 'string' || typeof last !== 'object' || last.first + last.count !== each.first)
      joined.push(each);
    else joined[joined.length - 1] = { first: last.first, count: last.count + each.count };
  }
  return joined.map((each) =>
    typeof each === 'string' ? each : `structdump_visit(sd_pass, ${each.first}, ${each.count});`,
  );
}

function block(head: string, body: readonly Statement[]): string[] {
  return body.length === 0 ? [] : [`${head}{`, ...spell(body).map((line) => `  ${line}`), '}'];
}

const lengthOf = (part: Part | undefined): number => (part?.node.type.kind === 'array' && part.node.type.length) || 0;

export class Walk {
  readonly leaves = new Leaves();
  private readonly body: readonly Statement[];
  private loopDepth = 0;
  private stackDepth = 0;
  private unionCount = 0;

  /** `type` is the root's name in C. For today's version, `packed` and `native` are the same node. */
  constructor(
    private readonly type: string,
    packed: Node,
    native: Node,
  ) {
    this.body = this.part({
      packed: { node: packed, way: [] },
      native: { node: native, way: [] },
      path: '',
      strides: [],
      mayOverlap: false,
    });
  }

  definition(name: string): string {
    const locals = [
      ...(this.stackDepth > 0 ? [`struct structdump_operand sd_stack[${this.stackDepth}];`] : []),
      ...(this.loopDepth > 0 ? [`uint16_t sd_i[${this.loopDepth}];`, 'sd_pass->indexes = sd_i;'] : []),
    ];
    return block(`static void ${name}(struct structdump_pass *sd_pass) `, [
      ...locals,
      ...(this.body.length > 0 ? this.body : ['(void)sd_pass;']),
    ]).join('\n');
  }

  private part(position: Position): Statement[] {
    const { node } = position.packed;
    if (isRecord(node.type)) return this.record(position);
    if (node.type.kind === 'array') return lengthOf(position.packed) === 0 || varies(node) ? [] : this.array(position);
    // What an older version's pointer led to has no place here.
    return node.link === undefined || position.native === undefined ? this.visit(position) : [];
  }

  /** A bit-field has no address, so it passes through the pass. */
  private bitField({ native }: Leaf, loops: readonly number[]): { get: string; set: string } | undefined {
    if (native?.node.role !== 'bit-field') return undefined;
    const steps = native.way.map((step, at) => {
      if (!('member' in step)) return `[${loops.includes(at) ? `sd_i[${loops.indexOf(at)}]` : step.index}]`;
      return step.member.name === undefined ? '' : `.${identifier(step.member.name)}`;
    });
    const member = `((${this.type} *)(void *)sd_pass->record)->${steps.join('').slice(1)}`;
    const [word, bits] = bitWidth(native.node) > 32 ? ['wide', 64] : ['narrow', 32];
    const sign = isSigned(native.node.type) ? `(int${bits}_t)` : '';
    return {
      get: `sd_pass->bits.${word} = (uint${bits}_t)${member};`,
      set: `${member} = ${sign}sd_pass->bits.${word};`,
    };
  }

  /** The steps of the way to a position that are loops: all of its indices. */
  private loopsOf({ native }: Pair): number[] {
    return native?.way.flatMap((step, at) => ('member' in step ? [] : at)) ?? [];
  }

  private visit(position: Position): Statement[] {
    const first = this.leaves.add(position);
    const bits = this.bitField(position, this.loopsOf(position));
    return bits === undefined
      ? [{ first, count: 1 }]
      : [bits.get, `if (structdump_visit(sd_pass, ${first}, 1)) ${bits.set}`];
  }

  private record(position: Position): Statement[] {
    const { packed, native, path } = position;
    const { node } = packed;
    const parent = node.role === 'anonymous' ? (position.parent as Pair) : position;
    const member = (field: MemberNode, mayOverlap: boolean): Statement[] => {
      const { name } = field.member;
      const inner = name === undefined ? native : partAt(parent.native, [name]);
      if (inner === undefined && native !== undefined) return [];
      return this.part({
        ...position,
        parent,
        mayOverlap,
        packed: { node: field.node, way: [...packed.way, field] },
        native: inner,
        path: joinPath(path, name ?? ''),
      });
    };
    if (node.type.kind === 'struct') return node.fields.flatMap((field) => member(field, position.mayOverlap));
    const arm = `sd_arm_${this.unionCount++}`;
    const { select } = node.hints;
    const arms = node.fields.flatMap((field, index) =>
      block(
        `if (${arm} == ${index} || ${arm} == STRUCTDUMP_ANY_ARM) `,
        member(field, position.mayOverlap || !select || index === keptArmOf(node)),
      ),
    );
    if (arms.length === 0) return [];
    const cases = (select?.cases ?? []).map(
      ({ value, arm: index }) =>
        `STRUCTDUMP_IS(sd_stack[0], ${bitsLiteral(value)}, ${Number(value < 0n)}) ? ${index} : `,
    );
    return block('', [
      ...(select ? this.evaluate([{ kind: 'member', path: select.selector }], position.parent as Pair) : []),
      `int ${arm} = structdump_arm(sd_pass, ${packOffset(packed.way)}, ${node.fields.length}, ${cases.join('')}STRUCTDUMP_NO_ARM, ${keptArmOf(node)});`,
      ...arms,
    ]);
  }

  /** Leaves the value in `sd_stack[0]`. */
  private evaluate(terms: readonly Term[], parent: Pair): string[] {
    let depth = 0;
    this.stackDepth = Math.max(this.stackDepth, stackDepth(terms));
    return terms.flatMap((term) => {
      const slot = `&sd_stack[${(depth += 1 - operandCount(term)) - 1}]`;
      switch (term.kind) {
        case 'number':
          return `structdump_push_number(${slot}, ${bitsLiteral(term.value)}, ${Number(term.value < 0n)});`;
        case 'undefined':
          return [`structdump_push_number(${slot}, 0, 0);`, `(${slot})->state = STRUCTDUMP_UNDEFINED;`];
        case 'operator':
          return `structdump_apply(${slot}, '${term.symbol}');`;
        case 'packed':
          return `structdump_decode_packed(${slot});`;
        case 'member':
        case 'pointer':
        case 'numeral': {
          const leaf = { packed: partAt(parent.packed, term.path), native: partAt(parent.native, term.path) };
          const [index, bits] = [this.leaves.add(leaf), this.bitField(leaf, this.loopsOf(parent))];
          if (term.kind === 'numeral') return `structdump_push_digits(${slot}, sd_pass, ${index}, ${term.base});`;
          return [bits?.get ?? [], `structdump_push_leaf(${slot}, sd_pass, ${index});`].flat();
        }
      }
    });
  }

  /** The lines that work out a count, and then the expression for it. */
  private count(
    part: Part | undefined,
    parent: Pair | undefined,
    status: string,
  ): [lines: string[], value: string] | undefined {
    const terms = part && countTerms(part.node);
    return (
      terms && [
        this.evaluate(terms, parent as Pair),
        `structdump_count(sd_pass, sd_stack, ${lengthOf(part)}, STRUCTDUMP_E_${status})`,
      ]
    );
  }

  private array(position: Position): Statement[] {
    const { packed, native, parent } = position;
    const countOf = (part?: Part): string => `${part?.node.hints.count && spellExpression(part.node.hints.count)}`;
    const isAsSure = countOf(packed) === countOf(native) && lengthOf(native) >= lengthOf(packed);
    const today = isAsSure ? undefined : this.count(native, parent, 'RANGE');
    const check = today === undefined ? [] : [...today[0], `${today[1]};`];
    const count = this.count(packed, parent, 'GRAPH');
    if (formOfNode(packed.node) === undefined) return [...check, ...this.loops(position, count)];
    const limit = count === undefined ? [] : [...count[0], `sd_pass->limit = ${count[1]};`];
    // A limit is for one leaf, so no other may join its visit.
    return [...check, ...limit, ...(count === undefined ? this.visit(position) : spell(this.visit(position)))];
  }

  private loops(position: Position, count: [lines: string[], value: string] | undefined): Statement[] {
    const { packed, native, path, strides } = position;
    const [index, used] = [`sd_i[${strides.length}]`, `sd_used_${strides.length}`];
    const move = (all: Position['strides']): string => {
      const sums = [0, 1].map(
        (side) => all.map((stride, at) => `sd_i[${at}] * (size_t)(${stride[side]})`).join(' + ') || '0',
      );
      return `STRUCTDUMP_MOVE(sd_pass, ${sums.join(', ')});`;
    };
    const loop = (from: number, to: number, element: Part | undefined): string[] => {
      const first = partAt(packed, [0]) as Part;
      const inner = [...strides, [element ? nativeSize(element.node) : '0', first.node.portable.size] as const];
      const body =
        from < to ? this.part({ ...position, packed: first, native: element, path: `${path}[]`, strides: inner }) : [];
      if (body.length > 0) this.loopDepth = Math.max(this.loopDepth, inner.length);
      const test = `${index} < ${to}${count ? ` && ${index} < ${used}` : ''}`;
      return block(`for (${index} = ${from}; ${test}; ${index}++) `, body.length > 0 ? [move(inner), ...body] : []);
    };
    const shared = Math.min(lengthOf(packed), lengthOf(native));
    const loops = [...loop(0, shared, partAt(native, [0])), ...loop(shared, lengthOf(packed), undefined)];
    if (loops.length === 0) return [];
    if (count === undefined) return [...loops, move(strides)];
    const empty = `if (${used} == 0 || sd_pass->mode == STRUCTDUMP_ASSIGNING) ${spell(this.visit(position))[0]}`;
    return block('', [...count[0], `uint16_t ${used} = ${count[1]};`, empty, ...loops, move(strides)]);
  }
}
