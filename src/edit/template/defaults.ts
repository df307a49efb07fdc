/** The values of a new record: zero, but for C++ default initialisers and what the hints ask for. */
import { walkPaths } from '../../binary/walk.js';
import { Item } from '../../document/item.js';
import type { ObjectType } from '../../schema/fields.js';
import { isSigned, storageOf } from '../../schema/integers.js';
import type { Schema } from '../../schema/schema.js';
import { parseText, spellSteps, type Step, type ValueNode } from '../../schema/syntax.js';
import { type Initial, isRecord, type Type } from '../../schema/types.js';
import { StructdumpError } from '../../support/errors.js';
import { type Literal, type NamedField, startOf } from '../../text/read/assignable.js';
import { Leniency } from '../../text/read/leniency.js';
import { VersionMarks } from '../../text/read/version-marks.js';
import { EditAssignment } from '../assignment.js';
import { Edit } from '../edit.js';

export interface Defaults {
  readonly item: Item;
  /** By path: the initialisers that could not be used, as the header has them. */
  readonly unused: ReadonlyMap<string, string>;
}

type Value = Exclude<Initial, { kind: 'list' }>;

const NOWHERE = { start: 0, end: 0 };

/** A hole in a list takes the member's own default. A union takes one value at most. */
function visitInitials(
  type: Type,
  initial: Initial | undefined,
  steps: readonly Step[],
  take: (steps: readonly Step[], value: Value) => void,
): void {
  if (initial !== undefined && initial.kind !== 'list') return take(steps, initial);
  const items = initial?.items ?? [];
  if (type.kind === 'array') {
    const length = isRecord(type.element) || type.element.kind === 'array' ? (type.length ?? 0) : items.length;
    for (let i = 0; i < length; i++) visitInitials(type.element, items[i], [...steps, i], take);
  } else if (isRecord(type)) {
    const initials = type.members.map((member, i) =>
      type.kind === 'union' && items.some(Boolean) ? items[i] : (items[i] ?? member.initial),
    );
    const chosen = Math.max(0, initials.findIndex(Boolean));
    type.members.forEach(({ name, type: inner }, i) => {
      if (type.kind === 'struct' || i === chosen)
        visitInitials(inner, initials[i], name === undefined ? steps : [...steps, name], take);
    });
  } else if (items[0] !== undefined) visitInitials(type, items[0], steps, take);
}

/** Converted as C++ converts it. An integer is the number stored, whatever the member's style. */
function nodeOf(value: Value, field: NamedField): ValueNode {
  if (value.kind === 'unknown') throw new StructdumpError('unsupported', value.source);
  if (value.kind === 'string') {
    const size = 'stride' in field ? Number(field.length) * field.stride : field.type.size;
    const isBytes = field.kind === 'scalar' || (field.kind === 'run' && field.stride === 1);
    const hex = Buffer.from(value.units)
      .toString('hex')
      .padEnd(2 * size, '0');
    return isBytes ? { kind: 'bytes', hex, ...NOWHERE } : { kind: 'string', parts: value.units, ...NOWHERE };
  }
  if ('stride' in field || field.type.kind === 'float')
    return parseText('Value', Object.is(value.value, -0) ? '-0' : `${value.value}`);
  if (field.kind === 'pointer' && value.value === 0n) return parseText('Value', 'null');
  const isBool = field.type.kind === 'int' && field.type.role === 'bool';
  const whole = isBool
    ? BigInt(Boolean(value.value))
    : BigInt(value.kind === 'float' ? Math.trunc(value.value) || 0 : value.value);
  const stored = (isSigned(field) ? BigInt.asIntN : BigInt.asUintN)(storageOf(field).width, whole);
  return {
    kind: 'integer',
    isBits: true,
    negative: stored < 0n,
    magnitude: stored < 0n ? -stored : stored,
    ...NOWHERE,
  };
}

function spell(value: Value): string {
  if (value.kind === 'string') return JSON.stringify(Buffer.from(value.units).toString());
  return value.kind === 'unknown' ? value.source : `${value.value}`;
}

export function defaultsOf(schema: Schema, type: ObjectType): Defaults {
  const { plan, label } = type;
  // An array that a sentinel ends has at least that.
  const item = Item.blank(type, plan.size + (plan.flexible?.until ? plan.flexible.field.stride : 0));
  const edit = new Edit(item);
  const quiet = (): void => undefined;
  const unlinked = { isLinked: false, isPack: false, scope: [], functionName: undefined, editOf: () => edit };
  const assignment = new EditAssignment({
    ...unlinked,
    label,
    source: 'text',
    leniency: new Leniency({ warn: quiet }),
  });
  const unused = new Map<string, string>();
  walkPaths(plan.fields, item.source.view, 0, item.extraBytes, '', (field, base, path) => {
    const spot = { ...startOf(edit, path), base };
    const literal = (text: string): Literal => ({ node: parseText('Value', text), line: text });
    if (field.kind === 'run' && field.pad !== undefined) assignment.units(field, spot, literal('""'));
    if (field.kind === 'scalar' && field.style.isInArray) assignment.scalar(field, spot, literal('0'));
  });
  edit.allowOverriding();
  visitInitials(type.element, undefined, [], (steps, value) => {
    try {
      assignment.assign(plan.fields, startOf(edit, ''), steps, (field) => ({ node: nodeOf(value, field), line: '' }));
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      unused.set(spellSteps(steps), spell(value));
    }
  });
  new VersionMarks(schema, quiet).stamp(type, item.source, 0, item.size);
  return { item, unused };
}
