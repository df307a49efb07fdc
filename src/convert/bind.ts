/** Decides which schema a text is read by, and what kind of binary it becomes. */
import { imageWriter, type ImageWriterOptions } from '../binary/image/writer.js';
import { PackWriter } from '../binary/pack/writer.js';
import { rawWriter } from '../binary/raw-writer.js';
import { type Contents, defaultKind, type RecordSink } from '../binary/record-sink.js';
import { carriedHints } from '../schema/carried-hints.js';
import { portableSchema } from '../schema/declarations.js';
import { spellSequence } from '../schema/describe.js';
import { spellExpression } from '../schema/expression.js';
import { allLeaves, elementFields, type Field, type ObjectType } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import type { Schema } from '../schema/schema.js';
import { namesInSequence, parseSequence, sequenceOfType } from '../schema/sequence.js';
import { isRecord, type RecordType } from '../schema/types.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { plural } from '../support/words.js';
import type { Bind } from '../text/read/collector.js';
import { type LoadedSchema, noSchemaError } from './load-schema.js';
import type { BindingOptions } from './options.js';

export interface BindRequest extends BindingOptions, Pick<ImageWriterOptions, 'takeImage'> {
  /** The schema to bind to, if any. Text with no preamble must have one. */
  schema(hasPreamble: boolean): LoadedSchema | undefined;
  /** How many bytes come before the first record, for text with no preamble to say. */
  offset?(): number | undefined;
  readonly warn: Warn;
}

/** What each root of a dump becomes: the root of its name, else the one in its place, else the only one. */
function renamedRoots(old: Schema, { roots }: Schema): Map<string, RecordType> {
  const [gone, added] = [
    old.roots.filter((each) => !roots.some(({ name }) => name === each.name)),
    roots.filter((each) => !old.roots.some(({ name }) => name === each.name)),
  ];
  const successors = added.length > 0 ? added : roots;
  if (successors.length !== gone.length && successors.length !== 1) return new Map();
  return new Map(gone.map(({ name }, index) => [name, successors[Math.min(index, successors.length - 1)]]));
}

/** A dump gives its type and its hints to a new schema that does not say otherwise. */
function rebind(loaded: LoadedSchema, old: Schema, warn: Warn): { schema: Schema; shown(): Schema } {
  const spelled = parseSequence(old.writtenSequence ?? spellSequence(old));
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

/** `shown` has the hints that a pack is to carry, some of which may be too new to read the dump by. */
function chooseSchema(
  loaded: LoadedSchema | undefined,
  dump: Contents | undefined,
  firstLabel: string | undefined,
  warn: Warn,
): { schema: Schema; shown?(): Schema } {
  if (dump !== undefined) return loaded === undefined ? dump : rebind(loaded, dump.schema, warn);
  if (loaded === undefined) throw noSchemaError('this text, which has no preamble');
  const isNamed = loaded.options.type === undefined && firstLabel !== undefined && loaded.types.find(firstLabel);
  return { schema: isNamed ? loaded.resolve({ sequence: sequenceOfType(firstLabel) }) : loaded.schema };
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

/** The hints that tell one version of a type from another. */
function marksOf({ plan, element }: ObjectType): string {
  const expected = allLeaves(plan.checked).flatMap((leaf) =>
    'expect' in leaf && leaf.expect ? `${leaf.path}=${spellExpression(leaf.expect.value)}` : [],
  );
  const when = isRecord(element) ? element.hints?.when : undefined;
  return [...expected, ...(when ? [spellExpression(when)] : [])].join(' ');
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
    const { schema: native, shown } = chooseSchema(loaded, dump, firstLabel, warn);
    const schema = kind === 'pack' && dump?.kind === 'pack' ? portableSchema(native) : native;
    const old = dump?.schema ?? schema;
    const [types, oldTypes] = [objectTypesOf(schema), objectTypesOf(old)];
    const aliases = new Map([...renamedRoots(old, schema)].map(([name, root]) => [name, types.root(root)]));
    const formersOf = (type: ObjectType): ObjectType[] =>
      [...[...aliases].flatMap(([label, each]) => (each === type ? label : [])), type.label].flatMap(
        (label) => oldTypes.labelled(label) ?? [],
      );
    const isUnchanged = (type: ObjectType): boolean =>
      formersOf(type).length > 0 && formersOf(type).every((former) => hasSameLayout(former, type));
    // A record that had no mark of its version may be of any, so a mark that it fails is not simply given to it.
    const isNewVersion = (type: ObjectType): boolean =>
      marksOf(type) !== '' &&
      formersOf(type).some(
        (former) => marksOf(former) !== marksOf(type) && (marksOf(former) !== '' || !hasSameLayout(former, type)),
      );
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
    else if (kind === 'pack') sink = new PackWriter(schema, output, warn, shown?.());
    else if (dump === undefined && request.offset?.()) sink = padded(sink, request.offset() ?? 0, warn);
    const unchanged = new Map<ObjectType, boolean>();
    return {
      schema,
      kind,
      sink,
      aliases,
      newVersions: new Set(schema.roots.map((root) => types.root(root)).filter(isNewVersion)),
      isUnchanged: (type) => unchanged.get(type) ?? (unchanged.set(type, isUnchanged(type)).get(type) as boolean),
    };
  };
}
