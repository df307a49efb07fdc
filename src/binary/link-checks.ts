/** What must hold for a followed pointer, whether it came from text or from a pack. */
import type { Subobject } from '../schema/subobjects.js';
import { StructdumpError } from '../support/errors.js';
import { plural } from '../support/words.js';
import { elementCount, type Graph, type GraphObject, type Link } from './graph.js';
import { stringLength } from './walk.js';

export class LinkChecks {
  /** Arrays for which some pointer's count gives the whole length. */
  private readonly counted = new Set<GraphObject>();

  constructor(private readonly graph: Graph) {}

  /** `base` is what the offsets of the pointer's field count from; `room` is that of what it points at. */
  check({ follow, target, offset }: Link, base: number, room: Subobject['room']): void {
    const { heap } = this.graph;
    if (follow.count !== undefined) {
      const count = follow.count.evaluate(heap.view, base);
      if (count === undefined || count < 0n || count > room) throw countError(follow.count.text, count, room);
      if (offset === 0 && Number(count) * follow.pointee.size === target.size) this.counted.add(target);
    } else if (
      follow.object.shape === 'string' &&
      stringLength(heap, target.at + offset, follow.pointee.size, room) === room
    ) {
      throw new StructdumpError(
        'reference-type',
        'this points at characters that no NUL ends, so they are not a string',
      );
    }
  }

  /** An array that is longer than every count that leads to it. */
  overlongArray(objects: readonly GraphObject[] = this.graph.objects): GraphObject | undefined {
    return objects.find((object) => object.type.shape === 'array' && !this.counted.has(object));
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
    `this array has ${plural(elementCount(array), 'element')}, but no count that leads to it says so`,
    {
      help: 'change the count and the array together',
    },
  );
}
