/** Lays a shape out as columns of CSV. */
import { shownArm } from '../../binary/walk.js';
import type { RunField } from '../../schema/fields.js';
import { joinPath } from '../../schema/syntax.js';
import { asBuffer } from '../../support/encoding.js';
import { TextOutput } from '../../text/write/text-output.js';
import { type ArrayShape, countOf, type ElementEntry, type Entry } from '../shape.js';
import { type PointerShape, type Shape, shapeOf, type UnionEntry } from '../shape.js';
import { JsonValues } from './json-values.js';
import { type Dialect, LeafWriter } from './leaves.js';
import { inTurn, type Put, type RowSource } from './row-source.js';
import { csvCell } from './strings.js';

/** An array that would take more columns than this takes one. */
const WIDEST_ARRAY = 1024;

/** A spreadsheet takes the `@` of the other formats for the start of a formula. */
export const SIGIL = '#';

const CSV_DIALECT: Dialect = { quote: '', spacesBytes: true, text: csvCell, flags: (names) => names.join(' | ') };

export interface Columns {
  readonly count: number;
  names(path: string): string[];
  readonly put: Put;
}

export function joinColumns(parts: readonly Columns[]): Columns {
  return {
    count: parts.reduce((sum, { count }) => sum + count, 0),
    names: (path) => parts.flatMap((part) => part.names(path)),
    put: inTurn(parts.map(({ put }) => put)),
  };
}

export function under(name: string, columns: Columns): Columns {
  return { ...columns, names: (path) => columns.names(joinPath(path, name)) };
}

function isOneValue(shape: Shape): boolean {
  return shape.kind === 'scalar' || (shape.kind === 'run' && shape.form !== 'list');
}

export class CsvColumns {
  readonly leaves: LeafWriter;
  /** What is written here goes on into an open cell. */
  private readonly jsonOut: TextOutput;
  private readonly json: JsonValues;
  private isRowEmpty = true;

  constructor(
    out: TextOutput,
    private readonly row: RowSource,
  ) {
    this.leaves = new LeafWriter(out, row, CSV_DIALECT);
    this.jsonOut = new TextOutput((bytes) => {
      const doubled = asBuffer(bytes).toString('latin1').replaceAll('"', '""');
      out.length = out.putBytes(out.length, Buffer.from(doubled, 'latin1'));
    });
    this.json = new JsonValues(this.jsonOut, row, SIGIL);
  }

  beginRow(): void {
    this.isRowEmpty = true;
  }

  of(shape: Shape): Columns {
    if (shape.kind === 'object') return this.entries(shape.entries);
    if (shape.kind === 'pointer') return this.single(this.pointer(shape));
    return shape.kind === 'scalar' || isOneValue(shape) ? this.single(this.leaf(shape)) : this.array(shape);
  }

  single(put: Put): Columns {
    return {
      count: 1,
      names: (path) => [path],
      put: (base, elementCount) => {
        this.beginCells(1);
        put(base, elementCount);
      },
    };
  }

  /** Columns for all of the choices, of which each row fills one. */
  choice(choices: readonly Columns[], choose: (base: number) => number): Columns {
    const all = joinColumns(choices);
    let next = 0;
    const starts = choices.map(({ count }) => (next += count) - count);
    return {
      ...all,
      put: (base, elementCount) => {
        const index = choose(base);
        const { put, count } = choices[index];
        this.beginCells(starts[index]);
        put(base, elementCount);
        this.beginCells(all.count - starts[index] - count);
      },
    };
  }

  private beginCells(count: number): void {
    if (count === 0) return;
    const commas = this.isRowEmpty ? count - 1 : count;
    if (commas === 1) this.leaves.writeByte(0x2c);
    else this.leaves.write(','.repeat(commas));
    this.isRowEmpty = false;
  }

  private leaf(shape: Shape): Put {
    return shape.kind === 'scalar' ? this.leaves.scalar(shape) : this.leaves.run(shape as RunField);
  }

  private asJson(shape: Shape): Put {
    const put = this.json.value(shape);
    return (base, elementCount) => {
      this.leaves.write('"');
      put(base, elementCount);
      this.jsonOut.flush();
      this.leaves.write('"');
    };
  }

  private entries(entries: readonly Entry[]): Columns {
    return joinColumns(
      entries.map((entry) => {
        if (entry.kind === 'member') return under(entry.name, this.of(entry.shape));
        return entry.kind === 'union' ? this.union(entry) : this.element(entry);
      }),
    );
  }

  /** Its cells are empty in a row whose array is too short to have it. */
  private element({ array, index, shape }: ElementEntry): Columns {
    const columns = under(`[${index}]`, this.of(shape));
    const offset = array.offset + index * array.stride;
    return {
      ...columns,
      put: (base, elementCount) =>
        index < countOf(array, elementCount) ? columns.put(base + offset, 0) : this.beginCells(columns.count),
    };
  }

  /** A member that is never the one shown gets no columns. */
  private union({ union, arms }: UnionEntry): Columns {
    const possible = new Set([union.widest, ...(union.select?.arms.values() ?? [])]);
    const choices = arms.map((arm, index) => this.entries(union.tagged || possible.has(index) ? arm : []));
    return this.choice(choices, (base) => shownArm(union, this.row.source.view, base));
  }

  private array(array: ArrayShape): Columns {
    const { length, offset, stride } = array;
    const { count, names, put } = this.of(array.element);
    if (length === 'flexible' || length * count > WIDEST_ARRAY) return this.single(this.asJson(array));
    return {
      count: length * count,
      names: (path) => Array.from({ length }, (_, index) => names(`${path}[${index}]`)).flat(),
      put(base) {
        for (let i = 0; i < length; i++) put(base + offset + i * stride, 0);
      },
    };
  }

  private pointer(field: PointerShape): Put {
    const { leaves, row } = this;
    const asJson = this.asJson(field);
    let put: Put | undefined;
    return (base) => {
      const pointed = row.pointed(field, base);
      const shape = pointed.kind === 'value' ? (field.pointee ?? shapeOf(pointed.pointee.plan)) : undefined;
      if (pointed.kind === 'address') leaves.write(pointed.text);
      else if (pointed.kind === 'reference') leaves.write(SIGIL + pointed.text);
      else if (pointed.kind === 'value' && shape && isOneValue(shape))
        row.visit(pointed.pointee, (put ??= this.leaf(shape)));
      else if (pointed.kind !== 'null') asJson(base, 0);
    };
  }
}
