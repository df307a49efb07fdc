/** Writes the sections of graphs. */
import type { GraphObject, Link } from '../../binary/graph.js';
import type { PointerField } from '../../schema/fields.js';
import type { PointerWriter } from '../fast/writer-runtime.js';
import { sectionPrefix, spellHeader } from '../format.js';
import type { GraphNames } from '../graph/graph-names.js';
import { MemberWriter } from './member-writer.js';
import type { TextOutput } from './text-output.js';

export class GraphWriter implements PointerWriter {
  private readonly members: MemberWriter;
  // Both are set before any member is written.
  private names!: GraphNames;
  private owner!: GraphObject;

  constructor(
    private readonly out: TextOutput,
    isPlain: boolean,
  ) {
    this.members = new MemberWriter(out, isPlain, this);
  }

  write(names: GraphNames): void {
    this.names = names;
    for (const section of names.sections) {
      const { type, at, size } = (this.owner = section);
      this.out.line(spellHeader(type.label, names.idOf(section)));
      this.members.write(type.plan, names.graph.heap, at, size, sectionPrefix(type));
      this.out.line('');
      this.out.pause();
    }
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
