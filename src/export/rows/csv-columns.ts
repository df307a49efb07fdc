/** Lays a shape out as columns of CSV. */
import { shownArm } from '../../binary/walk.js';
import { joinPath } from '../../schema/syntax.js';
import { asBuffer } from '../../support/encoding.js';
import { TextOutput } from '../../text/write/text-output.js';
import { holdsStrings } from '../elements.js';
import { type ArrayShape, type ElementEntry, type Entry, isOneValue } from '../shape.js';
import { type PointerShape, type Shape, shapeOf, type UnionEntry } from '../shape.js';
import { JsonValues } from './json-values.js';
import { type Dialect, LeafWriter } from './leaves.js';
import { joined, type Piece, shifted, valuePiece, writerOf } from './pieces.js';
import type { Put, RowSource } from './row-source.js';
import { csvCell } from './strings.js';

/** An array that would take more columns than this takes one. */
const WIDEST_ARRAY = 1024;

/** A spreadsheet takes the `@` of the other formats for the start of a formula. */
export const SIGIL = '#';

const CSV_DIALECT: Dialect = { quote: '', spacesBytes: true, text: csvCell, flags: (names) => names.join(' | ') };

export interface Columns {
  /** Paths from the place that the columns are for. */
  readonly names: readonly string[];
  /** The cells, with commas between them. */
  readonly pieces: readonly Piece[];
}

export function joinColumns(parts: readonly Columns[]): Columns {
  const cells = parts.filter(({ names }) => names.length > 0).map(({ pieces }) => pieces);
  return { names: parts.flatMap(({ names }) => names), pieces: joined(cells, ',') };
}

export function under(path: string, { names, pieces }: Columns): Columns {
  return { names: names.map((name) => joinPath(path, name)), pieces };
}

export function oneColumn(...pieces: Piece[]): Columns {
  return { names: [''], pieces };
}

function emptied(names: readonly string[]): Columns {
  return { names, pieces: [','.repeat(Math.max(0, names.length - 1))] };
}

export class CsvColumns {
  readonly leaves: LeafWriter;
  /** What is written here goes on into an open cell. */
  private readonly jsonOut: TextOutput;
  private readonly json: JsonValues;

  constructor(
    private readonly out: TextOutput,
    private readonly row: RowSource,
  ) {
    this.leaves = new LeafWriter(out, row, CSV_DIALECT);
    this.jsonOut = new TextOutput((bytes) => {
      const doubled = asBuffer(bytes).toString('latin1').replaceAll('"', '""');
      out.length = out.putBytes(out.length, Buffer.from(doubled, 'latin1'));
    });
    this.json = new JsonValues(this.jsonOut, row, SIGIL);
  }

  writer(pieces: readonly Piece[]): Put {
    return writerOf(pieces, this.out, this.row);
  }

  of(shape: Shape): Columns {
    if (isOneValue(shape)) return oneColumn(...this.leaves.pieces(shape));
    if (shape.kind === 'pointer') return oneColumn(valuePiece(this.pointer(shape)));
    return shape.kind === 'object' ? this.entries(shape.entries) : this.array(shape);
  }

  /** Columns for all of the choices, of which each row fills one. */
  choice(choices: readonly Columns[], choose: (base: number) => number): Columns {
    const empty = choices.map(({ names }) => emptied(names));
    const puts = choices.map((chosen, index) => this.writer(joinColumns(empty.with(index, chosen)).pieces));
    const put: Put = (base, extraBytes) => puts[choose(base)](base, extraBytes);
    return { names: joinColumns(empty).names, pieces: [valuePiece(put)] };
  }

  private asJson(shape: Shape): Piece[] {
    const put = this.json.writer(this.json.value(shape));
    const putAndFlush: Put = (base, extraBytes) => {
      put(base, extraBytes);
      this.jsonOut.flush();
    };
    return ['"', valuePiece(putAndFlush), '"'];
  }

  private entries(entries: readonly Entry[]): Columns {
    return joinColumns(
      entries.map((entry) => {
        if (entry.kind === 'union') return this.union(entry);
        return entry.kind === 'member'
          ? under(entry.name, this.of(entry.shape))
          : this.element(entry, this.of(entry.shape));
      }),
    );
  }

  /** Its cells are empty in a row whose array is too short to have it. */
  private element(element: Pick<ElementEntry, 'array' | 'index'>, { names, pieces }: Columns): Columns {
    const putEmpty = this.writer(emptied(names).pieces);
    const put = this.row.ifPresent(element, this.writer(pieces), () => putEmpty(0, 0));
    return under(`[${element.index}]`, { names, pieces: [valuePiece(put)] });
  }

  /** A member that is never the one shown gets no columns. */
  private union({ union, arms }: UnionEntry): Columns {
    const possible = new Set([union.widest, ...(union.select?.arms.values() ?? [])]);
    const choices = arms.map((arm, index) => this.entries(union.tagged || possible.has(index) ? arm : []));
    return this.choice(choices, (base) => shownArm(union, this.row.source.view, base));
  }

  private array(array: ArrayShape): Columns {
    const { length, offset, stride, count } = array;
    const element = this.of(array.element);
    const { names, pieces } = element;
    if (length === 'flexible' || holdsStrings(array) || length * names.length > WIDEST_ARRAY)
      return oneColumn(...this.asJson(array));
    return joinColumns(
      Array.from({ length: names.length === 0 ? 0 : length }, (_, index) =>
        count === undefined
          ? under(`[${index}]`, { names, pieces: shifted(pieces, offset + index * stride) })
          : this.element({ array, index }, element),
      ),
    );
  }

  private pointer(field: PointerShape): Put {
    const { leaves, row } = this;
    const putJson = this.writer(this.asJson(field));
    let put: Put | undefined;
    return (base) => {
      const pointed = row.pointed(field, base);
      if (pointed.kind === 'null') return;
      if (pointed.kind === 'address') return leaves.write(pointed.text);
      if (pointed.kind === 'reference') return leaves.write(SIGIL + pointed.text);
      if (pointed.kind !== 'value' || pointed.tag !== 0n) return putJson(base, 0);
      const shape = field.pointee ?? shapeOf(pointed.pointee.plan);
      if (isOneValue(shape)) row.visit(pointed.pointee, (put ??= this.writer(leaves.pieces(shape))));
      else putJson(base, 0);
    };
  }
}
