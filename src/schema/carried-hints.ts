/** The hints of a dump, for the new schema that it is bound to. */
import { hintWords } from './describe.js';
import type { Hint } from './hint-targets.js';
import { parseWords } from './hints/words.js';
import { firstName, namedMembers } from './members.js';
import type { Schema } from './schema.js';
import type { Member, RecordType } from './types.js';

/** These tell one version of a type from another, so they do not pass to a type of another name. */
const MARKS_OF_VERSION = ['expect', 'when'];

function carry(owner: Member | RecordType, path: readonly string[], isRenamed: boolean): Hint {
  // Words that named constants come as they were written, and so take the new header's values.
  const written = new Map(parseWords(owner.writtenHints ?? '').map(({ word, text }) => [word, text]));
  const words = parseWords(hintWords(owner, 'native').join(' '))
    .filter(({ word }) => !(isRenamed && MARKS_OF_VERSION.includes(word)))
    .map((spelled) => ({ ...spelled, ...parseWords(written.get(spelled.word) ?? '')[0], fallback: spelled }));
  const place = { file: 'a hint in the dump', excerpt: [path.join('.'), ...words.map(({ text }) => text)].join(' ') };
  return { path, words, place, former: 'members' in owner ? owner : owner.type };
}

/** There is one for each member, with or without words. `rootNames` gives the roots that go by another name. */
export function carriedHints(schema: Schema, rootNames: ReadonlyMap<string, string>): Hint[] {
  const anonymous = new Set(
    schema.records.flatMap(({ members }) => members.filter(({ name }) => name === undefined).map(({ type }) => type)),
  );
  return schema.records
    .filter((record) => !anonymous.has(record))
    .flatMap((record) => {
      const members = new Set([...namedMembers(record).values()].flatMap(({ chain }) => chain));
      const [oldName, ...steps] = record.name.split('.');
      const path = [rootNames.get(oldName) ?? oldName, ...steps];
      const isRenamed = path[0] !== oldName;
      const named = [...members].filter(({ name, type }) => name !== undefined || type.kind === 'union');
      const ofMembers = named.map((member) => carry(member, [...path, firstName(member) ?? ''], isRenamed));
      return steps.length === 0 || record.hints?.show !== undefined
        ? [carry(record, path, isRenamed), ...ofMembers]
        : ofMembers;
    });
}
