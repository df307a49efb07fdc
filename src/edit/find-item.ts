/** Which record or object a change is for. */
import { followsPointers, idOf, type Outline } from '../document/document.js';
import { type Item, reachedFrom } from '../document/item.js';
import type { ObjectType } from '../schema/fields.js';
import { spellSteps, type Step } from '../schema/syntax.js';
import { StructdumpError } from '../support/errors.js';
import { listSome, suggest } from '../support/suggest.js';
import { plural } from '../support/words.js';
import { isRootId, sectionPrefix } from '../text/format.js';
import { fieldIndex } from '../text/read/field-index.js';
import type { Change, Selector } from './change.js';

/** Past this many, looking for a misspelling would take longer than the edit. */
const MOST_SUGGESTED = 20_000;

/** The records of a file, of which a large one has only those at hand that a change may mean. */
export interface Records {
  readonly outline: Outline;
  /** In the order of the file. The first of each type is among them. */
  readonly items: readonly Item[];
  readonly total: number;
  readonly countsByType: ReadonlyMap<ObjectType, number>;
}

export interface Found {
  readonly item: Item;
  /** What its pointers may lead to: the objects of its own record, or of the whole image. */
  readonly scope: readonly Item[];
}

export function allRecords(outline: Outline, items: readonly Item[]): Records {
  const countsByType = new Map<ObjectType, number>();
  for (const { type } of items) countsByType.set(type, (countsByType.get(type) ?? 0) + 1);
  return { outline, items, total: items.length, countsByType };
}

export function undefinedId(id: string, known: readonly (string | undefined)[]): StructdumpError {
  const ids = known.slice(0, MOST_SUGGESTED).flatMap((each) => (each === undefined ? [] : `@${each}`));
  const help = suggest(`@${id}`, ids) ?? "records have IDs only with a key hint; name one by its number, as in '[0]'";
  return new StructdumpError('undefined-id', `nothing here has the ID @${id}`, { help });
}

function hasMember(type: ObjectType, [name]: readonly Step[]): boolean {
  const paths = [sectionPrefix(type), ...fieldIndex(type.plan.fields).keys()];
  return paths.some((path) => path.split('.')[0] === name);
}

/** A text may have a section for each of many records, so what is looked up is indexed once. */
export class Finder {
  private readonly scopes = new Map<Item, readonly Item[]>();
  private readonly byLabel = new Map<string, readonly Item[]>();
  private ids: Map<string | undefined, (Found & { readonly record: Item })[]> | undefined;

  constructor(private readonly records: Records) {}

  find({ selector, steps }: Change): Found {
    const { record, id, section } = selector;
    const chosen = this.numbered(record ?? 0);
    if (section !== undefined) return this.bySection(section, id);
    if (id !== undefined) return this.byId(id, record === undefined ? undefined : chosen);
    return this.found(record === undefined ? this.byMember(steps) : chosen);
  }

  private found(item: Item): Found {
    const { outline, items } = this.records;
    const isImage = outline.contents.kind === 'image';
    const key = isImage ? items[0] : item;
    const scope = this.scopes.get(key) ?? reachedFrom(isImage ? items : [item]);
    this.scopes.set(key, scope);
    return { item, scope };
  }

  private numbered(number: number): Item {
    const { items, total } = this.records;
    const item = items.length === total ? items[number] : items.find((each) => each.number === number);
    if (item !== undefined) return item;
    throw new StructdumpError(
      'ambiguous-record',
      `the file has ${plural(total, 'record')}, so there is no [${number}]`,
      {
        help: 'records count from 0, and from-text adds new ones',
      },
    );
  }

  private withId(id: string): readonly (Found & { readonly record: Item })[] {
    const { outline, items } = this.records;
    if (this.ids === undefined) {
      const ids = (this.ids = new Map());
      for (const record of outline.contents.kind === 'image' ? items.slice(0, 1) : items) {
        const { scope } = this.found(record);
        for (const item of scope) {
          const own = idOf(outline, item);
          if (own !== undefined) (ids.get(own) ?? ids.set(own, []).get(own)).push({ item, scope, record });
        }
      }
    }
    return this.ids.get(id) ?? [];
  }

  private byId(id: string, within: Item | undefined): Found {
    const isImage = this.records.outline.contents.kind === 'image';
    const found = this.withId(id).filter(({ record }) => isImage || (within ?? record) === record);
    if (found.length === 1) return found[0];
    if (found.length === 0) throw undefinedId(id, [...(this.ids?.keys() ?? [])]);
    throw new StructdumpError('ambiguous-record', `${found.length} records have the ID @${id}`, {
      help: `put the number of one in front: ${listSome(found.map(({ record }) => `[${record.number}]@${id}`))}`,
    });
  }

  private byMember(steps: readonly Step[]): Item {
    const { outline, items, countsByType } = this.records;
    const types = [...countsByType.keys()].filter((type) => hasMember(type, steps));
    const count = types.reduce((sum, type) => sum + (countsByType.get(type) ?? 0), 0);
    // Where no record has the member, the first says so.
    const first = items.find(({ type }) => types.includes(type)) ?? items[0];
    if (count <= 1) return first;
    const [id, path] = [idOf(outline, first), spellSteps(steps)];
    throw new StructdumpError('ambiguous-record', `${count} records have a member ${String(steps[0])}`, {
      help: `name one by its number, as in '[${first.number}].${path}'${id === undefined ? '' : `, or its key, as in '@${id}.${path}'`}`,
    });
  }

  /** A section goes to what has its ID. Otherwise sections and records of one type are paired in order. */
  private bySection({ label, index, count }: NonNullable<Selector['section']>, id: string | undefined): Found {
    const { outline, items, countsByType } = this.records;
    const named = id === undefined ? [] : this.withId(id).filter(({ item }) => item.type.label === label);
    if (named.length === 1) return named[0];
    const alike = this.byLabel.get(label) ?? items.filter(({ type }) => type.label === label);
    this.byLabel.set(label, alike);
    const total = countsByType.get(alike[0]?.type) ?? 0;
    // With many, an ID that matches nothing is more likely a record that the file lacks than a key that has changed.
    const isInOrder =
      id === undefined || isRootId(id) || named.length > 1 || (count === 1 && !followsPointers(outline));
    if (total === count && isInOrder) return this.found(alike[index]);
    if (id !== undefined) return this.byId(id, undefined);
    if (total === 0) {
      const help = suggest(
        label,
        [...countsByType.keys()].map((type) => type.label),
      );
      throw new StructdumpError('wrong-section', `the file has no record of type ${label}`, { help });
    }
    const message = `the text has ${plural(count, 'section')} of ${label}, but the file has ${plural(total, 'such record')}`;
    throw new StructdumpError('ambiguous-record', message, {
      help: `give a section for each, or name them by a key hint, as in [${label} @1042]`,
    });
  }
}
