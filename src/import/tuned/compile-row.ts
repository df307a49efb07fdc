/**
 * Compiles a pattern into a function. In its source, `t` and `w` are the text and `p` the position in it, `n` is where
 * the text ends, and `b` and `v` are the record. The pattern's text enters it only as numbers.
 */
import type { RunField, ScalarField } from '../../schema/fields.js';
import { rangeOf } from '../../schema/integers.js';
import { viewOf } from '../../support/byte-buffer.js';
import { Code, fixedPointOf, literalPieces } from '../../text/fast/code.js';
import {
  takeFixed,
  takeFloat32,
  takeFloat64,
  takeInteger,
  takeInteger64,
  taken,
} from '../../text/fast/take-numbers.js';
import { takesPlainNumber, takesText } from '../../text/read/member-forms.js';
import type { PatternParts, RowSyntax, Slot } from './pattern.js';
import { type Take, takeString, withDecimalMark } from './take-values.js';

export type CompiledRow = (
  text: Buffer,
  view: DataView,
  p: number,
  limit: number,
  record: Uint8Array,
  recordView: DataView,
) => number;

const FAIL = 'return -1;';
const PARAMETERS = 't, w, p, n, b, v';

/** The quick way to one value. */
interface Quick {
  /** Source that is true if the value was taken up to `q`. */
  readonly test: string;
  readonly store: string;
  /** Source that wipes what a failed test has left in the record. */
  readonly undo?: string;
}

class RowCompiler {
  readonly code = new Code();
  private readonly low = `${this.code.constant(taken)}[0]`;
  private readonly high = `${this.code.constant(taken)}[1]`;

  constructor(private readonly syntax: RowSyntax) {}

  /** For a small record, a few stores are quicker than a call. */
  clear(blank: Uint8Array): string {
    if (blank.length < 4 || blank.length > 256) return `b.set(${this.code.constant(blank)});`;
    const places = Array.from({ length: Math.ceil(blank.length / 4) }, (_, i) => Math.min(4 * i, blank.length - 4));
    return places.map((at) => `v.setInt32(${at}, ${viewOf(blank).getInt32(at, true)}, true);`).join(' ');
  }

  /** The text ends in zeros, which no pattern has, so this never reads far past it. */
  literal(bytes: Buffer): string {
    if (bytes.length === 0) return '';
    const tests = literalPieces(bytes).map(({ type, at, value }) => `w.get${type}(p + ${at}, true) !== ${value}`);
    return `if (${tests.join(' || ')}) ${FAIL} p += ${bytes.length};`;
  }

  /** `next` is the byte that must follow the value. */
  slot({ before, field, base, readSlowly }: Slot, next: number): string {
    const slowly = `if ((p = ${this.code.constant(readSlowly)}(t, p, n, b)) < 0) ${FAIL}`;
    const at = base + (field?.offset ?? 0);
    const quick =
      field?.kind === 'run' ? this.string(field, at) : field?.kind === 'scalar' ? this.number(field, at) : undefined;
    if (quick === undefined) return `${this.literal(before)} ${slowly}`;
    const { test, store, undo = '' } = quick;
    return `${this.literal(before)} if (${test} && t[q] === ${next}) { p = q; ${store} } else { ${undo} ${slowly} }`;
  }

  private string(run: RunField, at: number): Quick | undefined {
    if (!takesText(run) || run.stride !== 1) return undefined;
    const end = at + Number(run.length);
    const fill = run.pad === undefined ? '' : `b.fill(${run.pad}, ${at}, ${end}), `;
    const test = `(${fill}q = ${this.code.constant(takeString)}(t, p, ${this.syntax.delimiter}, b, ${at}, ${end - at})) >= 0`;
    return { test, store: '', undo: `b.fill(0, ${at}, ${end});` };
  }

  /** A number may stand in quotes. */
  private take(take: unknown, argument: number | boolean = 0): string {
    const call = `(x = t[p] === 34 ? 1 : 0, q = ${this.code.constant(take)}(w, p + x, ${argument})) >= 0`;
    return `${call} && (x === 0 || t[q++] === 34)`;
  }

  private decimal(take: Take): Take {
    const { numbers, delimiter } = this.syntax;
    return numbers.decimalMark === '.' ? take : withDecimalMark(take, numbers, delimiter);
  }

  private number(field: ScalarField, at: number): Quick | undefined {
    const { low, high } = this;
    const { type, little, bits } = field;
    const width = 8 * type.size;
    if (type.kind === 'float') {
      const take = type.format === 'binary32' ? takeFloat32 : type.format === 'binary64' ? takeFloat64 : undefined;
      return take && { test: this.take(this.decimal(take)), store: `v.setFloat${width}(${at}, ${low}, ${little});` };
    }
    if (bits !== undefined) return undefined;
    if (width === 64 && takesPlainNumber(field)) {
      const halves = little ? [low, high] : [high, low];
      const store = halves.map((half, index) => `v.setInt32(${at + 4 * index}, ${half}, ${little});`).join(' ');
      return { test: this.take(takeInteger64, type.signed), store };
    }
    const fixedPoint = fixedPointOf(field);
    if (![8, 16, 32].includes(width) || !(fixedPoint ?? takesPlainNumber(field))) return undefined;
    const [least, most] = rangeOf(field);
    const stored =
      fixedPoint === undefined
        ? `${this.take(takeInteger)} && (x = ${low}) >= ${least}`
        : `${this.take(this.decimal(takeFixed), fixedPoint.places)} && (x = (${low} - (${fixedPoint.offset})) / ${fixedPoint.multiplier}) % 1 === 0 && x >= ${least}`;
    return { test: `${stored} && x <= ${most}`, store: `v.setInt${width}(${at}, x, ${little});` };
  }
}

export function compileRow({ slots, ending, blank }: PatternParts, syntax: RowSyntax): CompiledRow {
  const compiler = new RowCompiler(syntax);
  const statements = slots.map((slot, index) => compiler.slot(slot, (slots[index + 1]?.before ?? ending)[0]));
  const body = compiler.code.block(statements, PARAMETERS, 'p', (call) => `if ((p = ${call}) < 0) ${FAIL}`);
  return compiler.code.build(PARAMETERS, `${compiler.clear(blank)}\n${body}\n${compiler.literal(ending)}\nreturn p;`);
}
