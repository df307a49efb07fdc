/** Turns a pasted hex dump into the bytes that it shows. */
import { TextFile } from '../binary/image/containers/text-file.js';
import { readAddressedRows } from '../binary/image/listings/addressed.js';
import type { Listing, ListingContext } from '../binary/image/listings/listing.js';
import { readPlainHex } from '../binary/image/listings/plain.js';
import { startsWithPackMagic } from '../binary/pack/format.js';
import { allLeaves } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import type { Schema } from '../schema/schema.js';
import { StructdumpError, type Warning } from '../support/errors.js';
import { noSchemaError } from './load-schema.js';
import type { BinaryRequest } from './read-binary.js';

export function listingRefusal(): StructdumpError {
  return new StructdumpError('unsupported', 'a pasted hex dump can be read, but not edited', {
    help: 'make a binary of it with to-text and from-text -o FILE, and edit that',
  });
}

function isAllCharacters(schema: Schema): boolean {
  const leaves = schema.roots.flatMap((type) => allLeaves(objectTypesOf(schema).root(type).plan.fields));
  const types = leaves.map((leaf) => (leaf.kind === 'run' ? leaf.element : leaf).type);
  return types.every((type) => type.kind === 'int' && type.role === 'char');
}

/** True where it is not known. */
function mayBeWholeRecords(schema: Schema, size: number, { offset = 0, tail }: BinaryRequest): boolean {
  const { plan } = objectTypesOf(schema).root(schema.roots[0]);
  if (size - offset < plan.size) return false;
  const isUniform = schema.sequence.length === 1 && plan.flexible === undefined && !tail;
  return !isUniform || (size - offset) % plan.size === 0;
}

/** A serial number in a `char` array is hex digits too, so the schema has a say. */
function isMeantAsRecords(file: TextFile, size: number, decodedSize: number, request: BinaryRequest): boolean {
  const schema = request.schema()?.schema;
  if (schema === undefined || !mayBeWholeRecords(schema, size, request)) return false;
  if (isAllCharacters(schema)) return true;
  const [isSpaced, fitsAsHex] = [/[\s,]/.test(file.text), mayBeWholeRecords(schema, decodedSize, request)];
  if (isSpaced && fitsAsHex) return false;
  // Memory filled with 0x33 or 0x44 looks like hex as well.
  if (isSpaced || (fitsAsHex && new Set(file.text).size > 1)) {
    const help = 'if it is a hex dump, end it with a line break and check its length; --kind raw silences this';
    request.warn({ message: 'this file looks like hex digits, but is read as the bytes that it is', help });
  }
  return true;
}

/** Undefined if the file only looks like a hex dump. */
export function readListing(
  bytes: Uint8Array,
  format: 'listing' | 'plain-hex',
  request: BinaryRequest,
): Listing | undefined {
  const file = new TextFile(bytes);
  const warnings: Warning[] = [];
  const context: ListingContext = {
    warn: (warning) => warnings.push(warning),
    targetOrder() {
      const loaded = request.schema();
      if (loaded === undefined) throw noSchemaError('this file');
      return loaded.types.target.endian;
    },
  };
  const listing = (format === 'listing' ? readAddressedRows : readPlainHex)(file.lines(), context);
  const isInDoubt = format === 'plain-hex' && listing.kind === 'file' && !startsWithPackMagic(listing.bytes);
  if (
    isInDoubt &&
    typeof request.root !== 'string' &&
    isMeantAsRecords(file, bytes.length, listing.bytes.length, request)
  )
    return undefined;
  warnings.forEach(request.warn);
  return listing;
}
