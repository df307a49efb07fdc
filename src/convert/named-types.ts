/** For sources that do not know which types are the user's own: finds them by the words of the user's header. */
import { isRecord, type RecordType, type Type, type TypeSource } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';

export function wordsOf(text: string): string[] {
  return [...new Set(text.match(/(?<![\w$])[A-Za-z_$][\w$]*/g))];
}

/** Undefined where a name is known, but is of no use to us. */
export function ifUsable<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof StructdumpError) return undefined;
    throw error;
  }
}

/** Each type that one of the words names, under the first such word. */
export function typesAmong(source: TypeSource, words: readonly string[]): [name: string, type: Type][] {
  const known = new Set(source.names().flatMap((name) => [name, name.replace(/^.*::/, '')]));
  const found = new Map<Type, string>();
  for (const name of words.filter((word) => known.has(word))) {
    const type = ifUsable(() => source.find(name));
    if (type !== undefined && !found.has(type)) found.set(type, name);
  }
  return [...found].map(([type, name]) => [name, type]);
}

/** The words that name a struct or union which no other of them holds or points to. */
export function outermostAmong(source: TypeSource, words: readonly string[]): string[] {
  const records = typesAmong(source, words).filter((each): each is [string, RecordType] => isRecord(each[1]));
  const inner = new Set<unknown>();
  const visit = (record: RecordType, owner: RecordType): void => {
    for (const member of record.members) {
      let type: Type | string = member.type;
      while (typeof type !== 'string' && (type.kind === 'array' || type.kind === 'pointer'))
        type = type.kind === 'array' ? type.element : type.target;
      if (type === owner || inner.has(type)) continue;
      inner.add(type);
      if (typeof type !== 'string' && isRecord(type) && type.name === '') visit(type, owner);
    }
  };
  for (const [, record] of records) visit(record, record);
  return records.filter(([, record]) => !inner.has(record)).map(([name]) => name);
}
