/** Decides which schema a text is read by, and what kind of binary it becomes. */
import { imageWriter } from '../binary/image/writer.js';
import { PackWriter } from '../binary/pack/writer.js';
import { rawWriter } from '../binary/raw.js';
import { type Contents, defaultKind, type RecordSink } from '../binary/record-sink.js';
import { portableSchema } from '../schema/declarations.js';
import { hintsOf, spellSequence } from '../schema/describe.js';
import { elementFields, type Field, type ObjectType } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import { parseSequence } from '../schema/resolve.js';
import type { Schema } from '../schema/schema.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { plural } from '../support/words.js';
import type { Bind } from '../text/read/collector.js';
import { type LoadedSchema, noSchemaError } from './load-schema.js';
import type { BindingOptions } from './options.js';

export interface BindRequest extends BindingOptions {
  /** The schema to bind to, if any. Text with no preamble must have one. */
  schema(hasPreamble: boolean): LoadedSchema | undefined;
  /** How many bytes come before the first record, for text with no preamble to say. */
  offset?(): number | undefined;
  readonly warn: Warn;
}

/** A dump gives its type and its hints to a new schema that does not say otherwise. */
function rebind(loaded: LoadedSchema, old: Schema): Schema {
  const names = old.sequence.map(({ type }) => type.name);
  const isKnown = loaded.options.type === undefined && names.every((name) => loaded.types.find(name) !== undefined);
  const sequence = isKnown ? parseSequence(spellSequence(old)) : undefined;
  const roots = (isKnown ? old : loaded.schema).sequence;
  const renamed = new Map(roots.length === names.length ? names.map((name, i) => [name, roots[i].type.name]) : []);
  return loaded.resolve({ sequence, hints: hintsOf(old, renamed) });
}

function chooseSchema(
  loaded: LoadedSchema | undefined,
  dump: Contents | undefined,
  firstLabel: string | undefined,
): Schema {
  if (dump !== undefined) return loaded === undefined ? dump.schema : rebind(loaded, dump.schema);
  if (loaded === undefined) throw noSchemaError('this text, which has no preamble');
  const isNamed = loaded.options.type === undefined && firstLabel !== undefined && loaded.types.find(firstLabel);
  return isNamed ? loaded.resolve({ sequence: [{ name: firstLabel, count: null }] }) : loaded.schema;
}

/** All that says where each value lies, and nothing of how it is shown. */
function layoutOf(fields: readonly Field[]): unknown {
  return fields.map((field) => {
    const { path, offset } = field;
    if (field.kind === 'union') return [offset, field.size, field.arms.map(layoutOf)];
    if ('stride' in field) return [path, offset, field.stride, field.length, layoutOf(elementFields(field))];
    return [path, offset, field.type.size, field.little, field.kind === 'scalar' && field.bits];
  });
}

function hasSameLayout(a: ObjectType | undefined, b: ObjectType): boolean {
  const spell = ({ plan }: ObjectType): string => JSON.stringify([plan.size, layoutOf(plan.fields)]);
  return a !== undefined && (a === b || spell(a) === spell(b));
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
    ...sink,
    outside(where, bytes) {
      if (where === 'head') left -= bytes.length;
      else pad();
      sink.outside(where, bytes);
    },
    records(...batch) {
      pad();
      sink.records(...batch);
    },
    end: pad,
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
    const native = chooseSchema(loaded, dump, firstLabel);
    const schema = kind === 'pack' && dump?.kind === 'pack' ? portableSchema(native) : native;
    const old = dump?.schema ?? schema;
    const [types, oldTypes] = [objectTypesOf(schema), objectTypesOf(old)];
    const roots = old.sequence.length === schema.sequence.length ? schema.sequence : [];
    const aliases = new Map(roots.map(({ type }, index) => [old.sequence[index].type.name, types.root(type)]));
    const oldLabels = new Map([...aliases].map(([label, type]) => [type, label]));
    const isUnchanged = (type: ObjectType): boolean =>
      hasSameLayout(oldTypes.labelled(oldLabels.get(type) ?? type.label), type);
    if (kind === 'image' && (hasWrittenImage || (schema !== old && !types.all.every(isUnchanged)))) {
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
      !loaded?.program
    ) {
      warn({
        message: `the dump is from ${old.target.name}, but the file is laid out for ${schema.target.name}`,
        help: 'choose with --target',
      });
    }
    const format = kind === 'image' ? dump?.format : undefined;
    const output = open({ kind, schema, format });
    let sink = rawWriter(output);
    if (format !== undefined) sink = imageWriter(format, output, request.fixChecksums ?? false, warn);
    else if (kind === 'pack') sink = new PackWriter(schema, output, warn);
    else if (dump === undefined && request.offset?.()) sink = padded(sink, request.offset() ?? 0, warn);
    const unchanged = new Map<ObjectType, boolean>();
    return {
      schema,
      kind,
      sink,
      aliases,
      isUnchanged: (type) => unchanged.get(type) ?? (unchanged.set(type, isUnchanged(type)).get(type) as boolean),
    };
  };
}
