/** How a rule and its header lay a file out, so that two of them can be compared. */
import { areCompatible } from '../../compare/merge/compatibility.js';
import type { Contents } from '../../binary/record-sink.js';
import type { BinaryRequest } from '../../convert/read-binary.js';
import { contentsOf } from '../../document/read.js';
import type { ByteSource } from '../../support/byte-source.js';
import { StructdumpError } from '../../support/errors.js';

export interface Layout {
  readonly contents: Contents;
  readonly request: BinaryRequest;
}

/** Undefined where the file, its rule or its header is at fault. */
export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof StructdumpError && error.code !== 'git' && error.code !== 'io') return undefined;
    throw error;
  }
}

/** Undefined if the file cannot be read so. */
export function layoutOf(file: ByteSource, request: BinaryRequest): Layout | undefined {
  const contents = unlessRefused(() => contentsOf({ file, request }));
  return contents && { contents, request };
}

/** Whether the same bytes mean the same in both. */
export function agree(a: Layout | undefined, b: Layout | undefined): boolean {
  const placeOf = ({ request: { offset = 0, base, root } }: Layout): string => [offset, base, root].join();
  return (
    a !== undefined &&
    b !== undefined &&
    placeOf(a) === placeOf(b) &&
    areCompatible(a.contents.schema, b.contents.schema)
  );
}
