/** Notes the pointers of an image that may not mean what they seem to, and warns of each kind once. */
import type { Follow, ObjectType, PointerField } from '../../schema/fields.js';
import { isRecord, type Type } from '../../schema/types.js';
import type { Warn } from '../../support/errors.js';
import { hex, plural } from '../../support/words.js';
import type { KnownArray, Memory } from '../memory.js';
import type { AddressSpace } from './address-space.js';
import type { Regions } from './regions.js';

interface Doubt {
  /** As a hint names it: `node.next`. */
  readonly path: string;
  readonly value: bigint;
  readonly target: number;
}

/** What every compiler for such a target aligns the type to, at least. Only a header says exactly. */
function leastAlignment(type: Type, pointerSize: number): number {
  if (type.kind === 'array') return leastAlignment(type.element, pointerSize);
  if (!isRecord(type)) return pointerSize < 4 ? 1 : Math.min(type.size & -type.size, 4) || 1;
  if (type.align !== undefined) return Math.min(type.align, pointerSize);
  const aligns = type.members.map((member) => leastAlignment(member.type, pointerSize));
  const most = aligns.reduce((a, b) => Math.max(a, b), 1);
  const isPacked = type.members.some(({ offset, bits }, i) => bits === undefined && offset % aligns[i] !== 0);
  return isPacked || type.size % most !== 0 ? 1 : most;
}

function pathOf(owner: ObjectType, field: PointerField): string {
  return `${owner.label}.${field.path || '[]'}`;
}

function others({ length }: readonly Doubt[]): string {
  return length > 1 ? ` (as ${length === 2 ? 'does 1 other pointer' : `do ${length - 1} other pointers`})` : '';
}

export class PointerDoubts {
  private strayCount = 0;
  private firstStray: string | undefined;
  private readonly misaligned: Doubt[] = [];
  private readonly toArrays: (Doubt & KnownArray)[] = [];
  /** The bits that are zero in an aligned address. */
  private readonly lowBits = new Map<Follow, bigint>();

  constructor(
    private readonly memory: Memory,
    private readonly pointerSize: number,
  ) {}

  /** For one that leads outside the memory. */
  noteStray(owner: ObjectType, field: PointerField, value: bigint): void {
    this.strayCount++;
    this.firstStray ??= `${pathOf(owner, field)} = ${hex(value)}`;
  }

  /** For one that was followed. Files that are linked by offsets are often packed, and have no variables. */
  check(owner: ObjectType, field: PointerField, follow: Follow, value: bigint, target: number): void {
    if (field.type.offset !== undefined) return;
    let low = this.lowBits.get(follow);
    if (low === undefined)
      this.lowBits.set(follow, (low = BigInt(leastAlignment(follow.pointee, this.pointerSize) - 1)));
    if ((value & low) !== 0n) this.misaligned.push({ path: pathOf(owner, field), value, target });
    // A node of a list may well come from a pool.
    if (follow.object.shape !== 'single' || follow.object === owner || follow.inset > 0) return;
    const array = this.memory.arrayAt?.(value, follow.pointee.size);
    if (array !== undefined) this.toArrays.push({ ...array, path: pathOf(owner, field), value, target });
  }

  /** `outers` gives, by region, the one that it is a part of. */
  report(space: AddressSpace, regions: Regions, outers: ReadonlyMap<number, number>, warn: Warn): void {
    const isOwnObject = ({ target }: Doubt): boolean => !outers.has(target) && regions.sizeOf(target) > 0;
    const isNextShown = ({ target }: Doubt): boolean =>
      regions.startingAt(regions.positionOf(target) + regions.sizeOf(target)) >= 0;
    const { strayCount, firstStray } = this;
    if (firstStray !== undefined) {
      const outcome =
        strayCount === 1
          ? 'leads outside the image, and stays an address'
          : 'lead outside the image, and stay addresses';
      warn({
        message: `${plural(strayCount, 'pointer')} ${outcome}; the first is ${firstStray}`,
        help: `the image ${space.describe()}; if that is right, the opaque hint silences this`,
      });
    }
    // What turned out to be a member of another object is where that has it, aligned or not.
    const misaligned = this.misaligned.filter(isOwnObject);
    if (misaligned.length > 0) {
      const [{ path, value }] = misaligned;
      const mask = hex(BigInt.asUintN(8 * this.pointerSize, -4n));
      warn({
        message: `${path} leads to the misaligned address ${hex(value)}${others(misaligned)}, so what is shown there may be wrong`,
        help: `if its low bits are flags, add --hint '${path} mask=${mask}'; otherwise check --base and --target`,
      });
    }
    const cut = this.toArrays.filter((each) => isOwnObject(each) && !isNextShown(each));
    if (cut.length > 0) {
      const [{ path, name, length }] = cut;
      warn({
        message: `${path} leads to the array ${name}, but only the first of its ${length} elements is shown`,
        help: `add --hint '${path} count=${length}', or until=zero; count=1 silences this`,
      });
    }
  }
}
