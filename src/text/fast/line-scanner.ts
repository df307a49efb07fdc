/**
 * Reads the lines of a section in any order, with any spacing and comments, and with members missing or to be dropped.
 * It stands between the compiled reader, which takes only what the writer gives, and the grammar, which takes all.
 */
import type { Plan, RunField } from '../../schema/fields.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import type { Destination } from '../values/interpret.js';
import { type LineKey, LineKeys, type Place } from './line-keys.js';
import { plainStringEnd, readHex, readList, ScalarReader, skipBlanks, skipValue } from './loose-values.js';
import type { ReaderRuntime } from './reader-runtime.js';
import { type Shape, Shapes } from './shapes.js';

/** A flexible array that grows past this is left to the plain route, which holds it to the limits. */
const MOST_FLEXIBLE_BYTES = 1 << 20;

type Key = LineKey<ScalarReader | undefined>;

export class LineScanner {
  /** That of the section just read; undefined if it has none that can be kept. */
  shape: Shape | undefined;
  private readonly keys: LineKeys<ScalarReader | undefined>;
  private readonly shapes: Shapes;
  /** The keys of the section being read. */
  private readonly used: Key[] = [];
  private section = 0;
  // The record and the array being read.
  private at = 0;
  private run!: RunField;
  private runStart = 0;
  private runFirst = 0;
  private runReader!: ScalarReader;
  private elements = 0;

  constructor(
    private readonly runtime: ReaderRuntime,
    private readonly buffer: ByteBuffer,
    private readonly plan: Plan,
    private readonly isLinked: boolean,
    constant: Destination['constant'],
  ) {
    const readerFor = ({ target }: Place): ScalarReader | undefined => {
      if (target.kind === 'scalar') return new ScalarReader(runtime, target.field, constant);
      return target.kind === 'run' ? new ScalarReader(runtime, target.field.element, constant) : undefined;
    };
    this.keys = new LineKeys(plan.fields, readerFor);
    this.shapes = new Shapes(plan);
  }

  /** The record ends the buffer, from `at` on. Returns the start of the first line that is not its own, or -1. */
  read(p: number, at: number, limit: number): number {
    const { runtime, used, buffer } = this;
    const { text } = runtime;
    const section = ++this.section;
    let lines = 0;
    this.at = at;
    for (; p < limit; runtime.line++) {
      let end = skipBlanks(text, p);
      const first = text[end];
      if (first === 0x5b || first === 0x25 || first === 0x7e) break;
      if (first > 0x23) {
        const key = this.keys.find(runtime, end);
        if (key === undefined || key.section === section) return -1;
        key.section = section;
        used[lines++] = key;
        end = skipBlanks(text, end + key.size);
        if (text[end] !== 0x3d || (end = this.value(key, skipBlanks(text, end + 1))) < 0) return -1;
      }
      p = text[end] === 0x0a ? end + 1 : runtime.pastComment(end);
      if (p < 0 || p > limit) return -1;
    }
    this.shape = this.shapes.find(used, lines, buffer.view, at, buffer.length - at, text[p] === 0x7e);
    return p;
  }

  private value(key: Key, p: number): number {
    const { runtime } = this;
    const { target, arms } = key;
    const base = this.at + key.base;
    if (key.length > 0 && !this.grow(key.length)) return -1;
    for (let i = 0; i < arms.length; i++) {
      const { union, arm } = arms[i];
      if (union.tagged) this.buffer.view.setUint16(this.at + arms[i].base + union.offset, arm, true);
    }
    switch (target.kind) {
      case 'scalar':
        return (key.reader as ScalarReader).read(p, base);
      case 'run': {
        const end = this.elementsOf(target.field, key.reader as ScalarReader, p, base, target.first, target.count);
        key.elements = this.elements;
        return target.count === undefined || target.count === this.elements ? end : -1;
      }
      case 'pointer':
        // Whether a pointer in a union may lead anywhere is for the plain route to tell.
        return runtime.pointer(p, target.field, base, this.isLinked && arms.length === 0);
      case 'empty':
        return readList(runtime.text, p, () => -1);
      case 'dropped':
        return skipValue(runtime, p);
    }
  }

  /** Gives the flexible array at least this many elements, and returns whether it could. */
  private grow(length: number): boolean {
    const { buffer, plan } = this;
    const size = length * (plan.flexible?.field.stride ?? 0);
    if (size > MOST_FLEXIBLE_BYTES) return false;
    buffer.extend(Math.max(0, this.at + plan.size + size - buffer.length));
    return true;
  }

  private elementsOf(
    run: RunField,
    reader: ScalarReader,
    p: number,
    base: number,
    first: number,
    count: number | undefined,
  ): number {
    const { runtime } = this;
    const { text } = runtime;
    const start = base + run.offset + first * run.stride;
    this.elements = 0;
    if (text[p] === 0x22) {
      if (run.form === 'string' || run.pad !== undefined)
        return count === undefined ? runtime.string(p, run, start, run.length as number) : -1;
      const end = run.form === 'chars' && run.stride === 1 ? plainStringEnd(text, p) : -1;
      const length = (this.elements = end - p - 2);
      const fits = run.length === 'flexible' ? this.grow(first + length) : first + length <= run.length;
      return end >= 0 && fits ? runtime.string(p, run, start, length) : -1;
    }
    // What such an array's elements mean depends on their values, as where one is a NUL.
    if (run.form === 'string' || run.pad !== undefined) return -1;
    this.run = run;
    this.runStart = start;
    this.runFirst = first;
    this.runReader = reader;
    if (text[p] === 0x5b) return readList(text, p, this.takeElement);
    return run.stride === 1 && run.element.type.kind === 'int' ? readHex(text, p, this.takeByte) : -1;
  }

  /** Whether the array has an element of this index in the line. One past its end is dropped, if anything. */
  private hasRoom(index: number): boolean | undefined {
    const { run, runFirst } = this;
    this.elements = index + 1;
    if (run.length !== 'flexible') return runFirst + index < run.length;
    return this.grow(runFirst + index + 1) || undefined;
  }

  private readonly takeElement = (p: number, index: number): number => {
    const hasRoom = this.hasRoom(index);
    if (hasRoom === undefined) return -1;
    return hasRoom ? this.runReader.read(p, this.runStart + index * this.run.stride) : skipValue(this.runtime, p);
  };

  private readonly takeByte = (byte: number, index: number): boolean => {
    const hasRoom = this.hasRoom(index);
    if (hasRoom) this.buffer.bytes[this.runStart + index] = byte;
    return hasRoom !== undefined;
  };
}
