/**
 * Lets the compiled reader take a dump into a changed struct: it gives the new fields in the order of the old ones.
 * It gives up wherever the list of missing and dropped members could differ from one record to the next.
 */
import {
  allLeaves,
  type Field,
  fixedFields,
  holdsUnions,
  type Plan,
  type RepeatField,
  type RunField,
} from '../../schema/fields.js';
import { fieldIndex } from '../read/field-index.js';

const LARGEST_RECORD = 1 << 20;

export interface Migration {
  /** Without the field of varying length. */
  readonly fields: readonly Field[];
  /** Dropped members are read into this many bytes after the record, and then forgotten. */
  readonly spare: number;
}

/** Undefined where the lines are the same for both plans, or where there is no quick way. */
export function migration(old: Plan, plan: Plan): Migration | undefined {
  if (old.size + plan.size > LARGEST_RECORD || old.flexible?.field.path !== plan.flexible?.field.path) return undefined;
  const own = fixedFields(plan);
  const fields = migrate(fixedFields(old), own, plan.size);
  return fields === undefined || fields === own ? undefined : { fields, spare: plan.size + old.size };
}

function canBeDropped(field: Field): boolean {
  return (
    !('count' in field && field.count) &&
    !holdsUnions([field]) &&
    !allLeaves([field]).some((leaf) => leaf.kind === 'pointer' && leaf.follow !== undefined)
  );
}

/** The path of a field, or of the first leaf in a union. */
function firstPath(field: Field): string {
  return field.kind === 'union' ? firstPath(field.arms.flat()[0]) : field.path;
}

function selectorsIn(field: Field): string[] {
  if (field.kind !== 'union') return [];
  return [...(field.select ? [field.select.selector.path] : []), ...field.arms.flat().flatMap(selectorsIn)];
}

/** Returns `fields` itself if nothing has changed. */
function migrate(olds: readonly Field[], fields: readonly Field[], beyond: number): readonly Field[] | undefined {
  const index = fieldIndex(fields);
  const unread = new Set(fields);
  const migrated: Field[] = [];
  for (const old of olds) {
    const entry = index.get(firstPath(old));
    const field = entry?.arms[0]?.[0] ?? entry?.field;
    if (field !== undefined && !unread.delete(field)) return undefined;
    const dropped = canBeDropped(old) ? { ...old, offset: beyond + old.offset } : undefined;
    const step = field === undefined ? dropped : migrateField(old, field, beyond);
    if (step === undefined) return undefined;
    // Which member of a union is read depends on its selector, which must have been read by then.
    const isReadByNow = (selector: string): boolean =>
      index.get(selector)?.arms[0]?.[0] === step || migrated.some(({ path }) => path === selector);
    if (!selectorsIn(step).every(isReadByNow)) return undefined;
    migrated.push(step);
  }
  if (holdsUnions([...unread])) return undefined;
  return migrated.length === fields.length && migrated.every((field, i) => field === fields[i]) ? fields : migrated;
}

function migrateField(old: Field, field: Field, beyond: number): Field | undefined {
  if (old.kind !== field.kind) return undefined;
  if (field.kind !== 'run' && field.kind !== 'repeat') return field;
  const { length } = old as RunField | RepeatField;
  if (field.count !== undefined || (old as RunField).count !== undefined) return undefined;
  if (field.kind === 'run' && (field.form === 'string' || length === field.length)) return field;
  if (length > field.length || (length < field.length && holdsUnions([field]))) return undefined;
  if (field.kind === 'run')
    return field.form === 'chars' || field.form === 'strings' ? undefined : { ...field, length };
  const fields = migrate((old as RepeatField).fields, field.fields, beyond);
  return fields && (fields === field.fields && length === field.length ? field : { ...field, length, fields });
}
