/** The expressions that frame a file. They read the record at hand, and the latest record of other types. */
import { asInteger, compileExpression, type Evaluate, type Operand } from '../../schema/evaluate.js';
import { type Expression, operandsOf, spellExpression } from '../../schema/expression.js';
import { type Bounds, type Elsewhere, operandReader } from '../../schema/operands.js';
import { quoteUnits } from '../../schema/strings.js';
import type { RecordType } from '../../schema/types.js';
import { ByteBuffer, copyBytes } from '../../support/byte-buffer.js';
import { hex } from '../../support/words.js';

/** A copy of the latest record of one type. */
export class Latest implements Bounds, Elsewhere {
  view: DataView | undefined;
  end = 0;
  isShort = false;
  private buffer = new ByteBuffer();

  keep(bytes: Uint8Array, at: number, size: number): void {
    if (size > this.buffer.length) this.buffer.extend(size - this.buffer.length);
    copyBytes(bytes, at, this.buffer.bytes, 0, size);
    this.view = this.buffer.view;
    this.end = size;
  }
}

export function spellOperand(value: Operand | undefined): string {
  if (typeof value === 'string') return quoteUnits(Buffer.from(value.replace(/\0+$/, '').slice(0, 64), 'latin1'), 1);
  if (value === undefined || typeof value === 'object') return `${value?.real}`;
  return value > 255 ? `${value} (${hex(value)})` : `${value}`;
}

export interface Formula {
  readonly text: string;
  readonly evaluate: Evaluate<DataView>;
  /** The members that it reads, each as in `hdr.len = 3`. */
  operands(view: DataView, at: number): string[];
  /** What to set for it to give `wanted`, as in `hdr.len = 5`, where it reads one member and grows evenly with that. */
  solve(wanted: number): string | undefined;
}

function solve(expression: Expression, wanted: number): string | undefined {
  const [operand, ...others] = operandsOf(expression);
  if (operand === undefined || others.length > 0) return undefined;
  const evaluate = compileExpression<number>(expression, () => (value) => value);
  const at = (value: number): number => Number(asInteger(evaluate(value, 0)));
  // A wide step sees through a rounding, as in `(len + 3) & ~3`.
  const guess = Math.round(((wanted - at(0)) * 4096) / (at(4096) - at(0)));
  return Number.isSafeInteger(guess) && at(guess) === wanted ? `${spellExpression(operand)} = ${guess}` : undefined;
}

export class Formulas {
  /** Where the bytes of the record at hand end. Whoever evaluates a formula sets it first. */
  readonly bounds: Bounds = { end: 0, isShort: false };
  /** Only the types that some formula reads. */
  readonly latest = new Map<RecordType, Latest>();

  constructor(private readonly little: boolean) {}

  /** `own` is the type of the record at hand. */
  compile(expression: Expression, own?: RecordType): Formula {
    const { little } = this;
    const compile = (each: Expression): Evaluate<DataView> =>
      compileExpression(each, (operand) => {
        const type = operand.latest ?? (own as RecordType);
        return operandReader(
          { type, offset: 0, little },
          operand,
          compile,
          operand.latest ? this.latestOf(type) : this.bounds,
        );
      });
    return {
      text: spellExpression(expression),
      evaluate: compile(expression),
      operands: (view, at) =>
        operandsOf(expression).map((each) => `${spellExpression(each)} = ${spellOperand(compile(each)(view, at))}`),
      solve: (wanted) => solve(expression, wanted),
    };
  }

  private latestOf(type: RecordType): Latest {
    const latest = this.latest.get(type) ?? new Latest();
    this.latest.set(type, latest);
    return latest;
  }
}
