/** Makes a pattern of a row that the plain route has read. */
import { selectedArm, shownArm } from '../../binary/walk.js';
import { type Field, usedLength } from '../../schema/fields.js';
import type { Span } from '../../schema/syntax.js';
import { viewOf } from '../../support/byte-buffer.js';
import { Draft } from '../../text/read/draft.js';
import type { Use } from '../datum-reader.js';
import { countLines } from '../pending-text.js';
import { type Condition, RowPattern, type RowSyntax, type Slot } from './pattern.js';
import { type SlowContext, SlowValues } from './slow-values.js';

export interface ReadRow extends Span {
  readonly text: Buffer;
  readonly draft: Draft;
  readonly uses: readonly Use[];
}

/** Past these, compiling would cost more than it saves. */
const [MOST_SLOTS, LONGEST_BETWEEN] = [20_000, 4096];

interface Notes {
  readonly conditions: Condition[];
  readonly blank: Uint8Array;
}

/** Notes what decides which members the row has. False if a pattern cannot stand for those members. */
function noteConditions(fields: readonly Field[], base: number, draft: Draft, notes: Notes): boolean {
  const { view } = draft.data;
  const { conditions, blank } = notes;
  const keep = (read: (view: DataView) => unknown): void => void conditions.push({ read, value: read(view) });
  return fields.every((field) => {
    if (field.kind === 'scalar' || field.kind === 'pointer') return true;
    if (field.kind === 'union') {
      const shown = shownArm(field, view, base);
      const given = draft.knownArmsOf(field, base);
      if (field.tagged) viewOf(blank).setUint16(base + field.offset, shown, true);
      keep((each) => selectedArm(field, each, base));
      return given?.size === 1 && given.has(shown) && noteConditions(field.arms[shown], base, draft, notes);
    }
    if (field.count !== undefined) keep((each) => usedLength(field, each, base, 0));
    if (field.kind === 'run') return field.form === 'list' || (field.form !== 'strings' && field.count === undefined);
    const bases = Array.from(
      { length: usedLength(field, view, base, 0) },
      (_, i) => base + field.offset + i * field.stride,
    );
    return bases.every((each) => noteConditions(field.fields, each, draft, notes));
  });
}

/** An array that was given element by element has a slot for each of them. */
function isWholeValue({ datum, field }: Use): boolean {
  return datum.kind !== 'array' || field === undefined || field.kind === 'scalar';
}

/** Compiled code compares eight bytes at a time as a double, which holds for text with no DEL. */
function isComparable(text: Buffer): boolean {
  return text.length <= LONGEST_BETWEEN && !text.includes(0x7f);
}

export function learnPattern(row: ReadRow, syntax: RowSyntax, context: SlowContext): RowPattern | undefined {
  const { draft, text, start } = row;
  const { type, plan } = draft;
  const notes: Notes = { conditions: [], blank: new Uint8Array(plan.size) };
  if (syntax.delimiter < 0 || plan.flexible !== undefined || !noteConditions(plan.fields, 0, draft, notes))
    return undefined;
  const slow = new SlowValues(new Draft(type, plan, draft.path), syntax, context);
  let next = start;
  const between = (end: number): Buffer => Buffer.from(text.subarray(next, end));
  const slots = row.uses
    .filter(isWholeValue)
    .sort((a, b) => a.datum.start - b.datum.start)
    .map((use): Slot => {
      const before = between(use.datum.start);
      next = use.datum.end;
      return { before, field: use.field, base: use.base, readSlowly: slow.readerOf(use) };
    });
  const ending = between(row.end);
  const texts = [...slots.map(({ before }) => before), ending];
  // The last line of a file may have no end.
  if (ending.length === 0 || slots.length > MOST_SLOTS || !texts.every(isComparable)) return undefined;
  const lineCount = texts.reduce((sum, each) => sum + countLines(each, 0, each.length), 0);
  return new RowPattern({ type, slots, ending, lineCount, ...notes }, syntax);
}
