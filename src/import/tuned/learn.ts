/** Makes a pattern of a row that the plain route has read. */
import { selectedArm, shownArm } from '../../binary/walk.js';
import { type Field, lengthOf, usedLength } from '../../schema/fields.js';
import { rangeOf, storageOf } from '../../schema/integers.js';
import type { Span } from '../../schema/syntax.js';
import { viewOf } from '../../support/byte-buffer.js';
import type { NamedField } from '../../text/read/assignable.js';
import { Draft } from '../../text/read/draft.js';
import { takesPlainNumber, takesText } from '../../text/read/member-forms.js';
import type { Use } from '../datum-reader.js';
import { countLines } from '../pending-text.js';
import { FLOAT32, FLOAT64, INTEGER, INTEGER64, OTHER, STRING } from './pattern.js';
import { type Condition, RowPattern, type RowSyntax, type Slot } from './pattern.js';
import { type SlowContext, SlowValues } from './slow-values.js';

export interface ReadRow extends Span {
  readonly text: Buffer;
  readonly draft: Draft;
  readonly uses: readonly Use[];
}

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

function kindOf(field: NamedField): number {
  if (field.kind === 'run') return takesText(field) && field.stride === 1 && field.pad === undefined ? STRING : OTHER;
  if (field.kind !== 'scalar' || field.bits !== undefined || !takesPlainNumber(field)) return OTHER;
  const { type } = field;
  if (type.kind === 'float') return type.format === 'binary32' ? FLOAT32 : type.format === 'binary64' ? FLOAT64 : OTHER;
  return type.size === 8 ? INTEGER64 : [1, 2, 4].includes(type.size) ? INTEGER : OTHER;
}

function slotOf({ field, base, path }: Use, from: number, to: number, slow: SlowValues): Slot {
  const kind = field === undefined ? OTHER : kindOf(field);
  const at = base + (field?.offset ?? 0);
  const size = field === undefined ? 0 : 'stride' in field ? lengthOf(field, 0) * field.stride : storageOf(field).size;
  const little = field?.kind === 'scalar' && field.little;
  const [least, most] = field?.kind === 'scalar' ? rangeOf(field).map(Number) : [0, 0];
  return { from, to, kind, at, size, little, least, most, readSlowly: slow.readerOf(field, base, size, path) };
}

/** An array that was given element by element has a slot for each of them. */
function isWholeValue({ datum, field }: Use): boolean {
  return datum.kind !== 'array' || field === undefined || field.kind === 'scalar';
}

export function learnPattern(row: ReadRow, syntax: RowSyntax, context: SlowContext): RowPattern | undefined {
  const { draft, text, start, end } = row;
  const { type, plan } = draft;
  const notes: Notes = { conditions: [], blank: new Uint8Array(plan.size) };
  if (syntax.delimiter < 0 || plan.flexible !== undefined || !noteConditions(plan.fields, 0, draft, notes))
    return undefined;
  const slow = new SlowValues(new Draft(type, plan, draft.path), syntax, context);
  let tail = 0;
  const slots = row.uses
    .filter(isWholeValue)
    .sort((a, b) => a.datum.start - b.datum.start)
    .map((use) => {
      const slot = slotOf(use, tail, use.datum.start - start, slow);
      tail = use.datum.end - start;
      return slot;
    });
  // The last line of a file may have no end.
  if (start + tail === end) return undefined;
  const lineCount = [...slots, { from: tail, to: end - start }]
    .map(({ from, to }) => countLines(text, start + from, start + to))
    .reduce((sum, count) => sum + count);
  const own = new Uint8Array(text.subarray(start, end));
  return new RowPattern({ type, text: own, slots, tail, lineCount, ...notes }, syntax);
}
