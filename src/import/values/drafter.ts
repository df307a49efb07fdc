/** Feeds the members of one JavaScript value to the assignment core, as lines of text would. */
import type { ObjectType, PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { spellSteps, type Step } from '../../schema/syntax.js';
import { type ErrorCode, StructdumpError, withPlace } from '../../support/errors.js';
import { nearest } from '../../support/suggest.js';
import { isTypedArray, isUint8Array } from '../../support/typed-arrays.js';
import { sectionPrefix } from '../../text/format.js';
import type { Spot } from '../../text/read/assignable.js';
import { complete } from '../../text/read/completion.js';
import { Draft, type PendingPointer } from '../../text/read/draft.js';
import { DraftAssignment, tagOf } from '../../text/read/draft-assignment.js';
import type { Leniency } from '../../text/read/leniency.js';
import { takesCharacter, takesFlags } from '../../text/read/member-forms.js';
import { type Entry, membersIn, type ObjectShape, type RepeatShape, type Shape } from '../../export/shape.js';
import { type Holder, isObject, memberOf, objectShapeOf } from '../../export/values/forms.js';
import { bytesLiteral } from '../literals.js';
import { describeValue, literalOf, type StringUse } from './literals.js';
import { putPlainRun, putPlainScalar } from './put-leaves.js';
import { untagged } from './survey.js';

/** Says which object a pointer's value stands for. `path` is the pointer's own. */
export type Refer = (value: unknown, field: PointerField, path: string) => Pick<PendingPointer, 'target' | 'steps'>;

export class Drafter {
  // These are set before any member is put.
  private draft!: Draft;
  private assignment!: DraftAssignment;
  private prefix!: string;
  private readonly steps: Step[] = [];
  private unionDepth = 0;

  /** Without `refer`, pointers are only numbers. */
  constructor(
    private readonly leniency: Leniency,
    private readonly refer?: Refer,
  ) {}

  draftOf(value: unknown, type: ObjectType, line: number): Draft {
    const shape = objectShapeOf(type);
    const draft = (this.draft = new Draft(type, type.plan, sectionPrefix(type)));
    const context = { label: type.label, leniency: this.leniency, isLinked: this.refer !== undefined };
    this.assignment = new DraftAssignment(context, line);
    this.prefix = shape.kind === 'object' ? '' : draft.path;
    try {
      this.put(shape, value, 0);
    } catch (error) {
      // Two members of a union are the fault of the object that holds both.
      if (error instanceof StructdumpError && error.code === 'union-conflict')
        throw this.error(error.code, error.message, error.help);
      throw withPlace(error, { path: this.path });
    }
    complete(draft, context);
    return draft;
  }

  private get path(): string {
    return spellSteps(this.steps, this.prefix);
  }

  private spot(base: number, path = this.path): Spot<Draft> {
    return { draft: this.draft, base, path, isInUnion: this.unionDepth > 0 };
  }

  private error(code: ErrorCode, message: string, help?: string): StructdumpError {
    return new StructdumpError(code, message, { place: { path: this.path }, help });
  }

  private typeError(value: unknown, wanted: string, help?: string): StructdumpError {
    const name = this.path || this.draft.type.label;
    return this.error(
      'value-type',
      `${describeValue(value)} cannot be the value of ${name}, which takes ${wanted}`,
      help,
    );
  }

  private put(shape: Shape, value: unknown, base: number): void {
    if (shape.kind === 'scalar') this.scalar(shape, value, base);
    else if (shape.kind === 'pointer') this.pointer(shape, value, base);
    else if (shape.kind === 'object') this.object(shape, value, base);
    else if (shape.kind === 'run' && shape.form === 'strings') this.strings(shape, value, base);
    else if (shape.kind === 'run' && isUnits(shape, value)) this.units(shape, value, base);
    else if (shape.kind === 'run' && isHexOf(shape, value))
      this.assignment.units(shape, this.spot(base), bytesLiteral(value));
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
      if (members.has(name) || value[name] === undefined || (name === '@type' && this.steps.length === 0)) continue;
      this.assignment.unknown(spellSteps([name], this.path), () => {
        const near = nearest(name, members.keys());
        return near === undefined ? undefined : `did you mean ${near}?`;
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
      this.unionDepth++;
      entry.arms.forEach((arm, index) => {
        const given = membersIn(arm).find(({ name }) => memberOf(holder, name) !== undefined);
        if (given === undefined) return;
        this.draft.useArm(entry.union, index, this.spot(base, spellSteps([given.name], this.path)));
        this.entries(arm, holder, base);
      });
      this.unionDepth--;
    }
  }

  private scalar(field: ScalarField, value: unknown, base: number): void {
    if (this.unionDepth === 0 && putPlainScalar(this.draft, field, base, value)) return;
    const { type } = field;
    if (type.kind !== 'float') this.requireExact(value);
    const use: StringUse = takesCharacter(field) ? { kind: 'character', size: type.size } : 'spelled';
    // JSON has flags as an array of names.
    if (Array.isArray(value) && takesFlags(field)) value = value.join(' | ') || '0';
    this.assignment.scalar(field, this.spot(base), literalOf(value, use));
  }

  private requireExact(value: unknown): void {
    if (!Number.isInteger(value) || Number.isSafeInteger(value)) return;
    const message = `${value} is too large for a number to hold exactly, so it cannot be the value of ${this.path}`;
    throw this.error('value-range', message, 'give a bigint');
  }

  private array(array: RunField | RepeatShape, value: unknown, base: number): void {
    if (!Array.isArray(value) && !isTypedArray(value)) {
      const form = array.kind === 'run' ? array.form : 'list';
      throw this.typeError(value, form === 'list' ? 'an array' : form === 'bytes' ? 'a Uint8Array' : 'a string');
    }
    const fits = value.length === array.length;
    const count = fits ? value.length : this.assignment.makeRoom(array, this.spot(base), 0, value.length);
    for (let i = 0; i < count; i++) this.putUnder(i, array.element, value[i], base + array.offset + i * array.stride);
    if (array.kind === 'run') this.endString(array, count, base);
  }

  private strings(run: RunField, value: unknown, base: number): void {
    if (!Array.isArray(value)) throw this.typeError(value, 'an array of strings');
    const spot = this.spot(base);
    this.draft.strings.clear(run, spot);
    value.forEach((each, i) =>
      this.assignment.strings(run, spot, [i], () => literalOf(each, { kind: 'string', size: 1 })),
    );
  }

  /** As after a string, the NUL need not be given. */
  private endString({ form, length, element, offset, stride }: RunField, count: number, base: number): void {
    if (form === 'string' && length !== 'flexible' && count < length)
      this.draft.put(element, this.spot(base + offset + count * stride), 0n);
  }

  private units(run: RunField, value: string | Uint8Array, base: number): void {
    if (run.form === 'string' && typeof value === 'string' && /\0[^\0]/.test(value))
      throw this.error('value-range', `${this.path} ends at its first NUL`, 'to fill it past one, give a Uint8Array');
    if (typeof value === 'string' && /\ufffd[\ufffd\da-f]/.test(value))
      this.leniency.tell(
        `${this.path} keeps its U+FFFD; if that marks a byte, as in our JSON, use fromText with format: 'json'`,
      );
    if (this.unionDepth === 0 && putPlainRun(this.draft, run, base, value)) return;
    this.assignment.units(run, this.spot(base), literalOf(value, { kind: 'string', size: run.stride }));
    if (typeof value !== 'string') this.endString(run, value.length, base);
  }

  private pointer(field: PointerField, given: unknown, base: number): void {
    const spot = this.spot(base);
    const value = untagged(given);
    const bits = memberOf(given, '@tag') ?? 0n;
    if (typeof bits !== 'bigint') throw this.typeError(bits, 'a bigint as its @tag');
    if (value === null) return this.draft.put(field, spot, 0n);
    const isAddress = typeof value === 'string' && /^0x[0-9a-f]+$/.test(value) && !(this.refer && field.follow);
    if (typeof value === 'bigint' || isAddress)
      return this.assignment.pointer(field, spot, [], () => literalOf(value, 'spelled'));
    if (this.refer === undefined || field.follow === undefined) {
      const cure = field.follow ? 'to follow pointers, add --kind pack' : 'the as= hint says what it points to';
      throw this.typeError(value, 'null or an address, as a bigint', cure);
    }
    if (!isObject(value) && (typeof value !== 'string' || objectShapeOf(field.follow.object).kind !== 'run'))
      throw this.typeError(value, `null or ${describeTarget(field.follow.object)}`);
    const literal = { ...literalOf(bits, 'spelled'), tag: bits };
    const tag = bits === 0n ? bits : tagOf(field, literal, { path: spot.path, line: literal.line, rounded() {} });
    const { target, steps } = this.refer(value, field, spot.path);
    this.assignment.pend(field, spot, target, steps, tag);
  }
}

function isUnits({ form, stride }: RunField, value: unknown): value is string | Uint8Array {
  return typeof value === 'string'
    ? form === 'string' || form === 'chars'
    : form !== 'list' && stride === 1 && isUint8Array(value);
}

/** JSON has bytes as hex digits. Any other string is more likely meant as text, and is refused. */
function isHexOf({ form, length, count }: RunField, value: unknown): value is string {
  if (form !== 'bytes' || typeof value !== 'string' || /[^0-9a-f]/.test(value)) return false;
  return length === 'flexible' || count !== undefined ? value.length % 2 === 0 : value.length === 2 * length;
}

function describeTarget(type: ObjectType): string {
  const shape = objectShapeOf(type);
  if (shape.kind === 'object') return `an object, as in { ${[...shape.members.keys()][0] ?? ''}: … }`;
  return shape.kind === 'run' && (shape.form === 'string' || shape.form === 'chars') ? 'a string' : 'an array';
}
