/** Reads a merged file again. Where its own values say where records end and which come next, edits can change that between them. */
import { isFramed } from '../../binary/raw-writer.js';
import { faultOf } from '../../binary/record-checks.js';
import type { RecordSink } from '../../binary/record-sink.js';
import type { Document } from '../../document/document.js';
import { IGNORING_SINK } from '../../document/gather.js';
import type { Item } from '../../document/item.js';
import { readInto } from '../../document/read.js';
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { loneType } from '../../schema/sequence.js';
import { bufferSource } from '../../support/byte-source.js';
import { StructdumpError, type Warning } from '../../support/errors.js';
import type { MergeInput } from './merge.js';

function misread(message: string): StructdumpError {
  return new StructdumpError('count-mismatch', message);
}

/** Records of one type and size, back to back, can only read as what they are. */
function isPlainTable({ contents: { kind, schema }, tail }: Document): boolean {
  const hasChecks = objectTypesOf(schema).all.some(({ plan }) => plan.checked.length > 0);
  return (
    kind === 'raw' && loneType(schema.sequence) !== undefined && !isFramed(schema) && tail.length === 0 && !hasChecks
  );
}

/** Throws unless the file holds just `records`, and has no kind of fault that neither side had. */
export function checkReadBack(
  pieces: readonly Uint8Array[],
  document: Document,
  records: Iterable<Item>,
  sides: readonly MergeInput[],
): void {
  if (isPlainTable(document)) return;
  const meant = records[Symbol.iterator]();
  let number = 0;
  const expect = ({ label }: ObjectType, size: number): void => {
    const { done, value } = meant.next();
    if (done) throw misread(`what follows the last record would read as a ${label}`);
    if (value.type.label !== label || value.size !== size)
      throw misread(`record ${number} would read as a ${label} of ${size} bytes, which it is not`);
    number++;
  };
  const sink: RecordSink = {
    ...IGNORING_SINK,
    records(type, _source, _at, size, count) {
      for (let i = 0; i < count; i++) expect(type, size);
    },
    graph: ({ roots }) => roots.forEach(({ type, size }) => expect(type, size)),
  };
  const warn = (warning: Warning): void => {
    const fault = faultOf(warning);
    if (fault !== undefined && !sides.some(({ faults }) => faults.has(fault)))
      throw misread(`it would have this fault: ${warning.message}`);
  };
  const file = bufferSource(sides[0].file.name, pieces.length === 1 ? pieces[0] : Buffer.concat(pieces));
  readInto({ file, request: { ...sides[0].request, warn } }, () => sink);
  if (!meant.next().done) throw misread(`record ${number} would not be read`);
}
