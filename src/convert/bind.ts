/** Decides which schema a text is read by, and what kind of binary it becomes. */
import { imageWriter, type ImageWriterOptions } from '../binary/image/writer.js';
import { PackWriter } from '../binary/pack/writer.js';
import { rawWriter } from '../binary/raw-writer.js';
import { type Contents, defaultKind, type RecordSink } from '../binary/record-sink.js';
import { carriedHints } from '../schema/carried-hints.js';
import { portableSchema } from '../schema/declarations.js';
import { spellSequence } from '../schema/describe.js';
import { objectTypesOf } from '../schema/object-types.js';
import { resolveSchema } from '../schema/resolve.js';
import type { Schema } from '../schema/schema.js';
import { namesInSequence, type ParsedSequence, parseSequence, sequenceOfType } from '../schema/sequence.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { plural } from '../support/words.js';
import type { Bind } from '../text/read/collector.js';
import { type LoadedSchema, noSchemaError } from './load-schema.js';
import { ifUsable } from './named-types.js';
import type { BindingOptions } from './options.js';
import { renamedRoots, succession } from './succession.js';

export interface BindRequest extends BindingOptions, Pick<ImageWriterOptions, 'takeImage'> {
  /** The schema to bind to, if any. Text with no preamble must have one. */
  schema(hasPreamble: boolean): LoadedSchema | undefined;
  /** How many bytes come before the first record, for text with no preamble to say. */
  offset?(): number | undefined;
  readonly warn: Warn;
}

/** The dump's sequence, with the new header's values for its constants if that still has them. */
function carriedSequence(loaded: LoadedSchema, old: Schema): ParsedSequence {
  const written = old.writtenSequence === undefined ? undefined : parseSequence(old.writtenSequence);
  return written && ifUsable(() => resolveSchema(loaded.types, { sequence: written }))
    ? written
    : parseSequence(spellSequence(old));
}

/**
 * A dump gives its type and its hints to a new schema that does not say otherwise. `shown` has the hints that a pack is
 * to carry, some of which may be too new to read the dump by.
 */
function rebind(loaded: LoadedSchema, old: Schema, warn: Warn): { schema: Schema; shown(): Schema } {
  const spelled = carriedSequence(loaded, old);
  const isKnown =
    loaded.options.type === undefined &&
    namesInSequence(spelled).every((name) => loaded.types.find(name) !== undefined);
  const sequence = isKnown ? spelled : undefined;
  const renamed = isKnown ? [] : [...renamedRoots(old, loaded.schema)];
  const hints = carriedHints(old, new Map(renamed.map(([name, root]) => [name, root.name])));
  return {
    schema: loaded.resolve({ sequence, hints, warn }),
    shown: () => loaded.resolve({ sequence, hints, takesNewStyles: true }),
  };
}

/** The schema of text with no preamble. Unless `--type` says otherwise, its first section names the type. */
export function schemaOfBareText(loaded: LoadedSchema | undefined, firstLabel: string | undefined): Schema {
  if (loaded === undefined) throw noSchemaError('this text, which has no preamble');
  const isNamed = loaded.options.type === undefined && firstLabel !== undefined && loaded.types.find(firstLabel);
  return isNamed ? loaded.resolve({ sequence: sequenceOfType(firstLabel) }) : loaded.schema;
}

/** `--values` leaves out the bytes that `--offset` skipped, but the records must still start after them. */
function padded(sink: RecordSink, offset: number, warn: Warn): RecordSink {
  let left = offset;
  const pad = (): void => {
    if (left > 0)
      warn({ message: `the text does not hold the ${plural(left, 'byte')} before the first record, so they are zero` });
    for (const zeros = new Uint8Array(Math.max(0, Math.min(left, 1 << 16))); left > 0; left -= zeros.length) {
      sink.outside('head', zeros.subarray(0, left));
    }
  };
  return {
    graph: (...all) => sink.graph(...all),
    flush: () => sink.flush(),
    outside(where, bytes) {
      if (where === 'head') left -= bytes.length;
      else pad();
      sink.outside(where, bytes);
    },
    records(...batch) {
      pad();
      sink.records(...batch);
    },
    end() {
      pad();
      sink.end();
    },
  };
}

/** `open` is told what will be written, and returns where its bytes go. */
export function binder(request: BindRequest, open: (contents: Contents) => ByteSink): Bind {
  const { warn } = request;
  let hasWrittenImage = false;
  return (dump, firstLabel) => {
    const loaded = request.schema(dump !== undefined);
    const kind = request.kind ?? (dump === undefined ? 'raw' : defaultKind(dump));
    if (kind === 'raw' && dump?.kind === 'pack' && loaded === undefined) {
      throw new StructdumpError('no-schema', 'a pack has no offsets, so making a raw file of it takes a schema', {
        help: 'give the C header, as in --schema types.h',
      });
    }
    const rebound = dump && loaded && rebind(loaded, dump.schema, warn);
    const native = (rebound ?? dump)?.schema ?? schemaOfBareText(loaded, firstLabel);
    const schema = kind === 'pack' && dump?.kind === 'pack' ? portableSchema(native) : native;
    const old = dump?.schema ?? schema;
    const related = succession(old, schema);
    if (
      kind === 'image' &&
      (hasWrittenImage || (schema !== old && !objectTypesOf(schema).all.every(related.isUnchanged)))
    ) {
      const reason = hasWrittenImage
        ? 'two images cannot be joined'
        : 'the layout has changed, so the addresses of the image no longer hold';
      throw new StructdumpError('usage', reason, { help: 'add --kind pack, or --kind raw if no pointer is followed' });
    }
    hasWrittenImage ||= kind === 'image';
    if (
      kind === 'raw' &&
      dump?.kind !== 'pack' &&
      old.target.name !== schema.target.name &&
      loaded?.options.target === undefined &&
      loaded?.origin === 'header'
    ) {
      warn({
        message: `the dump is from ${old.target.name}, but the file is laid out for ${schema.target.name}`,
        help: 'choose with --target',
      });
    }
    const format = kind === 'image' ? dump?.format : undefined;
    const output = open({ kind, schema, format });
    let sink = rawWriter(schema, output, request);
    if (format !== undefined) sink = imageWriter(format, output, request);
    else if (kind === 'pack') sink = new PackWriter(schema, output, warn, rebound?.shown());
    else if (dump?.kind !== 'raw' && request.offset?.()) sink = padded(sink, request.offset() ?? 0, warn);
    return { schema, kind, sink, ...related };
  };
}
