/** Schemas as the library's callers hold them: a small frozen object stands for all that was loaded. */
import { layoutsOf } from '../convert/layouts.js';
import { LoadedSchema } from '../convert/load-schema.js';
import type { SchemaOptions, WarningOptions } from '../convert/options.js';
import type { BinaryRequest } from '../convert/read-binary.js';
import type { Layout } from '../export/layout/types.js';
import { checkOptions, checkValue, type Rule, SCHEMA_RULES } from './check-options.js';
import { warnOf } from './results.js';

/** What `loadSchema` returns. */
export interface Schema {
  /** The name of the ABI that its types are laid out for. */
  readonly target: string;
}

const loadedSchemas = new WeakMap<Schema, LoadedSchema>();

export const SCHEMA: Rule = {
  wanted: 'what loadSchema returns',
  accepts: (value) => loadedSchemas.has(value as Schema),
};

export function loadedOf(schema: Schema): LoadedSchema {
  checkValue('schema', schema, SCHEMA);
  return loadedSchemas.get(schema) as LoadedSchema;
}

/** Checked options, in the form that the conversions take. */
export function requestOf<Options extends WarningOptions & { readonly schema?: Schema }>(
  options: Options,
): Omit<Options, 'schema'> & Pick<BinaryRequest, 'schema' | 'warn'> {
  const { schema } = options;
  return { ...options, schema: () => schema && loadedOf(schema), warn: warnOf(options) };
}

export function loadSchema(options: SchemaOptions): Schema {
  const checked = checkOptions(options, SCHEMA_RULES);
  if (checked.source === undefined) checkValue('file', checked.file, SCHEMA_RULES.file);
  const loaded = new LoadedSchema({ ...checked, file: checked.file ?? 'source', onWarning: warnOf(checked) });
  const { target } = checked.type === undefined ? loaded.types : loaded.schema;
  const schema = Object.freeze({ target: target.name });
  loadedSchemas.set(schema, loaded);
  return schema;
}

/** One for each type that the `type` option names, else for each outermost struct. */
export function layout(schema: Schema): Layout[] {
  return layoutsOf(loadedOf(schema)).map((surveyed) => surveyed.layout);
}
