/** Puts the members of one JavaScript value into a draft, as lines of text would. */
import { isTypedArray, isUint8Array } from 'node:util/types';
import type { ObjectType, PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { spellSteps, type Step } from '../../schema/syntax.js';
import { type ErrorCode, StructdumpError, withPlace } from '../../support/errors.js';
import { nearest } from '../../support/suggest.js';
import { plural } from '../../support/words.js';
import { sectionPrefix } from '../../text/format.js';
import { complete } from '../../text/read/completion.js';
import { Draft, type PendingPointer } from '../../text/read/draft.js';
import type { Leniency } from '../../text/read/leniency.js';
import { addressValue, scalarValue, unitsValue } from '../../text/values/interpret.js';
import { type Entry, membersIn, type ObjectShape, type RepeatShape, type Shape } from '../shape.js';
import { type Holder, isObject, memberOf, objectShapeOf } from './forms.js';
import { describeValue, literalOf, type StringUse } from './literals.js';
import { putPlainRun, putPlainScalar } from './put-leaves.js';

/** Says which object a pointer's value stands for. `path` is the pointer's own. */
export type Refer = (value: unknown, field: PointerField, path: string) => Omit<PendingPointer, 'field' | 'base'>;

export class Drafter {
  // These are set before any member is put.
  private draft!: Draft;
  private label!: string;
  private prefix!: string;
  private readonly steps: Step[] = [];
  private unionDepth = 0;

  /** Without `refer`, pointers are only numbers. */
  constructor(
    private readonly leniency: Leniency,
    private readonly refer?: Refer,
  ) {}

  draftOf(value: unknown, type: ObjectType): Draft {
    const shape = objectShapeOf(type);
    const draft = (this.draft = new Draft(type, type.plan, sectionPrefix(type)));
    this.label = type.label;
    this.prefix = shape.kind === 'object' ? '' : draft.path;
    try {
      this.put(shape, value, 0);
    } catch (error) {
      throw withPlace(error, { path: this.path });
    }
    complete(draft, { label: type.label, leniency: this.leniency, isLinked: this.refer !== undefined });
    return draft;
  }

  private get path(): string {
    return spellSteps(this.steps, this.prefix);
  }

  private error(code: ErrorCode, message: string, help?: string): StructdumpError {
    return new StructdumpError(code, message, { place: { path: this.path }, help });
  }

  private typeError(value: unknown, wanted: string, help?: string): StructdumpError {
    const message = `${describeValue(value)} cannot be the value of ${this.path || this.label}, which takes ${wanted}`;
    return this.error('value-type', message, help);
  }

  private put(shape: Shape, value: unknown, base: number): void {
    if (shape.kind === 'scalar') this.scalar(shape, value, base);
    else if (shape.kind === 'pointer') this.pointer(shape, value, base);
    else if (shape.kind === 'object') this.object(shape, value, base);
    else if (shape.kind === 'run' && isUnits(shape, value)) this.units(shape, value, base);
    else this.array(shape, value, base);
  }

  private putUnder(step: Step, shape: Shape, value: unknown, base: number): void {
    if (value === undefined) return;
    this.steps.push(step);
    this.put(shape, value, base);
    this.steps.pop();
  }

  private object({ entries, members }: ObjectShape, value: unknown, base: number): void {
    if (!isObject(value) || Symbol.iterator in value) throw this.typeError(value, 'an object');
    for (const name of Object.keys(value)) {
      if (members.has(name) || value[name] === undefined) continue;
      const path = spellSteps([name], this.path);
      this.leniency.unknown(`${this.label}.${path}`, () => {
        const near = nearest(name, members.keys());
        const help = near === undefined ? "add unknown: 'drop' to leave it out" : `did you mean ${near}?`;
        return new StructdumpError('unknown-member', `${this.label} has no member ${path}`, { place: { path }, help });
      });
    }
    this.entries(entries, value, base);
  }

  private entries(entries: readonly Entry[], holder: Holder, base: number): void {
    for (const entry of entries) {
      if (!('union' in entry)) {
        this.putUnder(entry.name, entry.shape, memberOf(holder, entry.name), base);
        continue;
      }
      const { union, arms } = entry;
      this.unionDepth++;
      arms.forEach((arm, index) => {
        const given = membersIn(arm).find(({ name }) => memberOf(holder, name) !== undefined);
        if (given === undefined) return;
        if (this.draft.armsOf(union, base).add(index).size > 1 && union.tagged) {
          const message = `${spellSteps([given.name], this.path)} is in a union that already has another member`;
          throw this.error('union-conflict', message, 'a pack holds one member of a union');
        }
        if (union.tagged) this.draft.data.view.setUint16(base + union.offset, index, true);
        this.entries(arm, holder, base);
      });
      this.unionDepth--;
    }
  }

  private store(field: ScalarField | PointerField, base: number, value: bigint): void {
    if (this.draft.put(field, base, value, this.unionDepth > 0) === undefined) return;
    const message = `${this.path} disagrees with another member of its union`;
    throw this.error('union-conflict', message, 'give only one of them');
  }

  private scalar(field: ScalarField, value: unknown, base: number): void {
    if (this.unionDepth === 0 && putPlainScalar(this.draft, field, base, value)) return;
    const { type } = field;
    if (type.kind !== 'float') this.requireExact(value);
    const isCharacter = type.kind === 'int' && type.role === 'char' && field.style === 'plain';
    const use: StringUse = isCharacter ? { kind: 'character', size: type.size } : 'spelled';
    // A number is a double, and so is expected to have more digits than a float.
    const rounded = (): void => {
      if (typeof value !== 'number')
        this.leniency.tell(`${this.label}.${this.path} was given more digits than its type keeps, and was rounded`);
    };
    const { node, to } = literalOf(value, use, this.path, rounded);
    this.store(field, base, scalarValue(field, node, to));
  }

  private requireExact(value: unknown): void {
    if (!Number.isInteger(value) || Number.isSafeInteger(value)) return;
    const message = `${value} is too large for a number to hold exactly, so it cannot be the value of ${this.path}`;
    throw this.error('value-range', message, 'give a bigint');
  }

  /** Returns how many of `count` elements the array has. */
  private makeRoom({ length }: RunField | RepeatShape, count: number): number {
    if (length === 'flexible') this.draft.resize(count);
    if (length === 'flexible' || count <= length) return count;
    const { path } = this;
    this.leniency.unknown(`${this.label}.${path} past ${plural(length, 'element')}`, () => {
      const message = `${path} has ${plural(length, 'element')}, so there is no ${path}[${length}]`;
      return this.error('unknown-member', message, "add unknown: 'drop' to leave the rest out");
    });
    return length;
  }

  private array(array: RunField | RepeatShape, value: unknown, base: number): void {
    if (!Array.isArray(value) && !isTypedArray(value)) {
      const form = array.kind === 'run' ? array.form : 'list';
      throw this.typeError(value, form === 'list' ? 'an array' : form === 'bytes' ? 'a Uint8Array' : 'a string');
    }
    const count = this.makeRoom(array, value.length);
    for (let i = 0; i < count; i++) this.putUnder(i, array.element, value[i], base + array.offset + i * array.stride);
    // As after a string, the NUL need not be given.
    if (array.kind === 'run' && array.form === 'string' && count < (array.length as number))
      this.store(array.element, base + array.offset + count * array.stride, 0n);
  }

  private units(run: RunField, value: string | Uint8Array, base: number): void {
    if (run.form === 'string' && typeof value === 'string' && /\0[^\0]/.test(value))
      throw this.error('value-range', `${this.path} ends at its first NUL`, 'to fill it past one, give a Uint8Array');
    if (this.unionDepth === 0 && putPlainRun(this.draft, run, base, value)) return;
    const room = run.length === 'flexible' ? Infinity : run.length;
    const { node, to } = literalOf(value, { kind: 'string', size: run.stride }, this.path);
    const units = unitsValue(run, node, room, to);
    const count = this.makeRoom(run, units.length);
    // A string needs no more than its NUL, but every element of any other array must be given.
    const padding = room === Infinity ? 0 : run.form === 'string' ? 1 : typeof value === 'string' ? room : 0;
    for (let i = 0; i < Math.min(room, count + padding); i++)
      this.store(run.element, base + run.offset + i * run.stride, BigInt(units[i] ?? 0));
  }

  private pointer(field: PointerField, value: unknown, base: number): void {
    if (value === null) return this.store(field, base, 0n);
    if (typeof value === 'bigint') {
      const { node, to } = literalOf(value, 'spelled', this.path);
      return this.store(field, base, addressValue(field, node, to) ?? 0n);
    }
    if (this.refer === undefined || field.follow === undefined) {
      const cure = field.follow ? "to follow pointers, add kind: 'pack'" : 'the as= hint says what it points to';
      throw this.typeError(value, 'null or an address, as a bigint', cure);
    }
    if (!isObject(value) && (typeof value !== 'string' || objectShapeOf(field.follow.object).kind !== 'run'))
      throw this.typeError(value, `null or ${describeTarget(field.follow.object)}`);
    this.store(field, base, 0n);
    this.draft.pointers.push({ field, base, ...this.refer(value, field, this.path) });
  }
}

function isUnits({ form, stride }: RunField, value: unknown): value is string | Uint8Array {
  return typeof value === 'string'
    ? form === 'string' || form === 'chars'
    : form !== 'list' && stride === 1 && isUint8Array(value);
}

function describeTarget(type: ObjectType): string {
  const shape = objectShapeOf(type);
  if (shape.kind === 'object') return `an object, as in { ${[...shape.members.keys()][0] ?? ''}: … }`;
  return shape.kind === 'run' && (shape.form === 'string' || shape.form === 'chars') ? 'a string' : 'an array';
}
