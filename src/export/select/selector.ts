/** Stands between a reader and a view, and lets through what the filters pick. */
import type { WrongChecksum } from '../../binary/checksums.js';
import type { Graph, GraphObject } from '../../binary/graph.js';
import type { Contents, Placement, RecordSink } from '../../binary/record-sink.js';
import type { Bytes } from '../../binary/walk.js';
import type { ObjectType } from '../../schema/fields.js';
import type { Outside } from '../../schema/syntax.js';
import { type GraphNames, graphNamer } from '../../text/graph/graph-names.js';
import { isPlainValue } from '../pointees.js';
import { rowTypesOf, type Section, sectionOf, type ShownGraph, type View } from '../view.js';
import { copyOfGraph, LastRecords } from './last-records.js';
import { EVERYTHING, type Only, onlyOf, typesHaving } from './only.js';
import type { Selection } from './selection.js';
import { withSharedValues } from './shared-values.js';
import { type Condition, conditionOf } from './where.js';

/** What is known once the schema is. */
interface Filters {
  readonly contents: Contents;
  readonly name: (graph: Graph) => GraphNames;
  readonly only: Only;
  readonly where: Condition | undefined;
}

/** Pass `open` to a reader, and call `finish` once the input has ended. */
export class Selector implements RecordSink {
  /** How many records and graphs have been read. */
  private recordCount = 0;
  private graphCount = 0;
  /** The offset of the first byte that has not been read, where a reader gives offsets. */
  private position = 0;
  private filters!: Filters;
  private readonly view: View;
  private readonly keepsAll: boolean;

  constructor(
    private readonly selection: Selection,
    view: View,
  ) {
    const { ranges, last, where, only } = selection;
    this.keepsAll = (ranges ?? last ?? where ?? only) === undefined;
    this.view = last === undefined ? view : new LastRecords(last, view);
  }

  readonly open = (contents: Contents): RecordSink => {
    const { only: paths, where: text, having } = this.selection;
    const types = rowTypesOf(contents);
    const only = paths ? onlyOf(paths, types) : having ? typesHaving(having, types) : () => EVERYTHING;
    const where = text === undefined ? undefined : conditionOf(text, contents);
    this.filters = { contents, name: graphNamer(contents.schema), only, where };
    this.view.begin(contents, only);
    return this;
  };

  finish(): void {
    this.view.end();
  }

  records(type: ObjectType, source: Bytes, at: number, size: number, count: number, offset = 0, fileSize = size): void {
    const { plan } = type;
    const storedSize = Math.min(size, fileSize);
    for (let i = 0; i < count; i++, at += size, offset += fileSize) {
      const record = { type, plan, source, at, size, offset, storedSize, number: this.recordCount++ };
      const passes = this.keepsAll || (this.passes(record) && this.isInRange(record.number));
      if (passes && this.holdsByte(offset, storedSize)) this.view.record(record);
    }
    this.position = offset;
  }

  graph(given: Graph, placement?: Placement): void {
    const { contents, name, only } = this.filters;
    const [number, first] = [this.graphCount++, this.recordCount];
    this.recordCount += given.roots.length;
    // IDs depend on which graph came first, so that one is named even if it is not shown.
    if (number > 0 && !given.roots.some((_, index) => this.isInRange(first + index))) return;
    const graph = this.selection.last !== undefined && contents.kind === 'pack' ? copyOfGraph(given) : given;
    const names = name(graph);
    const records = new Map(graph.roots.map((root, index) => [root, first + index]));
    const whole = { names, number, records, sections: names.sections };
    if (this.keepsAll) return this.view.graph({ ...whole, placement });
    for (const sections of this.groupsOf(whole)) {
      this.view.graph({ ...whole, sections: withSharedValues(names, sections, only) });
    }
  }

  outside(where: Outside, bytes: Uint8Array, offset = 0, type?: ObjectType): void {
    if (this.keepsAll) this.view.outside?.(where, bytes, offset, type);
    this.position = Math.max(this.position, offset + bytes.length);
  }

  wrongChecksum(wrong: WrongChecksum, offset: number): void {
    if (this.keepsAll) this.view.wrongChecksum?.(wrong, offset);
  }

  unwanted(offset: number, size: number, count: number): number {
    const { ranges, last, where, byte } = this.selection;
    let skipped = 0;
    if (byte !== undefined) skipped = Math.floor((Number(byte) - offset) / size);
    else if (ranges !== undefined) skipped = this.nextInRange(this.recordCount) - this.recordCount;
    else if (last !== undefined && where === undefined) skipped = count - last;
    skipped = Math.max(0, Math.min(skipped, count));
    this.recordCount += skipped;
    return skipped;
  }

  isDone(): boolean {
    const { byte } = this.selection;
    return (byte !== undefined && byte < this.position) || this.nextInRange(this.recordCount) === Infinity;
  }

  flush(): void {
    this.view.flush();
  }

  end(): void {
    this.view.flush();
  }

  private nextInRange(number: number): number {
    const { ranges } = this.selection;
    return ranges === undefined
      ? number
      : Math.max(number, ranges.find(({ last }) => last >= number)?.first ?? Infinity);
  }

  private isInRange(number: number): boolean {
    return this.nextInRange(number) === number;
  }

  private holdsByte(offset: number, size: number): boolean {
    const { byte } = this.selection;
    return byte === undefined || (byte >= offset && byte < offset + size);
  }

  private passes(section: Section): boolean {
    const { where, only } = this.filters;
    return (where === undefined || where(section)) && only(section.type).length > 0;
  }

  /**
   * The sections that pass: record by record for `--last` to count, else all together. A record has the sections that
   * the text gives between it and the next.
   */
  private groupsOf(graph: ShownGraph): GraphObject[][] {
    const groups: GraphObject[][] = [[]];
    let record = 0;
    for (const object of graph.sections) {
      const section = sectionOf(graph, object);
      record = section.number ?? record;
      if (section.number !== undefined && this.selection.last !== undefined) groups.push([]);
      if (!isPlainValue(object.type) && this.passes(section) && this.isInRange(record)) groups.at(-1)?.push(object);
    }
    return groups.filter(({ length }) => length > 0);
  }
}
