/** What the hex view and the HTML view both show: a file as blocks of bytes in the order of their addresses. */
import type { LoadedSegment } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import type { Outside } from '../../schema/syntax.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { plural } from '../../support/words.js';
import { sectionPrefix, spellHeader } from '../../text/format.js';
import { visitLinks } from '../pointees.js';
import { EVERYTHING, type Only, type Wanted, wantedAt } from '../select/only.js';
import { addressOf, idOf, type Instance, type Section, sectionOf, type ShownGraph, type View } from '../view.js';
import { type Part, visitParts } from './parts.js';

export interface Block {
  /** `object` is a record or what a pointer leads to, and `unreached` is the rest of an image. */
  readonly kind: 'object' | 'unreached' | Outside;
  readonly title: string;
  /** A record's place in the input. */
  readonly number?: number;
  readonly address: bigint;
  readonly bytes: Uint8Array;
  /** Given the index of a byte, it may leave out the parts that do not hold it. */
  visitParts(visit: (part: Part) => void, byte?: number): void;
}

const OUTSIDE: Readonly<Record<Outside, string>> = {
  head: 'before the first record',
  tail: 'after the last record',
  erased: 'erased',
  pad: 'padding',
  unpadded: 'padding',
};

export function objectBlock(title: string, instance: Instance, prefix: string, wanted: Wanted): Block {
  const { source, at, size } = instance;
  return {
    kind: 'object',
    title,
    address: addressOf(instance),
    bytes: source.bytes.subarray(at, at + size),
    visitParts: (visit, byte) =>
      visitParts(instance, { prefix, wanted, holding: byte === undefined ? undefined : at + byte }, visit),
  };
}

export function sectionBlock(section: Section, wanted: Wanted): Block {
  const { type, number, size, storedSize = size } = section;
  const whole = objectBlock(spellHeader(type.label, idOf(section)), section, sectionPrefix(type), wanted);
  if (storedSize === size) return { ...whole, number };
  // The zeros that make up a short record are not in the file.
  const visitStored: Block['visitParts'] = (visit, byte) =>
    whole.visitParts((part) => {
      if (part.start < storedSize) visit({ ...part, size: Math.min(part.size, storedSize - part.start) });
    }, byte);
  return { ...whole, number, bytes: whole.bytes.subarray(0, storedSize), visitParts: visitStored };
}

function plainBlock(kind: Block['kind'], title: string, address: bigint, bytes: Uint8Array): Block {
  const part = { kind: 'outside', path: '', value: '', remark: title, start: 0, size: bytes.length } as const;
  return { kind, title, address, bytes, visitParts: (visit) => visit(part) };
}

/** The members that fit in what is left of a file, and then the bytes that are left over. */
function cutBlock({ plan, label }: ObjectType, offset: number, bytes: Uint8Array): Block {
  const source = new ByteBuffer(plan.size);
  source.extend(plan.size);
  source.bytes.set(bytes.subarray(0, plan.size));
  // What a checksum covers is not all there, so it is neither right nor wrong.
  const instance = { plan: { ...plan, checksums: [] }, source, at: 0, size: plan.size, offset };
  const visitWhole = (visit: (part: Part) => void): void => {
    let end = 0;
    let cut: Part | undefined;
    visitParts(instance, { prefix: '', wanted: EVERYTHING }, (part) => {
      if (part.start + part.size > bytes.length) cut ??= part;
      else if (part.size > 0) {
        visit(part);
        end = Math.max(end, part.start + part.size);
      }
    });
    const remark = cut?.path ? `cut short: ${cut.path} takes ${plural(cut.size, 'byte')}` : 'left over';
    if (end < bytes.length)
      visit({ kind: 'hidden', path: '', value: '', remark, start: end, size: bytes.length - end });
  };
  const title = `${spellHeader(label, undefined)} that does not fit`;
  return { kind: 'object', title, address: BigInt(offset), bytes, visitParts: visitWhole };
}

/** The sections, and the strings and arrays that the text writes in the place of their pointers. */
function objectBlocks(graph: ShownGraph, only: Only): Block[] {
  const { names } = graph;
  return graph.sections.flatMap((object) => {
    const section = sectionOf(graph, object);
    const blocks = [sectionBlock(section, only(object.type))];
    visitLinks(names, object, sectionPrefix(object.type), ({ target, follow }, path) => {
      if (!names.isInline(target) || wantedAt(only(object.type), path).length === 0) return;
      const instance = { ...sectionOf(graph, target), plan: follow.plan };
      blocks.push(objectBlock(`${blocks[0].title} ${path}`, instance, path, only(object.type)));
    });
    return blocks;
  });
}

function byAddress(a: Block, b: Block): number {
  return Number(a.address - b.address);
}

/** `objects` are in the order of their addresses. */
function unreachedBlocks(objects: readonly Block[], segments: readonly LoadedSegment[]): Block[] {
  const blocks: Block[] = [];
  let next = 0;
  for (const { address, bytes } of segments) {
    for (let done = 0; done < bytes.length;) {
      const object = objects.at(next);
      const start = object === undefined ? Infinity : Number(object.address - address);
      const unreached = bytes.subarray(done, Math.max(done, start));
      const title = `${plural(unreached.length, 'byte')} that nothing points to`;
      if (unreached.length > 0) blocks.push(plainBlock('unreached', title, address + BigInt(done), unreached));
      if (start >= bytes.length) break;
      done = Math.max(done, start + objects[next++].bytes.length);
    }
  }
  return blocks;
}

/** All of a view but `flush` and `end`. A block is only valid during the call that passes it. */
export function blockView(show: (block: Block) => void): Omit<View, 'flush' | 'end'> {
  let only: Only;
  let isInTail = false;
  return {
    begin: (_contents, given) => void (only = given),
    record: (record) => show(sectionBlock(record, only(record.type))),
    graph(graph) {
      const objects = objectBlocks(graph, only).sort(byAddress);
      const unreached = unreachedBlocks(objects, graph.placement?.hidden ?? []);
      for (const block of objects.concat(unreached).sort(byAddress)) show(block);
    },
    outside(where, bytes, offset = 0, type) {
      // A long tail comes in pieces, of which only the first starts with the record that did not fit.
      show(
        type && !isInTail ? cutBlock(type, offset, bytes) : plainBlock(where, OUTSIDE[where], BigInt(offset), bytes),
      );
      isInTail = where === 'tail';
    },
  };
}
