/** The schema of an older version, for `gen-c --reads`: from a pack, a dump, a saved schema or a header. */
import type { Contents } from '../binary/record-sink.js';
import { type Hint, parseHints } from '../schema/hint-targets.js';
import type { Schema } from '../schema/schema.js';
import { feed } from '../support/byte-buffer.js';
import { readTextFile } from '../support/encoding.js';
import { attemptIo, StructdumpError, type Warn } from '../support/errors.js';
import { readFile } from '../support/host.js';
import { blaming } from './blame.js';
import { LoadedSchema } from './load-schema.js';
import { ifUsable } from './named-types.js';
import { readBinary } from './read-binary.js';
import { isOwnText, sniff, SNIFF_SIZE } from './sniff.js';
import { SAVED_MARK } from './stored/format.js';
import { textReader } from './text.js';

/** Stops a reader at the schema, so that what follows a pack in a copy of flash does not matter. */
class SchemaFound extends Error {
  constructor(readonly schema: Schema) {
    super();
  }
}

function storedSchema(bytes: Uint8Array, isPack: boolean, warn: Warn): Schema {
  const request = { schema: () => undefined, warn };
  const stop = ({ schema }: Contents): never => {
    throw new SchemaFound(schema);
  };
  try {
    if (isPack) readBinary(bytes, request, stop);
    else feed(textReader(request, stop), bytes);
  } catch (error) {
    if (error instanceof SchemaFound) return error.schema;
    throw error;
  }
  throw new StructdumpError('no-schema', 'this file holds no schema');
}

/** The type that has today's name, else the only one that it could be. */
function withRootOf({ options, schema }: LoadedSchema, old: LoadedSchema): LoadedSchema {
  const named = old.with({ type: options.type ?? schema.roots[0].cName?.split(' ').at(-1) });
  return ifUsable(() => named.schema) === undefined ? old : named;
}

/** It is read with today's options. Of today's hints, it gets those that suit it. */
function headerSchema(file: string, source: Uint8Array, today: LoadedSchema): Schema {
  const { hints = [], hintFiles = [] } = today.options;
  const old = new LoadedSchema({
    ...today.options,
    file,
    source,
    within: undefined,
    compileCommands: undefined,
    type: undefined,
    hints: [],
    hintFiles: [],
  });
  const loaded = withRootOf(today, old);
  const given = [
    ...hintFiles.flatMap((path) => parseHints(readTextFile(path), path)),
    ...hints.flatMap((hint) => parseHints(hint)),
  ];
  const suits = (list: readonly Hint[]): boolean => ifUsable(() => loaded.resolve({ hints: list })) !== undefined;
  return loaded.resolve({
    hints: given.reduce<Hint[]>((kept, hint) => (suits([...kept, hint]) ? [...kept, hint] : kept), []),
  });
}

export function olderSchema(file: string, today: LoadedSchema, warn: Warn): Schema {
  const bytes = attemptIo(`read ${file}`, () => readFile(file));
  const start = bytes.subarray(0, SNIFF_SIZE);
  if (Buffer.from(start).includes(`${SAVED_MARK} `))
    return withRootOf(today, new LoadedSchema({ file, source: bytes })).schema;
  const isPack = sniff(start) === 'pack';
  return isPack || isOwnText(start)
    ? blaming(file, () => storedSchema(bytes, isPack, warn))
    : headerSchema(file, bytes, today);
}
