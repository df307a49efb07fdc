/**
 * Builds a JavaScript function from pieces of source. Nothing from a schema enters the source as text: names go in as
 * the numbers that their bytes make, and all else as a constant.
 */
import { shownArm } from '../../binary/walk.js';
import {
  type ArrayField,
  type PointerField,
  type RepeatField,
  type RunField,
  usedLength,
} from '../../schema/fields.js';
import type { ScalarField, UnionField } from '../../schema/fields.js';
import { isSigned, rangeOf, readField, storageOf } from '../../schema/integers.js';
import type { FixedPoint } from '../../schema/value-style.js';
import { runGeneratedCode } from '../../support/generated-code.js';
import { ROW_LENGTHS } from '../values/format.js';

/** The engine optimises only functions of modest size. */
const MOST_STATEMENTS = 24;

/** A path whose array indexes are variables: text, or the name of a variable. */
export type PathParts = readonly (string | { readonly variable: string })[];

/** The place in a plan that code is being made for. */
export interface CodePosition {
  /** The variable that offsets count from. */
  readonly base: string;
  readonly path: PathParts;
  /** Whether the path starts with a prefix that is known only when the code runs. */
  readonly isPrefixed: boolean;
  /** The variables of the loops around it. */
  readonly variables: readonly string[];
}

export function pathWith({ path, isPrefixed }: CodePosition, name: string): PathParts {
  return name === '' ? path : [...path, path.length > 0 || isPrefixed ? `.${name}` : name];
}

type ElementScope = CodePosition & { readonly index: string };

export function elementScope(scope: CodePosition, name: string): ElementScope {
  const [index, base] = [`i${scope.variables.length}`, `a${scope.variables.length}`];
  const path = [...pathWith(scope, name), '[', { variable: index }, ']'];
  return { ...scope, index, base, path, variables: [...scope.variables, index, base] };
}

/** Joins neighbouring pieces of text. */
export function mergeText(parts: PathParts): PathParts {
  const merged: PathParts[number][] = [];
  for (const part of parts) {
    if (typeof part === 'string' && typeof merged.at(-1) === 'string') merged[merged.length - 1] += part;
    else merged.push(part);
  }
  return merged;
}

/**
 * Covers text with the fewest accesses to a DataView, the last of which may overlap the one before. Eight bytes go as a
 * double: no UTF-8 without a NUL or a DEL makes a NaN, an infinity or a zero.
 */
export function literalPieces(bytes: Buffer): { type: string; at: number; value: number }[] {
  const { length } = bytes;
  const size = 2 ** Math.min(3, 31 - Math.clz32(length));
  return Array.from({ length: Math.ceil(length / size) }, (_, index) => {
    const at = Math.min(size * index, length - size);
    if (size === 8) return { type: 'Float64', at, value: bytes.readDoubleLE(at) };
    return { type: `Int${8 * size}`, at, value: bytes.readIntLE(at, size) };
  });
}

/** The field's fixed point, if all its values then stay exact in a double. */
export function fixedPointOf(field: ScalarField): FixedPoint | undefined {
  const { fixedPoint } = field.style;
  if (fixedPoint === undefined || !fitsWord(field)) return undefined;
  const most = (Number(rangeOf(field)[1]) + 1) * Math.abs(fixedPoint.multiplier) + Math.abs(fixedPoint.offset);
  return most < 1e15 ? fixedPoint : undefined;
}

/** Whether the field's text is asked for once for each value and then remembered, as there is no quicker way to it. */
export function isRemembered(field: ScalarField): boolean {
  const { type, style } = field;
  if (style.kind === 'plain') return type.kind === 'enum' || (type.kind === 'int' && type.role !== 'number');
  return style.kind !== 'hex' && style.kind !== 'time' && fixedPointOf(field) === undefined;
}

export function hasRemark({ style }: ScalarField): boolean {
  return (style.remark ?? style.unit) !== undefined;
}

/** Source for how many elements an array has in use: `m` where it has a count, which `Code.counted` declares. */
export function lengthSource({ length, count }: ArrayField): string {
  return length === 'flexible' ? 'n' : count === undefined ? `${length}` : 'm';
}

/** Source for the high and the low half of an integer of 33 to 64 bits; undefined for any other field. */
export function halvesOf(field: ScalarField | PointerField, base: string): [string, string] | undefined {
  const { width } = storageOf(field);
  if (width <= 32 || width > 64) return undefined;
  return [loadBits(field, base, 32, width - 32, isSigned(field)), loadBits(field, base, 0, 32, true)];
}

/** Whether the field's value can be handled as one 32-bit integer. */
export function fitsWord(field: ScalarField | PointerField): boolean {
  return field.type.kind !== 'float' && storageOf(field).width <= 32;
}

/** Source for the integer of `size` bytes, up to four, at `at` in the view `v`. It may come out negative if it has four. */
function loadBytes(at: string, size: number, little: boolean): string {
  if (size !== 3) return `v.get${['', 'Uint8', 'Uint16', '', 'Int32'][size]}(${at}, ${little})`;
  const [pair, single] = [loadBytes(at, 2, little), loadBytes(`${at} + 2`, 1, little)];
  return little ? `(${pair} | ${single} << 16)` : `(${pair} << 8 | ${single})`;
}

/** Source for the value of a field that fits a word, as a 32-bit pattern. */
export function loadWord(field: ScalarField | PointerField, base: string, signed: boolean): string {
  return loadBits(field, base, 0, storageOf(field).width, signed);
}

/** Source for up to 32 bits of a field's value, from bit `first` up. */
function loadBits(
  field: ScalarField | PointerField,
  base: string,
  first: number,
  width: number,
  signed: boolean,
): string {
  const { little, offset } = field;
  const storage = storageOf(field);
  const [lowest, shift] = [(storage.shift + first) >> 3, (storage.shift + first) & 7];
  const size = Math.ceil((shift + width) / 8);
  const load = (from: number, count: number): string =>
    loadBytes(`${base} + ${offset + (little ? from : storage.size - from - count)}`, count, little);
  const bits =
    size <= 4
      ? `${load(lowest, size)} << ${32 - width - shift}`
      : `(${load(lowest, 4)} >>> ${shift} | ${load(lowest + 4, 1)} << ${32 - shift}) << ${32 - width}`;
  return width === 32 ? `(${bits})` : `(${bits} ${signed ? '>>' : '>>>'} ${32 - width})`;
}

export class Code {
  private readonly constants = new Map<unknown, string>();
  private readonly functions: string[] = [];

  /** The name that the source can use for a value. */
  constant(value: unknown): string {
    const name = this.constants.get(value) ?? `k${this.constants.size}`;
    this.constants.set(value, name);
    return name;
  }

  /** Joins statements. Many are moved into functions of `parameters`, for which `call` gives the calling statement. */
  block(statements: readonly string[], parameters: string, result: string, call: (source: string) => string): string {
    if (statements.length <= MOST_STATEMENTS) return statements.join('\n');
    const calls: string[] = [];
    for (let first = 0; first < statements.length; first += MOST_STATEMENTS) {
      const name = `f${this.functions.length}`;
      const body = statements.slice(first, first + MOST_STATEMENTS).join('\n');
      this.functions.push(`function ${name}(${parameters}) {\nlet x, q;\n${body}\nreturn ${result};\n}`);
      calls.push(call(`${name}(${parameters})`));
    }
    return this.block(calls, parameters, result, call);
  }

  /** Source that runs the code for the member of a union that the text shows. */
  chooseArm(union: UnionField, base: string, arm: (index: number) => string): string {
    const { select, tagged, widest } = union;
    if (select === undefined && !tagged) return arm(widest);
    const shown = tagged ? union.arms.keys() : new Set([widest, ...(select?.arms.values() ?? [])]);
    const cases = [...shown].map((index) => `case ${index}: {\n${arm(index)}\nbreak; }`).join('\n');
    if (tagged || select === undefined || !fitsWord(select.selector)) {
      return `switch (${this.constant(shownArm)}(${this.constant(union)}, v, ${base})) {\n${cases}\n}`;
    }
    const arms = this.constant(new Map([...select.arms].map(([value, index]) => [Number(value), index])));
    return `switch (${arms}.get(${this.numberOf(select.selector, base)}) ?? ${widest}) {\n${cases}\n}`;
  }

  /** Source for the value of an integer, which is exact below 2^53. */
  numberOf(field: ScalarField, base: string): string {
    const signed = isSigned(field);
    const unsigned = signed ? '' : ' >>> 0';
    if (fitsWord(field)) return `(${loadWord(field, base, signed)}${unsigned})`;
    const halves = halvesOf(field, base);
    if (halves !== undefined) return `((${halves[0]}${unsigned}) * 0x100000000 + (${halves[1]} >>> 0))`;
    return `Number(${this.constant(readField)}(${this.constant(field)}, v, ${base}))`;
  }

  /** Source that runs `line` for each row of a run. `slice` is what its path ends with. */
  rows(run: RunField, base: string, line: (slice: PathParts, at: string, count: string) => string): string {
    const perRow = ROW_LENGTHS[run.form];
    const [start, length] = [`${base} + ${run.offset}`, lengthSource(run)];
    const whole = (): string => line([], start, length);
    if (run.length !== 'flexible' && run.length <= perRow) return whole();
    const slice = ['[', { variable: 'first' }, '..', { variable: 'last' }, ']'];
    const wrapped = `for (let first = 0; first < ${length}; first += ${perRow}) {
      const count = Math.min(${perRow}, ${length} - first), last = first + count - 1;
      ${line(slice, `${start} + first * ${run.stride}`, 'count')}
    }`;
    return length !== `${run.length}` ? `if (${length} <= ${perRow}) {\n${whole()}\n} else ${wrapped}` : wrapped;
  }

  counted(field: ArrayField, base: string, body: string): string {
    if (field.count === undefined) return body;
    return `{ const m = ${this.constant(usedLength)}(${this.constant(field)}, v, ${base}, 0);\n${body} }`;
  }

  loop(repeat: RepeatField, outer: CodePosition, { index, base }: ElementScope, body: string): string {
    const { offset, stride } = repeat;
    const start = `let ${index} = 0, ${base} = ${outer.base} + ${offset}`;
    return `for (${start}; ${index} < ${lengthSource(repeat)}; ${index}++, ${base} += ${stride}) {\n${body}\n}`;
  }

  build<F>(parameters: string, body: string): F {
    const constants = [...this.constants.values()].map((name, index) => `const ${name} = constants[${index}];`);
    const main = `return function (${parameters}) {\nlet x, q;\n${body}\n};`;
    const source = ['"use strict";', ...constants, ...this.functions, main].join('\n');
    return runGeneratedCode<F>(source, [...this.constants.keys()]);
  }
}
