/** Writes the sections of graphs. */
import type { Indexed, Link } from '../../binary/graph.js';
import type { PointerField } from '../../schema/fields.js';
import type { PointerWriter } from '../fast/writer-runtime.js';
import { sectionPrefix, spellHeader } from '../format.js';
import type { GraphNames } from '../graph/graph-names.js';
import { MemberWriter } from './member-writer.js';
import { Phrase, type TextOutput } from './text-output.js';

export class GraphWriter implements PointerWriter {
  private readonly members: MemberWriter;
  // Both are set before any member is written.
  private names!: GraphNames;
  private owner!: Indexed;
  /** The last section's type, and its header up to the ID. */
  private label = '';
  private opening = new Phrase('');

  constructor(
    private readonly out: TextOutput,
    isPlain: boolean,
  ) {
    this.members = new MemberWriter(out, isPlain, this);
  }

  write(names: GraphNames): void {
    this.names = names;
    const { graph, sectionIndexes } = names;
    for (let i = 0; i < sectionIndexes.length; i++) {
      const index = sectionIndexes[i];
      const type = graph.typeOf(index);
      this.owner = { index };
      this.writeHeader(type.label, names.idOf(this.owner));
      this.members.write(type.plan, graph.heap, graph.atOf(index), graph.sizeOf(index), sectionPrefix(type));
      this.out.line('');
      this.out.pause();
    }
  }

  /** In parts, since joining millions of strings only to copy them is slow. */
  private writeHeader(label: string, id: string | undefined): void {
    const { out } = this;
    if (id === undefined) return out.line(spellHeader(label, id));
    if (label !== this.label) [this.label, this.opening] = [label, new Phrase(spellHeader(label, '').slice(0, -1))];
    out.length = out.putText(out.putPhrase(out.length, this.opening), id);
    out.line(']');
  }

  isBlock(field: PointerField, base: number): boolean {
    return this.names.blockAt(this.owner, field, base) !== undefined;
  }

  block(field: PointerField, base: number, path: string): void {
    const { owner, names } = this;
    const { target, follow } = names.blockAt(owner, field, base) as Link;
    this.owner = target;
    this.members.write(follow.plan, names.graph.heap, target.at, target.size, path);
    this.owner = owner;
  }

  value(field: PointerField, base: number): string {
    return this.names.pointerValue(this.owner, field, base);
  }
}
