/** A section that is being read line by line, through the grammar. */
import { type AssignmentLine, type HiddenLine, spanPlace } from '../../schema/syntax.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { type Place, StructdumpError, withPlace } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { checkLimit } from '../../support/limits.js';
import { plural } from '../../support/words.js';
import { sectionPrefix } from '../format.js';
import { startOf } from './assignable.js';
import type { Visited } from './assignment.js';
import { type Collector, type Header, placeOf } from './collector.js';
import { complete } from './completion.js';
import { Draft } from './draft.js';
import { DraftAssignment, type DraftContext } from './draft-assignment.js';
import { fillHidden, grownStrings, growthWarning, restoreHidden, sizeOfHidden } from './hidden.js';

/** An error about a member, which does not point at its value, is about the path. */
export function blamePath(error: unknown, { path }: AssignmentLine): unknown {
  const isAboutPath = error instanceof StructdumpError && error.place?.path !== undefined;
  return isAboutPath ? withPlace(error, spanPlace(path)) : error;
}

export class OpenSection {
  /** The arrays that the last line assigned to. */
  arrays: readonly Visited[] = [];
  private readonly draft: Draft;
  private hidden: ByteBuffer | undefined;
  /** The `~` line that reaches furthest. */
  private furthest: Place | undefined;

  constructor(
    readonly header: Header,
    private readonly context: DraftContext,
  ) {
    this.draft = new Draft(header.type, header.type.plan, sectionPrefix(header.type));
  }

  assign(syntax: AssignmentLine, text: string, line: number): void {
    const { draft } = this;
    const assignment = new DraftAssignment(this.context, line);
    const literal = { node: syntax.value, line: text };
    try {
      assignment.assignInSection(draft.plan.fields, startOf(draft, draft.path), syntax.path.steps, () => literal);
    } catch (error) {
      throw blamePath(error, syntax);
    }
    checkGraphSize(this.draft.children.size, this.draft.pointers.length);
    this.arrays = assignment.arrays;
  }

  addHidden(syntax: HiddenLine, excerpt: string, line: number): void {
    const hidden = (this.hidden ??= new ByteBuffer());
    const start = Number(syntax.where);
    const end = start + sizeOfHidden(syntax);
    checkLimit('recordSize', end);
    if (end > hidden.length) {
      hidden.extend(end - hidden.length);
      this.furthest = { line, excerpt, ...spanPlace(syntax) };
    }
    fillHidden(hidden.bytes.subarray(start, end), syntax);
  }

  /** Returns the bytes that the lines made. */
  finish(collector: Collector): Uint8Array {
    const { draft, header, hidden } = this;
    try {
      complete(draft, this.context);
    } catch (error) {
      throw withPlace(error, placeOf(header));
    }
    const size = draft.data.length;
    if (hidden !== undefined && hidden.length > size) {
      throw new StructdumpError('value-range', `these bytes lie outside the ${plural(size, 'byte')} of their record`, {
        place: this.furthest,
        help: 'if the record has been shortened, delete the line',
      });
    }
    hidden?.extend(size - hidden.length);
    if (hidden !== undefined && restoreHidden(draft.plan, draft.data, 0, hidden.bytes, draft.given.bytes) >= 0) {
      for (const path of grownStrings(draft.plan, draft.data, hidden.bytes, draft.path))
        this.context.leniency.warnOnce({ ...growthWarning(`${header.type.label}.${path}`), place: placeOf(header) });
    }
    collector.add(header, collector.buffer.append(draft.contents()), draft.pointers);
    return draft.contents();
  }
}
