/**
 * Compiles a plan into a function that writes its lines. In the source, `s` is the runtime, `t` the text and `o` the
 * position in it, `b` and `v` are the object's bytes, and `n` is the length of the field that varies.
 */
import { gapsAround } from '../../binary/hidden-bytes.js';
import { splitStrings } from '../../binary/walk.js';
import type { ArrayField, Field, Plan, PointerField, RepeatField, RunField, ScalarField } from '../../schema/fields.js';
import { isSigned, storageOf } from '../../schema/integers.js';
import { isIndexed } from '../format.js';
import { FULL, LONGEST_PART } from '../write/text-output.js';
import { Code, elementScope, fitsWord, halvesOf, isRemembered, literalPieces, loadWord, mergeText } from './code.js';
import { fixedPointOf, hasRemark, lengthSource, type PathParts, pathWith, type CodePosition } from './code.js';
import { putFloat32, putFloat64 } from './put-floats.js';
import {
  putBytes,
  putFixed,
  putHex,
  putInt32,
  putInt64,
  putNatural,
  putShort,
  putSmall,
  putUint64,
} from './put-integers.js';
import type { WriterRuntime } from './writer-runtime.js';

export type CompiledWriter = (runtime: WriterRuntime, at: number, length: number) => void;

export interface WriterOptions {
  readonly isPrefixed: boolean;
  /** Whether pointers go to the runtime's `pointers`, or are only numbers. */
  readonly isLinked: boolean;
}

export function compileWriter(plan: Plan, { isPrefixed, isLinked }: WriterOptions): CompiledWriter {
  const compiler = new WriterCompiler(isLinked);
  const body = compiler.fields(plan.fields, { base: 'a', path: [], isPrefixed, variables: [] }, 0, plan.size);
  const opening = 'const t = s.out.view, b = s.source.bytes, v = s.source.view;\nlet o = s.out.length;';
  return compiler.code.build('s, a, n', `${opening}\n${body}\ns.out.length = o;`);
}

class WriterCompiler {
  readonly code = new Code();

  constructor(private readonly isLinked: boolean) {}

  /** The lines of the fields, and a look at the gaps that they leave from `start` up to `end`. */
  fields(fields: readonly Field[], scope: CodePosition, start: number, end: number): string {
    const gaps = gapsAround(fields, start, end).map(({ offset, size, mask }) => {
      const at = `${scope.base} + ${offset}`;
      return size === 1 ? `s.hidden |= b[${at}] & ${mask};` : `s.gap(${at}, ${size});`;
    });
    const statements = [...fields.map((field) => this.field(field, scope)), ...gaps];
    const parameters = ['s, t, b, v, a, n, o', ...scope.variables].join(', ');
    return this.code.block(statements, parameters, 'o', (call) => `o = ${call};`);
  }

  private field(field: Field, scope: CodePosition): string {
    const path = pathWith(scope, field.path);
    switch (field.kind) {
      case 'scalar':
        return this.line(scope, path, this.scalar(field, scope.base) + this.remark(field, scope.base));
      case 'pointer':
        return this.pointer(field, scope, path);
      case 'run':
        return this.counted(field, scope, this.run(field, scope, path));
      case 'repeat':
        return this.counted(field, scope, this.repeat(field, scope, path));
      case 'union':
        return this.code.chooseArm(field, scope.base, (arm) =>
          this.fields(field.arms[arm], scope, field.offset, field.offset + field.size),
        );
    }
  }

  /** The elements that are not in use are a gap. */
  private counted(field: ArrayField, { base }: CodePosition, lines: string): string {
    const { offset, stride, length, count } = field;
    const gap = count === undefined ? '' : `s.gap(${base} + ${offset} + m * ${stride}, (${length} - m) * ${stride});`;
    return this.code.counted(field, base, lines + gap);
  }

  private put(helper: unknown, values: string): string {
    return `o = ${this.code.constant(helper)}(t, o, ${values});`;
  }

  private literal(text: string): string {
    const bytes = Buffer.from(text);
    if (bytes.length > LONGEST_PART / 8) return `o = s.out.putBytes(o, ${this.code.constant(bytes)});`;
    const stores = literalPieces(bytes).map(({ type, at, value }) => `t.set${type}(o + ${at}, ${value}, true);`);
    return `${stores.join(' ')} o += ${bytes.length};`;
  }

  private line({ isPrefixed }: CodePosition, path: PathParts, value: string): string {
    const parts = mergeText([...path, ' = ']).map((part) =>
      typeof part === 'string' ? this.literal(part) : this.put(putNatural, part.variable),
    );
    const opening = isPrefixed ? 'o = s.out.putText(o, s.prefix);' : `if (o > ${FULL}) o = s.out.drain(o);`;
    return `${opening}\n${parts.join('\n')}\n${value}\nt.setUint8(o++, 10);`;
  }

  private scalar(field: ScalarField, base: string): string {
    const { type, style, little, offset } = field;
    const slowly = `s.scalar(o, ${this.code.constant(field)}, ${base})`;
    if (type.kind === 'float') {
      const put = type.format === 'binary32' ? putFloat32 : type.format === 'binary64' ? putFloat64 : undefined;
      const padding = type.size - storageOf(field).size;
      if (put === undefined) return `o = ${slowly}; s.gap(${base} + ${offset + type.size - padding}, ${padding});`;
      return `q = ${this.code.constant(put)}(t, o, v, ${base} + ${offset}, ${little}); o = q < 0 ? ${slowly} : q;`;
    }
    const halves = halvesOf(field, base);
    if (halves === undefined && !fitsWord(field)) return `o = ${slowly};`;
    if (isRemembered(field)) {
      if (halves !== undefined) {
        const texts = this.code.constant(new Map());
        return `o = ${halves[0]} === 0 ? s.remembered(o, ${texts}, ${halves[1]}, ${this.code.constant(field)}, ${base}) : ${slowly};`;
      }
      const value = loadWord(field, base, true);
      return `o = s.remembered(o, ${this.code.constant(new Map())}, ${value}, ${this.code.constant(field)}, ${base});`;
    }
    const fixed = fixedPointOf(field);
    if (fixed !== undefined)
      return this.put(
        putFixed,
        `${this.code.numberOf(field, base)} * ${fixed.multiplier} + ${fixed.offset}, ${fixed.places}`,
      );
    if (style.kind === 'hex') return this.hex(field, base, `o = ${slowly};`);
    if (halves !== undefined) return this.put(type.signed ? putInt64 : putUint64, halves.join(', '));
    const value = loadWord(field, base, type.signed);
    const { width } = storageOf(field);
    if (width <= 16) return this.put(type.signed || width > 13 ? putShort : putSmall, value);
    if (type.signed) return this.put(putInt32, value);
    return width === 32 ? this.put(putUint64, `0, ${value}`) : this.put(putNatural, value);
  }

  private hex(field: ScalarField | PointerField, base: string, ifNegative: string): string {
    const words = halvesOf(field, base) ?? [loadWord(field, base, isSigned(field))];
    const digits = Math.ceil(storageOf(field).width / 4);
    const puts = words.map((word, i) => this.put(putHex, `${word}, ${i === 0 ? digits - 8 * (words.length - 1) : 8}`));
    const source = this.literal('0x') + puts.join(' ');
    return isSigned(field) ? `if (${words[0]} < 0) { ${ifNegative} } else { ${source} }` : source;
  }

  private remark(field: ScalarField, base: string): string {
    const { kind, remark, unit } = field.style;
    if (remark === undefined) return unit === undefined ? '' : this.literal(`  # ${unit}`);
    if (kind === 'time' && unit === undefined) return `o = s.date(o, ${this.code.numberOf(field, base)});`;
    return `o = s.remark(o, ${this.code.constant(field)}, ${base}, 1, 0);`;
  }

  private pointer(field: PointerField, scope: CodePosition, path: PathParts): string {
    const { base, isPrefixed } = scope;
    const site = `${this.code.constant(field)}, ${base}`;
    let value = `o = s.out.putText(o, s.pointers.value(${site}));`;
    const words = halvesOf(field, base) ?? (fitsWord(field) ? [loadWord(field, base, false)] : undefined);
    if (!this.isLinked && words !== undefined) {
      value = `if ((${words.join(' | ')}) === 0) { ${this.literal('null')} } else { ${this.hex(field, base, value)} }`;
    }
    const line = this.line(scope, path, value);
    if (!this.isLinked || field.follow === undefined || !isIndexed(field.follow.object)) return line;
    const parts = path.map((part) => (typeof part === 'string' ? this.code.constant(part) : part.variable));
    const spelled = [isPrefixed ? 's.prefix' : '""', ...parts].join(' + ');
    return `if (s.pointers.isBlock(${site})) o = s.block(o, ${site}, ${spelled}); else {\n${line}\n}`;
  }

  private row(run: RunField, at: string, count: string): string {
    const site = `${this.code.constant(run)}, ${at}, ${count}`;
    if (run.form === 'bytes')
      return `${this.literal('x"')} ${this.put(putBytes, `b, ${at}, ${count}`)} t.setUint8(o++, 34);`;
    if (run.form !== 'list')
      return `o = s.${run.stride === 1 && run.pad === undefined ? 'string' : 'row'}(o, ${site});`;
    return `t.setUint8(o++, 91);
      for (let e = ${at}, end = e + ${count} * ${run.stride}; e < end; ) {
        ${this.scalar(run.element, 'e')}
        if ((e += ${run.stride}) < end) { t.setUint16(o, 0x202c, true); o += 2; }
      }
      t.setUint8(o++, 93);
      ${hasRemark(run.element) ? `o = s.remark(o, ${this.code.constant(run.element)}, ${at}, ${count}, ${run.stride});` : ''}`;
  }

  private strings(run: RunField, scope: CodePosition, path: PathParts): string {
    const line = this.line(scope, [...path, '[', { variable: 'k' }, ']'], this.row(run, 'all[k].at', 'all[k].length'));
    return `{ const all = ${this.code.constant(splitStrings)}(s.source, ${scope.base} + ${run.offset}, ${run.length});
      if (all.length === 0) { ${this.line(scope, path, this.literal('[]'))} }
      for (let k = 0; k < all.length; k++) { ${line} }
      s.hidden = 1; }`;
  }

  private run(run: RunField, scope: CodePosition, path: PathParts): string {
    if (run.form === 'strings') return this.strings(run, scope, path);
    return this.code.rows(run, scope.base, (slice, at, count) =>
      this.line(scope, [...path, ...slice], this.row(run, at, count)),
    );
  }

  private repeat(repeat: RepeatField, scope: CodePosition, path: PathParts): string {
    const inner = elementScope(scope, repeat.path);
    const loop = this.code.loop(repeat, scope, inner, this.fields(repeat.fields, inner, 0, repeat.stride));
    return lengthSource(repeat) !== `${repeat.length}`
      ? `if (${lengthSource(repeat)} === 0) { ${this.line(scope, path, this.literal('[]'))} }\n${loop}`
      : loop;
  }
}
