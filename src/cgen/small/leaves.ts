/** The table of one version's leaves: where each value lies in its packs, and where in today's struct. */
import { braced } from '../c-text.js';
import { numberBytes } from '../definitions.js';
import {
  formOfNode,
  isCharacter,
  isSigned,
  isSignedHere,
  nativeOffset,
  nativeSize,
  packOffset,
  packWidth,
} from '../node-facts.js';
import type { Node } from '../nodes.js';
import { renumbering } from '../versions.js';
import { checkScalar, rowNumber } from './limits.js';
import { bitWidth, capacityOf, type Part } from './parts.js';

export interface Leaf {
  /** Either may be missing, where the versions differ. */
  readonly packed?: Part;
  readonly native?: Part;
  /** With `[]` for each loop; missing for a leaf that only an expression reads. */
  readonly path?: string;
  /** Set where a `bool` may hold other bits, those of another member of its union. */
  readonly mayOverlap?: boolean;
}

/** The scalar itself, or an element. */
function unitOf(part: Part | undefined): Node | undefined {
  return part?.node.type.kind === 'array' ? part.node.element : part?.node;
}

function lengthOf(part: Part | undefined): number {
  if (part?.node.type.kind !== 'array') return part === undefined ? 0 : 1;
  return formOfNode(part.node) === undefined ? 0 : capacityOf(part);
}

function formOfLeaf(node: Node): string {
  const form = formOfNode(node);
  if (form === 'string' || form === 'strings' || form === 'padded') return form;
  return node.role === 'bit-field' ? 'bits' : node.hints.count === undefined ? 'values' : 'counted';
}

/** Its size in bytes and its width in bits, as expressions in C. */
function nativeExtent(unit: Node | undefined, mayOverlap: boolean): [size: string, width: string] {
  if (unit === undefined || !['int', 'enum', 'float'].includes(unit.type.kind)) return ['0', '0'];
  if (unit.role === 'bit-field') return [bitWidth(unit) > 32 ? '8' : '4', `${bitWidth(unit)}`];
  const isBool = unit.type.kind === 'int' && unit.type.role === 'bool' && !mayOverlap;
  return [nativeSize(unit), isBool ? '1' : `8 * ${nativeSize(unit)}`];
}

export class Leaves {
  readonly all: Leaf[] = [];
  readonly rows: string[] = [];
  /** As structdump_renumber reads them. */
  readonly numbers: number[] = [];
  /** C's test for whether any float differs from its form in a pack. */
  readonly floatTests = new Set<string>();
  private readonly numberSets = new Map<string, number>();

  /** Returns its index. */
  add(leaf: Leaf): number {
    this.rows.push(this.row(leaf));
    return this.all.push(leaf) - 1;
  }

  private row({ packed, native, mayOverlap = false }: Leaf): string {
    const [old, now] = [unitOf(packed), unitOf(native)];
    const numberSet = old && now && old !== now ? this.numberSet(old, now) : 0;
    if (old !== undefined) checkScalar(old);
    const isConverted =
      old &&
      now?.type.kind === 'float' &&
      (old.type.kind === 'float' ? `${nativeSize(now)} != ${old.portable.size}` : '1');
    if (isConverted) this.floatTests.add(isConverted);
    // Characters and bytes of one width are the same patterns of bits.
    const isPattern = old && now && [old, now].some(isCharacter) && packWidth(old) === packWidth(now);
    const signed = isPattern ? now : old;
    const traits = Object.entries({
      SIGNED: now && isSignedHere(now),
      PACK_SIGNED: signed && isSigned(signed.portable),
      LITTLE: now?.endian === 'little' && now.role !== 'bit-field',
      BIG: now?.endian === 'big' && now.role !== 'bit-field',
      PACK_FLOAT: old?.type.kind === 'float',
      CHARACTER: now && isCharacter(now),
      RENUMBERED: numberSet > 0,
      [`CONVERTED * (${isConverted})`]: isConverted,
    });
    const { node } = (native ?? packed) as Part;
    return braced([
      native === undefined ? 0 : nativeOffset(native.way),
      packOffset(packed?.way ?? []),
      lengthOf(native),
      lengthOf(packed),
      ...nativeExtent(now, mayOverlap),
      old === undefined || lengthOf(packed) === 0 ? 0 : packWidth(old),
      traits.flatMap(([name, holds]) => (holds ? `STRUCTDUMP_LEAF_${name}` : [])).join(' | ') || '0',
      `STRUCTDUMP_LEAF_${(native === undefined && node.role === 'bit-field' ? 'values' : formOfLeaf(node)).toUpperCase()}`,
      numberSet || (node.hints.pad ?? 0),
    ]);
  }

  /** 0 where no value changes. */
  private numberSet(old: Node, now: Node): number {
    const moves = [...renumbering(old, now)];
    if (moves.length > 0 && !this.numberSets.has(`${moves}`)) {
      const set = rowNumber(this.numberSets.size + 1, 'enums whose values have changed');
      this.numberSets.set(`${moves}`, set);
      for (const [from, to] of moves)
        this.numbers.push(set, ...numberBytes(from), ...(to === undefined ? [0] : numberBytes(to)));
    }
    return this.numberSets.get(`${moves}`) ?? 0;
  }
}
