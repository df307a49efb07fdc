/**
 * Compiles fields into a function that reads their lines, if they are just as the writer gives them. It fills in bytes
 * that start as zero, and returns the position after the last line, or -1. In the source, `s` is the runtime, `t` and
 * `w` are the text and `p` the position in it, `b` and `v` the object's bytes, and `n` the length of the field that varies.
 */
import { selectedArm } from '../../binary/walk.js';
import type { Field, PointerField, RepeatField, RunField, ScalarField, UnionField } from '../../schema/fields.js';
import { isSigned, rangeOf, storageOf } from '../../schema/integers.js';
import type { FixedPoint } from '../../schema/value-style.js';
import {
  Code,
  elementScope,
  fitsWord,
  halvesOf,
  fixedPointOf,
  hasRemark,
  isRemembered,
  lengthSource,
  literalPieces,
  mergeText,
  type PathParts,
  pathWith,
} from './code.js';
import type { CodePosition } from './code.js';
import { NULL_WORD, type ReaderRuntime } from './reader-runtime.js';
import { takeFixed, takeFloat32, takeFloat64, takeHex, takeInteger, takeInteger64, taken } from './take-numbers.js';

export type CompiledReader = (runtime: ReaderRuntime, p: number, at: number, length: number) => number;

export interface ReaderOptions {
  readonly isPrefixed: boolean;
  /** Whether pointers can lead to objects, or are only numbers. */
  readonly isLinked: boolean;
  /** What comes between the prefix and each field's own path. */
  readonly path?: PathParts;
}

const FAIL = 'return -1;';

export function compileReader(
  fields: readonly Field[],
  { isPrefixed, isLinked, path = [] }: ReaderOptions,
): CompiledReader {
  const compiler = new ReaderCompiler(isLinked);
  const body = compiler.fields(fields, { base: 'a', path, isPrefixed, variables: [] });
  const opening = 'const t = s.text, w = s.textView, b = s.target.bytes, v = s.target.view;';
  return compiler.code.build('s, p, a, n', `${opening}\n${body}\nreturn p;`);
}

class ReaderCompiler {
  readonly code = new Code();
  private readonly low = `${this.code.constant(taken)}[0]`;
  private readonly high = `${this.code.constant(taken)}[1]`;
  /** False while compiling a union member that is shown but not known to be in use. */
  private isLive = true;

  constructor(private readonly isLinked: boolean) {}

  fields(fields: readonly Field[], scope: CodePosition): string {
    const statements = fields.map((field) => this.field(field, scope));
    const parameters = ['s, t, w, b, v, a, n, p', ...scope.variables].join(', ');
    return this.code.block(statements, parameters, 'p', (call) => this.step(call));
  }

  private field(field: Field, scope: CodePosition): string {
    const path = pathWith(scope, field.path);
    switch (field.kind) {
      case 'scalar':
        return this.line(scope, path, this.scalar(field, scope.base) + this.remark(field));
      case 'pointer':
        return this.line(scope, path, this.pointer(field, scope.base));
      case 'run':
      case 'repeat': {
        // A count must have been read by now.
        if (field.count?.comesFirst === false) return FAIL;
        const lines = field.kind === 'run' ? this.run(field, scope, path) : this.repeat(field, scope, path);
        return this.code.counted(field, scope.base, lines);
      }
      case 'union':
        return this.union(field, scope);
    }
  }

  private remark(field: ScalarField): string {
    return hasRemark(field) ? 'p = s.remark(p);' : '';
  }

  private run(run: RunField, scope: CodePosition, path: PathParts): string {
    if (run.form === 'strings') return this.strings(run, scope, path);
    return this.code.rows(run, scope.base, (slice, at, count) =>
      this.line(scope, [...path, ...slice], this.row(run, at, count)),
    );
  }

  /** Each line is tried in a function of its own, since only the text can tell how many there are. */
  private strings(run: RunField, scope: CodePosition, path: PathParts): string {
    const [start, constant] = [`${scope.base} + ${run.offset}`, this.code.constant({ ...run, form: 'string' })];
    const string = `${this.step(`s.string(p, ${constant}, e, end - e)`)} if (b[e] === 0) ${FAIL}`;
    return `{ let k = 0, e = ${start}; const end = e + ${run.length};
      const next = (p) => { ${this.line(scope, [...path, '[', { variable: 'k' }, ']'], string)} return p; };
      for (; e < end && (q = next(p)) >= 0; p = q, k++, e++) while (e < end && b[e] !== 0) e++;
      if (k === 0) { ${this.line(scope, path, this.literal('[]'))} } }`;
  }

  private step(call: string): string {
    return `if ((p = ${call}) < 0) ${FAIL}`;
  }

  /** Compares a word at a time. The text ends in zeros, which no literal has, so this never reads far past it. */
  private literal(text: string): string {
    const bytes = Buffer.from(text);
    const { length } = bytes;
    const tests = literalPieces(bytes).map(({ type, at, value }) => `w.get${type}(p + ${at}, true) !== ${value}`);
    return length > 1000 ? FAIL : `if (${tests.join(' || ')}) ${FAIL} p += ${length};`;
  }

  private line({ isPrefixed }: CodePosition, path: PathParts, value: string): string {
    const parts = mergeText([...path, ' = ']).map((part) =>
      typeof part === 'string'
        ? this.literal(part)
        : `if (t[p] === 45 || (p = ${this.code.constant(takeInteger)}(w, p)) < 0 || ${this.low} !== ${part.variable}) ${FAIL}`,
    );
    const ending = `if (t[p] !== 10 && (t[p++] !== 13 || t[p] !== 10)) ${FAIL} p++; s.line++;`;
    return `${isPrefixed ? this.step('s.matches(p, s.prefix)') : ''}\n${parts.join('\n')}\n${value}\n${ending}`;
  }

  /** Stores the number just taken. */
  private store(field: ScalarField | PointerField, base: string): string {
    const { size, shift, width } = storageOf(field);
    const { little, offset } = field;
    const at = `${base} + ${offset}`;
    if (size === 8 && width === 64) {
      const halves = little ? [this.low, this.high] : [this.high, this.low];
      return halves.map((half, index) => `v.setInt32(${at} + ${4 * index}, ${half}, ${little});`).join(' ');
    }
    if (width === size * 8 && [1, 2, 4].includes(size)) return `v.setInt${width}(${at}, ${this.low}, ${little});`;
    const halves = width <= 32 ? [this.low] : [this.low, this.high];
    const stores = halves.flatMap((half, index) => {
      const bits = Math.min(32, width - 32 * index);
      const bytes = Array.from({ length: Math.ceil((shift + bits) / 8) }, (_, i) => {
        const place = little ? 4 * index + i : size - 1 - 4 * index - i;
        return `b[${at} + ${place}] |= ${i === 0 ? `x << ${shift}` : `x >>> ${8 * i - shift}`};`;
      });
      return [`x = ${half} & ${2 ** bits - 1};`, ...bytes];
    });
    return stores.join(' ');
  }

  /** Source that is true if a number in the field's range was taken up to `q`; undefined where there is no quick way. */
  private take(field: ScalarField | PointerField, isHex: boolean): string | undefined {
    const isWide = halvesOf(field, '') !== undefined;
    if (!isWide && !fitsWord(field)) return undefined;
    const [least, most] = rangeOf(field);
    const call = (helper: unknown, more = ''): string => `(q = ${this.code.constant(helper)}(w, p${more})) >= 0`;
    if (isHex) {
      return `${call(takeHex)} && ${this.high} <= ${most >> 32n}${isWide ? '' : ` && ${this.low} <= ${most}`}`;
    }
    if (isWide) {
      return `${call(takeInteger64, `, ${isSigned(field)}`)} && ${this.high} >= ${least >> 32n} && ${this.high} <= ${most >> 32n}`;
    }
    return `${call(takeInteger)} && ${this.low} >= ${least} && ${this.low} <= ${most}`;
  }

  private takeFixed(field: ScalarField, { multiplier, offset, places }: FixedPoint): string {
    const [least, most] = rangeOf(field);
    const { low } = this;
    return `(q = ${this.code.constant(takeFixed)}(w, p, ${places})) >= 0 && (x = ${low} - ${offset}) % ${multiplier} === 0
      && (${low} = x / ${multiplier}) >= ${least} && ${low} <= ${most}`;
  }

  private scalar(field: ScalarField, base: string): string {
    const { type, little, offset } = field;
    const slowly = this.step(`s.scalar(p, ${this.code.constant(field)}, ${base})`);
    if (type.kind === 'float') {
      const take = type.format === 'binary32' ? takeFloat32 : type.format === 'binary64' ? takeFloat64 : undefined;
      if (take === undefined) return slowly;
      const store = `v.setFloat${type.size * 8}(${base} + ${offset}, ${this.low}, ${little});`;
      return `if ((q = ${this.code.constant(take)}(w, p)) >= 0) { p = q; ${store} } else ${slowly}`;
    }
    const fixed = fixedPointOf(field);
    const test = fixed === undefined ? this.take(field, field.style.kind === 'hex') : this.takeFixed(field, fixed);
    if (test === undefined) return slowly;
    if (!isRemembered(field)) return `if (${test}) { p = q; ${this.store(field, base)} } else ${slowly}`;
    return `${this.step(`s.remembered(p, ${this.code.constant(new Map())}, ${this.code.constant(field)})`)} ${this.store(field, base)}`;
  }

  private pointer(field: PointerField, base: string): string {
    const method = this.isLinked && this.isLive && field.follow !== undefined ? 'link' : 'address';
    const slowly = this.step(`s.${method}(p, ${this.code.constant(field)}, ${base})`);
    const test = this.take(field, true);
    const address = test === undefined ? slowly : `if (${test}) { p = q; ${this.store(field, base)} } else ${slowly}`;
    return `if (w.getInt32(p, true) === ${NULL_WORD}) p += 4; else ${address}`;
  }

  private row(run: RunField, at: string, count: string): string {
    if (run.form === 'bytes')
      return `${this.literal('x"')} ${this.step(`s.bytes(p, ${at}, ${count})`)} ${this.literal('"')}`;
    if (run.form !== 'list') return this.step(`s.string(p, ${this.code.constant(run)}, ${at}, ${count})`);
    return `${this.literal('[')}
      for (let e = ${at}, end = e + ${count} * ${run.stride}; e < end; ) {
        ${this.scalar(run.element, 'e')}
        if ((e += ${run.stride}) < end) { ${this.literal(', ')} }
      }
      ${this.literal(']')} ${this.remark(run.element)}`;
  }

  private repeat(repeat: RepeatField, scope: CodePosition, path: PathParts): string {
    const inner = elementScope(scope, repeat.path);
    const loop = this.code.loop(repeat, scope, inner, this.fields(repeat.fields, inner));
    return lengthSource(repeat) !== `${repeat.length}`
      ? `if (${lengthSource(repeat)} === 0) { ${this.line(scope, path, this.literal('[]'))} }\n${loop}`
      : loop;
  }

  private union(union: UnionField, scope: CodePosition): string {
    const { select, tagged, offset, fullest, widest } = union;
    // The selector must have been read by now.
    if (select !== undefined && select.selector.offset >= offset) return FAIL;
    const selected = `${this.code.constant(selectedArm)}(${this.code.constant(union)}, v, ${scope.base})`;
    const tag = `v.setUint16(${scope.base} + ${offset}, ${selected} ?? ${fullest}, true);`;
    const wasLive = this.isLive;
    const source = this.code.chooseArm(union, scope.base, (arm) => {
      // The member shown by default is live only when selected, which is left to the plain route to tell.
      this.isLive = wasLive && arm !== (tagged ? fullest : widest);
      return this.fields(union.arms[arm], scope);
    });
    this.isLive = wasLive;
    return tagged ? tag + source : source;
  }
}
