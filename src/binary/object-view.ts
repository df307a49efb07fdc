import type { ObjectType } from '../schema/fields.js';
import type { Graph, GraphObject, Link } from './graph.js';

/** An object of a graph as a JavaScript object. Its links are made when they are first asked for. */
export class ObjectView implements GraphObject {
  readonly type: ObjectType;
  readonly at: number;
  readonly size: number;
  private known: readonly Link[] | undefined;

  constructor(
    private readonly graph: Graph,
    readonly index: number,
  ) {
    this.type = graph.typeOf(index);
    this.at = graph.atOf(index);
    this.size = graph.sizeOf(index);
  }

  get links(): readonly Link[] {
    const { graph, index } = this;
    const [first, end] = [graph.firstLinkOf(index), graph.endLinkOf(index)];
    if (first === end) return [];
    return (this.known ??= Array.from({ length: end - first }, (_, i) => graph.link(first + i)));
  }

  set links(links: readonly Link[]) {
    this.graph.beginLinks(this.index);
    for (const { slot, follow, target, offset } of links)
      this.graph.addLink(this.index, slot, follow, target.index, offset);
    this.known = undefined;
  }
}
