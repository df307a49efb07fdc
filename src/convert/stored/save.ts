/** `layout --save`: a schema as text that needs no header or compiler. */
import { describeSchema } from '../../schema/describe.js';
import type { Schema } from '../../schema/schema.js';
import type { EnumType } from '../../schema/types.js';
import { decodeText } from '../../support/encoding.js';
import { attemptIo } from '../../support/errors.js';
import { readFile } from '../../support/host.js';
import { checkLimit } from '../../support/limits.js';
import type { GatheredSchema } from '../layouts.js';
import type { LoadedSchema } from '../load-schema.js';
import { ifUsable, typesAmong, wordsOf } from '../named-types.js';
import { noteLines, SAVED_MARK, SAVED_VERSION } from './format.js';

/** An SDK has thousands of macros and enums, so those are kept that the schema file itself mentions. */
function wordsOfSchemaFile({ origin, types, options: { file, source } }: LoadedSchema): string[] {
  if (origin === 'program') return [];
  if (origin === 'stored') return [...types.names(), ...(types.constants?.('') ?? []).map(({ name }) => name)];
  const held = source ?? attemptIo(`read ${file}`, () => readFile(file));
  const text = typeof held === 'string' ? held : decodeText(held, file, 'latin1');
  return wordsOf(text).filter((word) => !word.startsWith('__'));
}

/** Those that no member has as its type, but that a hint may name later. */
function otherEnums({ types }: LoadedSchema, words: readonly string[], schema: Schema): EnumType[] {
  const taken = new Set([...schema.records, ...schema.enums].map(({ name }) => name));
  const named = typesAmong(types, words).map(([, type]) => type);
  return named.filter(
    (type): type is EnumType => type.kind === 'enum' && /^\w+$/.test(type.name) && !taken.has(type.name),
  );
}

export function savedSchema(loaded: LoadedSchema, { schema, isOfFile }: GatheredSchema): string {
  const words = wordsOfSchemaFile(loaded);
  const enums = [...schema.enums, ...otherEnums(loaded, words, schema)];
  const noted = schema.records.flatMap((record) => [record, ...record.members]).values();
  const declarations = describeSchema({ ...schema, enums }).flatMap((line) => {
    if (line.startsWith('%type ')) return isOfFile ? [line] : [];
    return /^%(struct|union| ) /.test(line) ? [line, ...noteLines(noted.next().value ?? {})] : [line];
  });
  const listed = new Set(enums.flatMap(({ values }) => values.map(({ name }) => name)));
  const constants = words.flatMap((name) => {
    const value = listed.has(name) ? undefined : ifUsable(() => loaded.types.constant(name));
    return value === undefined ? [] : [`%constant ${name} = ${value}`];
  });
  const text = [`${SAVED_MARK} ${SAVED_VERSION}`, ...declarations, ...constants, '%end', ''].join('\n');
  checkLimit('schemaSize', text.length);
  return text;
}
