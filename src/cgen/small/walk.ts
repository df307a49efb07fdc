/** Writes the function that visits the leaves of one version. Loops, unions and counts are its code, so the runtime has none. */
import { spellExpression } from '../../schema/expression.js';
import { joinPath } from '../../schema/syntax.js';
import { isRecord } from '../../schema/types.js';
import { formOfNode, keptArmOf, nativeSize, packOffset, varies } from '../node-facts.js';
import type { MemberNode, Node } from '../nodes.js';
import { type Computation, Expressions } from './expressions.js';
import { Leaves } from './leaves.js';
import { bitFieldAccess, capacityOf, type Pair, type Part, partAt } from './parts.js';

interface Position extends Pair {
  /** The record whose members the hints name. */
  readonly parent?: Pair;
  /** For each loop around it, the distance between elements in the struct and in the pack. */
  readonly strides: readonly (readonly [string, number])[];
  readonly mayOverlap: boolean;
}

/** A line of C, or a run of leaves to visit. */
type Statement = string | { readonly first: number; readonly count: number };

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

export class Walk {
  readonly leaves = new Leaves();
  private readonly expressions: Expressions;
  private readonly body: readonly Statement[];
  private loopDepth = 0;
  private unionCount = 0;

  /** `type` is the root's name in C. For today's version, `packed` and `native` are the same node. */
  constructor(
    private readonly type: string,
    packed: Node,
    native: Node,
  ) {
    this.expressions = new Expressions(type, this.leaves);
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
      ...(this.expressions.stackDepth > 0
        ? [`struct structdump_operand sd_stack[${this.expressions.stackDepth}];`]
        : []),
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
    if (node.type.kind === 'array')
      return capacityOf(position.packed) === 0 || varies(node) ? [] : this.array(position);
    // What an older version's pointer led to has no place here.
    return node.link === undefined || position.native === undefined ? this.visit(position) : [];
  }

  private visit(position: Position): Statement[] {
    const first = this.leaves.add(position);
    const bits = bitFieldAccess(this.type, position.native, position.native);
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
    const parts = select && this.expressions.selection(select, position.parent as Pair, arm);
    const call = `structdump_arm(sd_pass, ${packOffset(packed.way)}, ${node.fields.length}, ${parts?.value ?? 'STRUCTDUMP_NO_ARM'}, ${keptArmOf(node)})`;
    return block('', [`int ${arm};`, ...(parts?.lines ?? []), `${arm} = ${call};`, ...arms]);
  }

  private array(position: Position): Statement[] {
    const { packed, native, parent } = position;
    const countOf = (part?: Part): string => `${part?.node.hints.count && spellExpression(part.node.hints.count)}`;
    const isAsSure = countOf(packed) === countOf(native) && capacityOf(native) >= capacityOf(packed);
    const today = isAsSure ? undefined : this.expressions.count(native, parent, 'RANGE');
    const check = today === undefined ? [] : [...today.lines, `${today.value};`];
    const count = this.expressions.count(packed, parent, 'GRAPH');
    if (formOfNode(packed.node) === undefined) return [...check, ...this.loops(position, count)];
    const limit = count === undefined ? [] : [...count.lines, `sd_pass->limit = ${count.value};`];
    // A limit is for one leaf, so no other may join its visit.
    return [...check, ...limit, ...(count === undefined ? this.visit(position) : spell(this.visit(position)))];
  }

  private loops(position: Position, count: Computation | undefined): Statement[] {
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
    const shared = Math.min(capacityOf(packed), capacityOf(native));
    const loops = [...loop(0, shared, partAt(native, [0])), ...loop(shared, capacityOf(packed), undefined)];
    if (loops.length === 0) return [];
    if (count === undefined) return [...loops, move(strides)];
    const empty = `if (${used} == 0 || sd_pass->mode == STRUCTDUMP_ASSIGNING) ${spell(this.visit(position))[0]}`;
    return block('', [...count.lines, `uint16_t ${used} = ${count.value};`, empty, ...loops, move(strides)]);
  }
}
