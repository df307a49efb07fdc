/** The parts of a record, as the small mode reaches them: from the root, with no pointer on the way. */
import { identifier } from '../c-text.js';
import { isSigned } from '../node-facts.js';
import { type Node, type Step, wayTo } from '../nodes.js';
import type { Path } from '../terms.js';

/** A part of a record, and the way to it from the root. That way leads through the first element of each loop. */
export interface Part {
  readonly node: Node;
  readonly way: readonly Step[];
}

/** One place in the pack, and the same place in the struct. Past the end of a shorter array, there is none. */
export interface Pair {
  readonly packed: Part;
  readonly native: Part | undefined;
  readonly path: string;
}

export function partAt(outer: Part | undefined, path: Path): Part | undefined {
  const way = outer && wayTo(outer.node, path);
  return way && { node: way.at(-1)?.node ?? outer.node, way: [...outer.way, ...way] };
}

/** 0 for all but an array. */
export function capacityOf(part: Part | undefined): number {
  return (part?.node.type.kind === 'array' && part.node.type.length) || 0;
}

export function bitWidth({ lvalue }: Node): number {
  return lvalue.member?.bits?.width ?? 0;
}

/** A bit-field has no address, so the walk copies it to the pass and back. The indices on the way to `outer` are loops. */
export function bitFieldAccess(
  type: string,
  part: Part | undefined,
  outer: Part | undefined,
): { get: string; set: string } | undefined {
  if (part?.node.role !== 'bit-field') return undefined;
  let loops = 0;
  const steps = part.way.map((step, at) => {
    if (!('member' in step)) return `[${at < (outer?.way.length ?? 0) ? `sd_i[${loops++}]` : step.index}]`;
    return step.member.name === undefined ? '' : `.${identifier(step.member.name)}`;
  });
  const member = `((${type} *)(void *)sd_pass->record)->${steps.join('').slice(1)}`;
  const [word, bits] = bitWidth(part.node) > 32 ? ['wide', 64] : ['narrow', 32];
  const sign = isSigned(part.node.type) ? `(int${bits}_t)` : '';
  return { get: `sd_pass->bits.${word} = (uint${bits}_t)${member};`, set: `${member} = ${sign}sd_pass->bits.${word};` };
}
