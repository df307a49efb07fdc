/** `--last`: holds back the latest records, and passes them on when the input ends. */
import { Graph } from '../../binary/graph.js';
import type { Contents } from '../../binary/record-sink.js';
import type { Section, ShownGraph, View } from '../view.js';
import { copyOf } from '../view.js';
import type { Only } from './only.js';

type Beginning = readonly [Contents, Only];

interface Held {
  readonly beginning: Beginning;
  readonly record: Section | ShownGraph;
}

/** Takes a graph as one record, and one that stays valid after the call. */
export class LastRecords implements View {
  private held: Held[] = [];
  private beginning!: Beginning;

  constructor(
    private readonly count: number,
    private readonly view: View,
  ) {}

  begin(...beginning: Beginning): void {
    this.beginning = beginning;
  }

  record(record: Section): void {
    this.hold(copyOf(record));
  }

  graph(graph: ShownGraph): void {
    this.hold(graph);
  }

  flush(): void {}

  end(): void {
    const { view } = this;
    const held = this.latest();
    if (held.length === 0) view.begin(...this.beginning);
    for (let start = 0, end = 1; start < held.length; start = end++) {
      const { beginning, record } = held[start];
      if (beginning !== held[start - 1]?.beginning) view.begin(...beginning);
      if ('type' in record) view.record(record);
      else {
        // The records of one image go on as one graph, as they may point to each other.
        while (end < held.length && (held[end].record as ShownGraph).names === record.names) end++;
        const sections = held.slice(start, end).flatMap((each) => (each.record as ShownGraph).sections);
        view.graph({ ...record, sections: [...new Set(sections)] });
      }
    }
    view.end();
  }

  private hold(record: Held['record']): void {
    if (this.held.push({ beginning: this.beginning, record }) > 2 * this.count) this.held = this.latest();
  }

  private latest(): Held[] {
    return this.held.slice(Math.max(0, this.held.length - this.count));
  }
}

/** The graph of a pack lies in its reader's buffer, which the next frame takes over. */
export function copyOfGraph({ heap, objects, roots, addressOf }: Graph): Graph {
  const copy = new Graph();
  for (const { type, at, size } of objects)
    copy.adopt(type, copy.heap.append(heap.bytes.subarray(at, at + size)), size);
  for (const { index, links } of objects)
    copy.objects[index].links = links.map((link) => ({ ...link, target: copy.objects[link.target.index] }));
  for (const { index } of roots) copy.roots.push(copy.objects[index]);
  const addresses = addressOf && objects.map(addressOf);
  copy.addressOf = addresses && (({ index }) => addresses[index]);
  return copy;
}
