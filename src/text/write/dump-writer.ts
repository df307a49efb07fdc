/** Writes records and graphs as a dump. */
import type { Graph } from '../../binary/graph.js';
import { hiddenBits } from '../../binary/hidden-bytes.js';
import { isInVersion1 } from '../../binary/image/containers/table.js';
import type { Contents, Placement, RecordSink } from '../../binary/record-sink.js';
import type { Bytes } from '../../binary/walk.js';
import { describeSchema, formatVersion } from '../../schema/describe.js';
import type { ObjectType, Plan } from '../../schema/fields.js';
import type { Outside } from '../../schema/syntax.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import { spellHeader } from '../format.js';
import { type GraphNames, graphNamer } from '../graph/graph-names.js';
import { keyOf } from '../graph/keys.js';
import { GraphWriter } from './graph-writer.js';
import { OutsideLines, writeHiddenInRecord } from './hidden-lines.js';
import { MemberWriter } from './member-writer.js';
import { Phrase, TextOutput } from './text-output.js';
import { writeTrailer } from './trailer.js';

export interface DumpOptions {
  /** Sections alone, with no `%` or `~` lines. */
  readonly values?: boolean;
  /** Leaves the compiled writer unused, for tests that compare the two routes. */
  readonly isPlain?: boolean;
}

export function preambleOf({ kind, format, schema }: Contents): string[] {
  const settings = [...(format?.settings ?? [])].map(([name, value]) => ` ${name}=${value}`);
  const formatLine = format === undefined ? [] : [`%format ${format.name}${settings.join('')}`];
  const isOldFormat = format === undefined || isInVersion1(format);
  return [
    `%structdump ${isOldFormat ? formatVersion(schema, 'dump') : 2}`,
    `%kind ${kind}`,
    ...formatLine,
    ...describeSchema(schema),
    '',
  ];
}

export class DumpWriter implements RecordSink {
  private readonly out: TextOutput;
  private readonly isWhole: boolean;
  private readonly members: MemberWriter;
  private readonly graphs: GraphWriter;
  private readonly name: (graph: Graph) => GraphNames;
  /** The line that begins a section of each type. */
  private readonly headers = new Map<Plan, Phrase>();
  private outsideLines: OutsideLines | undefined;

  constructor(
    private readonly contents: Contents,
    { values = false, isPlain = false }: DumpOptions,
    output: ByteSink,
  ) {
    this.out = new TextOutput(output);
    this.isWhole = !values;
    this.members = new MemberWriter(this.out, isPlain);
    this.graphs = new GraphWriter(this.out, isPlain);
    this.name = graphNamer(contents.schema);
    if (this.isWhole) for (const line of preambleOf(contents)) this.out.line(line);
  }

  records({ plan, label }: ObjectType, source: Bytes, at: number, size: number, count: number): void {
    const { out, members } = this;
    let header = this.headers.get(plan);
    if (header === undefined) this.headers.set(plan, (header = new Phrase(`${spellHeader(label, undefined)}\n`)));
    const keepsHidden = this.isWhole && this.contents.kind === 'raw';
    this.endOutside();
    for (let i = 0; i < count; i++, at += size) {
      if (plan.key === undefined) out.length = out.putPhrase(out.length, header);
      else out.line(spellHeader(label, keyOf(plan, source, at)));
      const mayHide = members.write(plan, source, at, size, '');
      if (mayHide && keepsHidden) writeHiddenInRecord(out, hiddenBits(plan, source, at, size));
      out.bytes[out.length++] = 0x0a;
      out.pause();
    }
  }

  graph(graph: Graph, placement?: Placement): void {
    const names = this.name(graph);
    this.graphs.write(names);
    if (this.isWhole) writeTrailer(this.out, names, placement, this.contents.schema.target.pointerSize * 2);
  }

  outside(where: Outside, bytes: Uint8Array): void {
    if (!this.isWhole) return;
    if (this.outsideLines?.where !== where) this.endOutside();
    (this.outsideLines ??= new OutsideLines(this.out, where)).add(bytes);
  }

  /** Takes whole sections that another writer has made. */
  passText(text: Uint8Array): void {
    this.endOutside();
    this.out.length = this.out.putBytes(this.out.length, text);
  }

  flush(): void {
    this.out.flush();
  }

  end(): void {
    this.endOutside();
    if (this.isWhole) this.out.line('%end');
    this.out.flush();
  }

  private endOutside(): void {
    this.outsideLines?.end();
    this.outsideLines = undefined;
  }
}
