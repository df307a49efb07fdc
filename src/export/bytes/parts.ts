/** Divides the bytes of a record or an object among its members, and says what the others are. */
import { type WrongChecksum, wrongChecksums } from '../../binary/checksums.js';
import { explainedBits } from '../../binary/hidden-bytes.js';
import { spellExpression } from '../../schema/expression.js';
import { type Field, lengthOf, usedLength } from '../../schema/fields.js';
import { writeField } from '../../schema/integers.js';
import { joinPath } from '../../schema/syntax.js';
import { viewOf } from '../../support/byte-buffer.js';
import { hex } from '../../support/words.js';
import type { PartKind } from '../html/page-data.js';
import { type Line, type LineOptions, visitShownLines } from '../lines.js';
import { wantsAll } from '../select/only.js';
import type { Instance } from '../view.js';

/** How many bytes go on a line. */
export const ROW = 8;

export interface Part {
  readonly kind: PartKind;
  /** The path and the value are empty for bytes of no member. */
  readonly path: string;
  readonly value: string;
  readonly remark: string;
  /** Counted from the start of the record or object. */
  readonly start: number;
  readonly size: number;
  /** Set where it has only some bits of its bytes: a mask for each byte. */
  readonly bits?: Uint8Array;
  /** The address that it points to. */
  readonly target?: bigint;
}

/** Whether a byte that no value explains still lies in a member, as the end of a string, an array or a union does. */
function isInMember(fields: readonly Field[], view: DataView, base: number, at: number): boolean {
  return fields.some((field) => {
    const into = at - base - field.offset;
    if (into < 0 || field.kind === 'scalar' || field.kind === 'pointer') return false;
    if (field.kind === 'union') return into < field.size;
    if (into >= lengthOf(field, Infinity) * field.stride) return false;
    if (field.kind === 'run' || into >= usedLength(field, view, base, Infinity) * field.stride) return true;
    return isInMember(field.fields, view, at - (into % field.stride), at);
  });
}

export function checksumFault({ computed }: WrongChecksum, size = 0): string {
  return `wrong checksum: should be ${hex(computed, 2 * size)}`;
}

/** The remark on a value that is not the one that `expect=` gives. */
function expectFault({ field, base }: Line, view: DataView): string | undefined {
  const expect = 'expect' in field ? field.expect : undefined;
  if (expect === undefined || expect.holds(view, base)) return undefined;
  return `expected ${spellExpression(expect.value)}`;
}

function bitsOf({ field, size }: Line): Uint8Array | undefined {
  if (field.kind !== 'scalar' || field.bits === undefined) return undefined;
  const bits = new Uint8Array(size);
  writeField(field, viewOf(bits), -field.offset, -1n);
  return bits;
}

class Divider {
  private readonly bytes: Uint8Array;
  private readonly explained: Uint8Array;
  /** The wrong ones, by path. */
  private readonly checksums: Map<string, WrongChecksum>;
  /** The bytes before this one have been dealt with. */
  private done = 0;

  constructor(
    private readonly instance: Instance,
    private readonly options: LineOptions,
    private readonly visit: (part: Part) => void,
  ) {
    const { plan, source, at, size } = instance;
    this.bytes = source.bytes.subarray(at, at + size);
    this.explained = explainedBits(plan, source, at, size);
    const wrong = plan.checksums.length === 0 ? [] : wrongChecksums(plan, source, at, size);
    this.checksums = new Map(wrong.map((each) => [joinPath(options.prefix, each.path), each]));
  }

  member(line: Line): void {
    const { path, value, link } = line;
    const start = line.at - this.instance.at;
    const bits = bitsOf(line);
    const size = bits === undefined ? this.extentOf(start, line.size) : line.size;
    this.gapsUpTo(start);
    if (bits === undefined) this.done = Math.max(this.done, start + size);
    const checksum = this.checksums.get(path);
    const fault = checksum ? checksumFault(checksum, size) : expectFault(line, this.instance.source.view);
    const addressOf = this.instance.linked?.names.graph.addressOf;
    const target = link && addressOf && addressOf(link.target) + BigInt(link.offset);
    const remarks = [
      line.remark.replace(/^\s*# /, ''),
      target !== undefined && value !== hex(target, 2 * size) && `at ${hex(target)}`,
      fault,
    ];
    const remark = remarks.filter(Boolean).join('; ');
    this.visit({ kind: fault === undefined ? 'value' : 'wrong', path, value, remark, start, size, bits, target });
  }

  /** Passes on what no value explains: each stretch of whole bytes, and the spare bits of each byte with bit-fields. */
  gapsUpTo(end: number): void {
    const { bytes, explained } = this;
    const { plan, source, at } = this.instance;
    const isMemberAt = (index: number): boolean => isInMember(plan.fields, source.view, at, at + index);
    while (this.done < end && wantsAll(this.options.wanted)) {
      const start = this.done++;
      if (explained[start] === 0xff) continue;
      const isMember = isMemberAt(start);
      const bits = explained[start] === 0 ? undefined : Uint8Array.of(~explained[start]);
      while (!bits && this.done < end && explained[this.done] === 0 && isMemberAt(this.done) === isMember) this.done++;
      const isZero = bytes.subarray(start, this.done).every((byte) => (byte & ~explained[start]) === 0);
      const remark = isZero ? (isMember ? 'unused' : 'padding') : isMember ? 'hidden' : 'hidden in padding';
      this.visit({
        kind: isZero ? 'padding' : 'hidden',
        path: '',
        value: '',
        remark,
        start,
        size: this.done - start,
        bits,
      });
    }
  }

  /** The zeros after a string stay with it, but anything else there is hidden, and a part of its own. */
  private extentOf(start: number, size: number): number {
    const { plan } = this.instance;
    const terminator = plan.size - (plan.flexible?.field.offset ?? plan.size);
    if (start + size + terminator === this.bytes.length) size += terminator;
    let used = size;
    let junk = 0;
    while (used > 0 && this.explained[start + used - 1] === 0) junk |= this.bytes[start + --used];
    return junk === 0 ? size : used;
  }
}

export function visitParts(instance: Instance, options: LineOptions, visit: (part: Part) => void): void {
  const divider = new Divider(instance, options, visit);
  visitShownLines(instance, { ...options, bytesInRow: ROW }, (line) => divider.member(line));
  divider.gapsUpTo(instance.size);
}
