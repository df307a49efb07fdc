/** Takes one value of a pattern through the assignment core, and remembers the bytes of those that come again. */
import { lengthOf } from '../../schema/fields.js';
import { storageOf } from '../../schema/integers.js';
import { StructdumpError } from '../../support/errors.js';
import { isUtf8 } from '../../support/host.js';
import type { Draft } from '../../text/read/draft.js';
import { DraftAssignment, type DraftContext } from '../../text/read/draft-assignment.js';
import { Leniency } from '../../text/read/leniency.js';
import { type DatumContext, DatumReader, type Use } from '../datum-reader.js';
import { countLines } from '../pending-text.js';
import type { RowSyntax, Slot } from './pattern.js';

export type SlowContext = DatumContext & DraftContext;

const MOST_REMEMBERED = 1024;
const LONGEST_REMEMBERED = 64;

interface Remembered {
  readonly text: Uint8Array;
  readonly bytes: Uint8Array;
}

function isSame(known: Uint8Array, text: Buffer, start: number, end: number): boolean {
  if (known.length !== end - start) return false;
  for (let i = 0; i < known.length; i++) if (known[i] !== text[start + i]) return false;
  return true;
}

function extentOf({ field, base }: Use): { at: number; size: number } {
  if (field === undefined) return { at: 0, size: 0 };
  return {
    at: base + field.offset,
    size: 'stride' in field ? lengthOf(field, 0) * field.stride : storageOf(field).size,
  };
}

export class SlowValues {
  private readonly context: SlowContext;

  /** `scratch` is a draft of the row's type, in which each value is put and then wiped. */
  constructor(
    private readonly scratch: Draft,
    private readonly syntax: RowSyntax,
    context: SlowContext,
  ) {
    // A warning that has not been given yet is left to the plain route.
    const warn = ({ message }: { message: string }): void => {
      if (!context.leniency.hasTold(message)) throw new StructdumpError('value-range', message);
    };
    this.context = { ...context, leniency: new Leniency({ warn }) };
  }

  /** Without a field, the value is only checked. */
  readerOf(use: Use): Slot['readSlowly'] {
    const { at, size } = extentOf(use);
    const remembered = new Map<number, Remembered>();
    return (text, start, limit, record) => {
      const end = this.syntax.valueEnd(text, start, limit);
      if (end < 0) return -1;
      let hash = 0;
      for (let p = start; p < end; p++) hash = (hash * 31 + text[p]) & 0x7fffff;
      const known = remembered.get(hash);
      const isKnown = known !== undefined && isSame(known.text, text, start, end);
      const bytes = isKnown ? known.bytes : this.bytesOf(text, start, end, use);
      if (bytes === undefined) return -1;
      if (!isKnown && remembered.size < MOST_REMEMBERED && Math.max(size, end - start) <= LONGEST_REMEMBERED)
        remembered.set(hash, { text: new Uint8Array(text.subarray(start, end)), bytes });
      // Bit-fields share their bytes.
      for (let i = 0; i < size; i++) record[at + i] |= bytes[i];
      return end;
    };
  }

  private bytesOf(text: Buffer, start: number, end: number, use: Use): Uint8Array | undefined {
    const { field, base, path } = use;
    const { scratch: draft, context } = this;
    const { at, size } = extentOf(use);
    const value = text.subarray(start, end);
    if (!isUtf8(value) || value.includes(0) || countLines(text, start, end) > 0) return undefined;
    try {
      const datum = this.syntax.parse(text, start, end);
      // Whether a blank cell is a value depends on the rest of its row, and an object has names of its own.
      if (datum.kind === 'object' || (datum.kind === 'cell' && !datum.isQuoted && /^\s+$/.test(datum.text)))
        return undefined;
      if (field === undefined) return new Uint8Array(0);
      const literal = new DatumReader(context).literal(datum, field, path);
      const [assignment, spot] = [new DraftAssignment(context, 0), { draft, base, path, isInUnion: false }];
      if (field.kind === 'scalar') assignment.scalar(field, spot, literal);
      else if (field.kind === 'pointer') assignment.pointer(field, spot, [], () => literal);
      else if (field.kind === 'run') assignment.units(field, spot, literal);
      else return undefined;
      const isShort = field.kind === 'run' && field.form !== 'string' && draft.given.bytes[at + size - 1] === 0;
      return isShort ? undefined : draft.data.bytes.slice(at, at + size);
    } catch (error) {
      if (error instanceof StructdumpError) return undefined;
      throw error;
    } finally {
      for (const { bytes } of [draft.data, draft.given]) bytes.fill(0, at, at + size);
    }
  }
}
