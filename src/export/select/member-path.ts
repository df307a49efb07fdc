/** A path as `get`, `set` and `--at` take it: `port`, `[2].port` or `@id.port`. */
import { parseText, type Step } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';

const SELECTOR = /^\s*(?:\[(\d+)\]\.?)?(?:@([^\s.[=]+)\.?)?/;

export interface MemberPath {
  readonly text: string;
  /** The number of a record, from `[2].path`. */
  readonly record: number | undefined;
  /** From `@id.path`. */
  readonly id: string | undefined;
  /** None for the whole of the record or object. */
  readonly steps: readonly Step[];
}

export function parseMemberPath(text: string): MemberPath {
  const [selector, record, id] = SELECTOR.exec(text) as RegExpExecArray;
  const path = text.slice(selector.length).trimEnd();
  try {
    const steps = path === '' && (record ?? id) !== undefined ? [] : parseText('Path', path).steps;
    return { text, record: record === undefined ? undefined : Number(record), id, steps };
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    const { column, length } = error.place ?? {};
    const place = { excerpt: text, column: column === undefined ? undefined : column + selector.length, length };
    throw new StructdumpError(error.code, error.message, { place, help: error.help });
  }
}
