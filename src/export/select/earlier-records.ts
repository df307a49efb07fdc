/** The latest record of a type, for a condition such as `hdr.kind == 2` that is put to the records after it. */
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { allChoices, allItems } from '../../schema/sequence.js';
import { copyOf, type Section } from '../view.js';

export class EarlierRecords {
  private readonly latest = new Map<ObjectType, Section | undefined>();

  constructor(private readonly schema: Schema) {}

  /** The types that the sequence puts after this one. The other types of its own choice are not among them. */
  typesAfter(type: ObjectType): ObjectType[] {
    const items = allItems(this.schema.sequence).filter(({ kind }) => kind === 'records');
    const types = items.map((item) => allChoices([item]).map((each) => objectTypesOf(this.schema).root(each.type)));
    const own = types.findIndex((choices) => choices.includes(type));
    return own < 0 ? [] : types.slice(own + 1).flatMap((choices) => choices.filter((each) => each !== type));
  }

  /** Returns the way to the latest record of the type. */
  watch(type: ObjectType): () => Section | undefined {
    this.latest.set(type, undefined);
    return () => this.latest.get(type);
  }

  note(section: Section): void {
    if (section.number === undefined || !this.latest.has(section.type)) return;
    // A copy has no links, so a pointer in an earlier record leads nowhere.
    this.latest.set(section.type, { ...copyOf(section), linked: undefined });
  }
}
