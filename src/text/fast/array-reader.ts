/**
 * Speeds up a section that is read line by line, as one too large to hold or one with an edit is. After a line of a
 * long array, the next lines most likely hold the next elements, just as the writer gives them.
 */
import type { Field, RepeatField, RunField } from '../../schema/fields.js';
import { canGenerateCode } from '../../support/generated-code.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { LIMITS } from '../../support/limits.js';
import type { Visited } from '../read/assignment.js';
import { ROW_LENGTHS } from '../values/format.js';
import { type CompiledReader, compileReader } from './compile-reader.js';
import type { ReaderRuntime } from './reader-runtime.js';

/** The text of an element must be likely to be in the buffer as a whole. */
const LARGEST_ELEMENT = 1 << 16;
const FEWEST_ELEMENTS = 16;

interface Step {
  /** How many elements one step reads. */
  readonly count: number;
  /** Takes the index of the first in place of a length. */
  readonly read: CompiledReader;
}

function isWorthwhile({ site, field }: Visited): boolean {
  if (site.isInUnion || field.count !== undefined || (field.length !== 'flexible' && field.length < FEWEST_ELEMENTS))
    return false;
  return field.kind === 'run'
    ? ROW_LENGTHS[field.form] < Infinity && field.pad === undefined
    : field.stride <= LARGEST_ELEMENT && field.fields.length > 0;
}

export class ArrayReader {
  private readonly steps = new Map<Field, Step>();

  constructor(
    private readonly runtime: ReaderRuntime,
    private readonly isLinked: boolean,
  ) {}

  /** Returns where it stopped. */
  read(arrays: readonly Visited[], p: number): number {
    const array = arrays.find(isWorthwhile);
    if (array === undefined || !canGenerateCode()) return p;
    const { runtime } = this;
    const { field, site } = array;
    const { draft } = site;
    const { count, read } = this.stepOf(field);
    const size = count * field.stride;
    const most = field.length === 'flexible' ? (LIMITS.recordSize.most - draft.plan.size) / field.stride : field.length;
    runtime.target = draft.data;
    runtime.origin = 0;
    runtime.prefix = site.path;
    const start = site.base + field.offset + array.next * field.stride;
    if (start < draft.reach) return p;
    let at = start;
    for (let index = array.next; index + count <= most && runtime.matches(p, site.path) >= 0; index += count) {
      const { line } = runtime;
      const { length } = draft;
      if (field.length === 'flexible') draft.resize(Math.max(length, index + count));
      const next = read(runtime, p, at, index);
      if (next >= 0) for (const pointer of runtime.pointers) draft.pointers.push(pointer);
      if (runtime.pointers.length > 0) runtime.pointers = [];
      if (next < 0) {
        draft.data.bytes.fill(0, at, at + size);
        draft.resize(length);
        runtime.line = line;
        break;
      }
      at += size;
      p = next;
    }
    checkGraphSize(0, draft.pointers.length);
    if (at > start) draft.markGiven([{ ...field, offset: 0, length: (at - start) / field.stride }], start, at);
    return p;
  }

  private stepOf(field: RunField | RepeatField): Step {
    let step = this.steps.get(field);
    if (step === undefined) {
      const count = field.kind === 'run' ? ROW_LENGTHS[field.form] : 1;
      const fields = field.kind === 'run' ? [{ ...field, path: '', offset: 0, length: count }] : field.fields;
      const last = field.kind === 'run' ? ['..', { variable: `n + ${count - 1}` }] : [];
      const path = ['[', { variable: 'n' }, ...last, ']'];
      step = { count, read: compileReader(fields, { isPrefixed: true, isLinked: this.isLinked, path }) };
      this.steps.set(field, step);
    }
    return step;
  }
}
