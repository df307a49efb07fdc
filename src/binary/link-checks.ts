/** What must hold for a followed pointer, whether it came from text or from a pack. */
import type { Sentinel } from '../schema/fields.js';
import type { Subobject } from '../schema/subobjects.js';
import { viewOf } from '../support/byte-buffer.js';
import { StructdumpError } from '../support/errors.js';
import { plural } from '../support/words.js';
import { elementCount, type Graph, type GraphObject, type Indexed, type Link } from './graph.js';
import { lengthUntil, stringLength } from './walk.js';

type LinkTo = Pick<Link, 'follow' | 'offset'> & { readonly target: Indexed };

export class LinkChecks {
  /** By index: the arrays for which some pointer's count gives the whole length. */
  private readonly counted = new Set<number>();

  /** The pointers with an `until` hint, which wait until every pointer that could look like a sentinel is linked. */
  private readonly ended: (LinkTo & { room: number; blame?: (error: StructdumpError) => unknown })[] = [];

  constructor(private readonly graph: Graph) {}

  /** `base` is what the offsets of the pointer's field count from; `room` is that of what it points at. */
  check(
    { follow, target, offset }: LinkTo,
    base: number,
    room: Subobject['room'],
    blame?: (error: StructdumpError) => unknown,
  ): void {
    const { graph } = this;
    const { heap } = graph;
    if (follow.count !== undefined) {
      const count = follow.count.evaluate(heap.view, base);
      if (count === undefined || count < 0n || count > room) throw countError(follow.count.text, count, room);
      if (offset === 0 && Number(count) * follow.pointee.size === graph.sizeOf(target.index))
        this.counted.add(target.index);
    } else if (follow.until !== undefined) {
      this.ended.push({ follow, target, offset, room, blame });
    } else if (
      follow.object.shape === 'string' &&
      stringLength(heap, graph.atOf(target.index) + offset, follow.pointee.size, room) === room
    ) {
      throw new StructdumpError(
        'reference-type',
        'this points at characters that no NUL ends, so they are not a string',
      );
    }
  }

  /** Once all are linked. */
  checkSentinels(): void {
    const { graph } = this;
    for (const { follow, target, offset, room, blame } of this.ended.splice(0)) {
      const { index } = target;
      const [until, stride] = [follow.until as Sentinel, follow.pointee.size];
      // A followed pointer that came from text is zero in the heap, but it is not null.
      const bytes = graph.heap.bytes.slice(graph.atOf(index), graph.atOf(index) + graph.sizeOf(index));
      for (let link = graph.firstLinkOf(index); link < graph.endLinkOf(index); link++) bytes[graph.slotOf(link)] = 0xff;
      const length = lengthUntil(until, viewOf(bytes), offset, stride, offset + room * stride);
      if (offset === 0 && length * stride === bytes.length) this.counted.add(index);
      if (length < Infinity) continue;
      const help = 'its last element, and no other, must be the one that ends it';
      const error = new StructdumpError(
        'count-mismatch',
        `nothing ends this array: until=${until.text} holds for no element`,
        { help },
      );
      throw blame?.(error) ?? error;
    }
  }

  /** After `checkSentinels`: an array that is longer than every count that leads to it. `among` are indexes; by default, all. */
  overlongArray(among?: Int32Array): GraphObject | undefined {
    const { graph } = this;
    for (let i = 0; i < (among?.length ?? graph.objectCount); i++) {
      const index = among === undefined ? i : among[i];
      if (graph.typeOf(index).shape === 'array' && !this.counted.has(index)) return graph.object(index);
    }
    return undefined;
  }
}

export function countError(
  text: string,
  count: bigint | undefined,
  length: number,
  path = 'the array',
): StructdumpError {
  return new StructdumpError(
    'count-mismatch',
    `${text} is ${count ?? 'undefined'}, but ${path} has ${plural(length, 'element')}`,
    {
      help: 'change the count and the array together',
    },
  );
}

export function overlongArrayError(array: GraphObject): StructdumpError {
  return new StructdumpError(
    'count-mismatch',
    `this array has ${plural(elementCount(array), 'element')}, but no count or until= that leads to it says so`,
    {
      help: 'change the count and the array together',
    },
  );
}
