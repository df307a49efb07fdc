/** Which record or object an assignment is for. */
import type { ObjectType } from '../schema/fields.js';
import { StructdumpError } from '../support/errors.js';
import { listSome, suggest } from '../support/suggest.js';
import { plural } from '../support/words.js';
import { fieldIndex } from '../text/read/field-index.js';
import { type Document, idOf } from '../document/document.js';
import { type Item, reachedFrom } from '../document/item.js';
import type { Argument } from './argument.js';

/** Past this many, looking for a misspelling would take longer than the edit. */
const MOST_SUGGESTED = 20_000;

export interface Found {
  readonly item: Item;
  /** What its pointers may lead to: the objects of its own record, or of the whole image. */
  readonly scope: readonly Item[];
}

function scopesOf({ contents, records }: Document, chosen: readonly Item[]): (readonly Item[])[] {
  return contents.kind === 'image' ? [reachedFrom(records)] : chosen.map((record) => reachedFrom([record]));
}

export function undefinedId(id: string, known: readonly (string | undefined)[]): StructdumpError {
  const ids = known.slice(0, MOST_SUGGESTED).flatMap((each) => (each === undefined ? [] : `@${each}`));
  const help = suggest(`@${id}`, ids) ?? "records have IDs only with a key hint; name one by its number, as in '[0]'";
  return new StructdumpError('undefined-id', `nothing here has the ID @${id}`, { help });
}

function byId(document: Document, chosen: readonly Item[], id: string): Found {
  const scopes = scopesOf(document, chosen);
  const found = scopes.flatMap((scope, record) =>
    scope.filter((item) => idOf(document, item) === id).map((item) => ({ item, scope, record })),
  );
  if (found.length === 1) return found[0];
  if (found.length === 0) {
    const ids = scopes.flat().map((item) => idOf(document, item));
    throw undefinedId(id, ids);
  }
  throw new StructdumpError('ambiguous-record', `${found.length} records have the ID @${id}`, {
    help: `put the number of one in front: ${listSome(found.map(({ record }) => `[${record}]@${id}`))}`,
  });
}

function byMember(document: Document, chosen: readonly Item[], { steps, text }: Argument): Item {
  const hasMember = ({ plan }: ObjectType): boolean =>
    [...fieldIndex(plan.fields).keys()].some((path) => path.split('.')[0] === steps[0]);
  const types = new Set([...new Set(chosen.map(({ type }) => type))].filter(hasMember));
  const candidates = chosen.filter(({ type }) => types.has(type));
  // Where no record has the member, the first says so.
  if (candidates.length <= 1) return candidates[0] ?? chosen[0];
  const id = idOf(document, candidates[0]);
  const first = document.records.indexOf(candidates[0]);
  throw new StructdumpError('ambiguous-record', `${candidates.length} records have a member ${String(steps[0])}`, {
    help: `name one by its number, as in '[${first}].${text}'${id === undefined ? '' : `, or its key, as in '@${id}.${text}'`}`,
  });
}

export function findItem(document: Document, argument: Argument): Found {
  const { records } = document;
  const { record, id } = argument;
  if ((record ?? 0) >= records.length) {
    const message = `the file has ${plural(records.length, 'record')}, so there is no [${record ?? 0}]`;
    throw new StructdumpError('ambiguous-record', message, {
      help: 'records count from 0, and from-text adds new ones',
    });
  }
  const chosen = record === undefined ? records : [records[record]];
  if (id !== undefined) return byId(document, chosen, id);
  const item = byMember(document, chosen, argument);
  return { item, scope: scopesOf(document, [item])[0] };
}
