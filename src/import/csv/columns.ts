/** What the names in the header of a CSV file mean. */
import type { ObjectType } from '../../schema/fields.js';
import { parseText, type Step } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { sectionPrefix } from '../../text/format.js';
import { fieldIndex } from '../../text/read/field-index.js';

/** The columns that say what a row is. No C name has a bracket. */
export const [TYPE_COLUMN, GRAPH_COLUMN, ID_COLUMN] = ['(type)', '(graph)', '(id)'];

export function isOwnColumn(name: string): boolean {
  return name === TYPE_COLUMN || name === GRAPH_COLUMN || name === ID_COLUMN;
}

/** The path of a member up to its first index, as the type spells it. Letter case may differ where that leaves no doubt. */
export function memberNamed(type: ObjectType, name: string): string | undefined {
  const head = name.replace(/\[.*/s, '');
  const prefix = sectionPrefix(type);
  const paths = prefix === '' ? fieldIndex(type.plan.fields) : new Set([prefix]);
  if (paths.has(head)) return head;
  const alike = [...paths.keys()].filter((path) => path.toLowerCase() === head.toLowerCase());
  return alike.length === 1 ? alike[0] : undefined;
}

/** A name that is no path is kept whole, so that the core reports it as a member that the type lacks. */
export function stepsOfColumn(type: ObjectType, name: string): readonly Step[] {
  const head = memberNamed(type, name) ?? '';
  try {
    return parseText('Path', head + name.slice(head.length)).steps;
  } catch (error) {
    if (error instanceof StructdumpError) return [name === '' ? '(a column with no name)' : name];
    throw error;
  }
}

/** In a table of several types, each name starts with that of its type, as in `hdr.count`. */
export function ownerOfColumn(types: readonly ObjectType[], name: string): ObjectType | undefined {
  const owners = types.filter(({ label }) => name.startsWith(`${label}.`));
  return owners.find((type) => memberNamed(type, name.slice(type.label.length + 1)) !== undefined) ?? owners[0];
}
