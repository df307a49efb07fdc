/** Reads text as the binary that it stands for: a dump, the output of `--values`, or what a person wrote. */
import { type Contents, defaultKind } from '../binary/record-sink.js';
import { schemaOfBareText } from '../convert/bind.js';
import { blaming, warningAbout } from '../convert/blame.js';
import type { BindingOptions } from '../convert/options.js';
import type { BinaryRequest } from '../convert/read-binary.js';
import { isOwnText, SNIFF_SIZE } from '../convert/sniff.js';
import { succession } from '../convert/succession.js';
import type { Schema } from '../schema/schema.js';
import type { ByteSource } from '../support/byte-source.js';
import { StructdumpError, type Warning } from '../support/errors.js';
import { DumpReader } from '../text/read/dump-reader.js';
import { type Document, documentFrom, followsPointers, type HeldFile } from './document.js';
import { Gatherer } from './gather.js';
import { feedFile, type FileToRead } from './read.js';

/** What text with no preamble leaves open: whether pointers lead to objects, and whether it has lines for checksums. */
interface Reading {
  readonly kind: 'raw' | 'pack';
  readonly fixChecksums: boolean;
}

export type TextRequest = BinaryRequest & Pick<BindingOptions, 'missing'>;

interface TextToRead extends FileToRead {
  readonly request: TextRequest;
}

export function isText({ file, request }: FileToRead): boolean {
  return request.kind === undefined && isOwnText(file.read(0, SNIFF_SIZE));
}

function schemaFor({ request }: FileToRead, label: string | undefined, other: HeldFile | undefined): Schema {
  const loaded = request.schema();
  // A pack brings its own schema, and a variable its own type.
  if (other !== undefined && (loaded === undefined || typeof request.root === 'string')) return other.contents.schema;
  return schemaOfBareText(loaded, label);
}

function readAs({ kind, fixChecksums }: Reading, input: TextToRead, other: HeldFile | undefined): HeldFile {
  const gatherer = new Gatherer(0, other && [other]);
  const warnings: Warning[] = [];
  let hasValuesOnly = false;
  const reader = new DumpReader({
    warn: (warning) => void warnings.push(warning),
    fixChecksums,
    missing: input.request.missing,
    bind(dump, label) {
      hasValuesOnly = dump === undefined;
      const contents: Contents = dump ?? { kind, schema: schemaFor(input, label, other) };
      const sink = gatherer.open(contents);
      return {
        schema: contents.schema,
        kind: defaultKind(contents),
        sink,
        ...succession(contents.schema, contents.schema),
      };
    },
  });
  feedFile(reader, input.file);
  warnings.forEach(warningAbout(input.file.name, input.request.warn));
  return { ...gatherer.finish(), hasValuesOnly };
}

/** `other` is the file that it will be compared with. */
export function readText(input: TextToRead, other?: HeldFile): HeldFile {
  const isLinked = input.request.kind === 'pack' || (other !== undefined && followsPointers(other));
  const kinds = isLinked ? (['pack', 'raw'] as const) : (['raw', 'pack'] as const);
  return blaming(input.file.name, () => {
    const errors: StructdumpError[] = [];
    for (const kind of kinds) {
      for (const fixChecksums of [false, true]) {
        try {
          return readAs({ kind, fixChecksums }, input, other);
        } catch (error) {
          if (!(error instanceof StructdumpError)) throw error;
          errors.push(error);
          if (error.code !== 'missing-member') break;
        }
      }
    }
    // The reading that got furthest is the one that was meant.
    throw errors.reduce((best, error) => ((error.place?.line ?? 0) > (best.place?.line ?? 0) ? error : best));
  });
}

/** Its kind is that of the binary which `from-text` would make of it. */
export function readTextAsDocument(file: ByteSource, request: TextRequest): Document {
  const document = documentFrom(readText({ file, request }));
  return { ...document, contents: { ...document.contents, kind: defaultKind(document.contents) } };
}
