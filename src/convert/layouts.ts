/** Finds the types that `layout` is about: those that `--type` names, else a variable, else every outermost struct. */
import { type SurveyedType, surveyType } from '../export/layout/survey.js';
import type { Schema } from '../schema/schema.js';
import type { Type } from '../schema/types.js';
import type { LoadedSchema } from './load-schema.js';
import { typeNames } from './open-types.js';

/** Hints change no layout, so the types are shown as their source has them. */
export function layoutsOf(loaded: LoadedSchema, root?: string): SurveyedType[] {
  const { types, program, options } = loaded;
  if (root !== undefined && program !== undefined) return [surveyType(root, program.variable(root).type, types.target)];
  const names = options.type === undefined ? types.outermost() : typeNames(options.type);
  // Resolving the schema says what is wrong with a name, or that there is none.
  if (names.length === 0 || options.type !== undefined) void loaded.schema;
  return names.map((name) => surveyType(name, types.find(name) as Type, types.target));
}

export interface GatheredSchema {
  readonly schema: Schema;
  /** False where it only gathers several outermost structs, and is not what any file holds. */
  readonly isOfFile: boolean;
}

/** The same types, with their hints applied. */
export function gatherSchema(loaded: LoadedSchema, root?: string): GatheredSchema {
  const { types, program, options } = loaded;
  if (root !== undefined && program !== undefined) {
    return { schema: loaded.resolve({ variable: { name: root, type: program.variable(root).type } }), isOfFile: true };
  }
  const names = options.type === undefined ? types.outermost() : [];
  if (names.length <= 1) return { schema: loaded.schema, isOfFile: true };
  return { schema: loaded.with({ type: names.join(', ') }).schema, isOfFile: false };
}
