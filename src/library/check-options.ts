/** Holds the library's callers to the types of its options, which plain JavaScript does not. */
import type { BindingOptions, LocationOptions, SchemaOptions } from '../convert/options.js';
import { describeValue } from '../import/values/literals.js';
import { StructdumpError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import { isUint8Array } from '../support/typed-arrays.js';

export interface Rule {
  readonly wanted: string;
  accepts(value: unknown): boolean;
}

export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

export function oneOf(...choices: readonly string[]): Rule {
  const wanted = choices.map((choice) => `'${choice}'`).join(' or ');
  return { wanted, accepts: (value) => choices.includes(value as string) };
}

export const BYTES: Rule = { wanted: 'a Uint8Array, such as a Buffer', accepts: isUint8Array };
export const FLAG: Rule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' };
export const FUNCTION: Rule = { wanted: 'a function', accepts: (value) => typeof value === 'function' };
const TEXT: Rule = { wanted: 'a string', accepts: (value) => typeof value === 'string' };
export const NAME: Rule = {
  wanted: 'a string',
  accepts: (value) => typeof value === 'string' && /^[^\0]+$/.test(value),
};
export const NAMES: Rule = {
  wanted: 'an array of strings',
  accepts: (value) => Array.isArray(value) && [...value].every(NAME.accepts),
};
export const COUNT: Rule = {
  wanted: 'a whole number, not below 0',
  accepts: (value) => Number.isSafeInteger(value) && (value as number) >= 0,
};
export const ADDRESS: Rule = {
  wanted: 'an address, as a bigint or an exact number',
  accepts: (value) => (typeof value === 'bigint' ? value === BigInt.asUintN(64, value) : COUNT.accepts(value)),
};

export const SCHEMA_RULES: Rules<SchemaOptions> = {
  file: NAME,
  source: { wanted: 'a string or a Uint8Array', accepts: (value) => TEXT.accepts(value) || isUint8Array(value) },
  includes: {
    wanted: 'an object that maps names to strings',
    accepts: (value) => describeValue(value) === 'an object' && Object.values(value as object).every(TEXT.accepts),
  },
  language: oneOf('c', 'c++'),
  preincludes: NAMES,
  compileCommands: NAME,
  type: NAME,
  target: NAME,
  endian: oneOf('little', 'big'),
  pack: COUNT,
  shortEnums: FLAG,
  shortWchar: FLAG,
  includeDirs: NAMES,
  defines: NAMES,
  undefines: NAMES,
  hints: NAMES,
  hintFiles: NAMES,
  onWarning: FUNCTION,
};

export const LOCATION_RULES: Rules<LocationOptions> = {
  kind: oneOf('raw', 'image', 'pack'),
  offset: COUNT,
  tail: FLAG,
  base: ADDRESS,
  root: {
    wanted: `the name of a variable, or ${ADDRESS.wanted}`,
    accepts: (value) => (NAME.accepts(value) ? !/^\d\w*$/.test(value as string) : ADDRESS.accepts(value)),
  },
};

export const BINDING_RULES: Rules<BindingOptions> = {
  kind: oneOf('raw', 'pack'),
  missing: oneOf('error', 'zero'),
  unknown: oneOf('error', 'drop'),
  fixChecksums: FLAG,
};

export function checkValue(name: string, value: unknown, { wanted, accepts }: Rule): void {
  if (!accepts(value)) throw new StructdumpError('usage', `${name} must be ${wanted}, not ${describeValue(value)}`);
}

const OPTIONS: Rule = { wanted: 'an object', accepts: (value) => describeValue(value) === 'an object' };

/** Returns a copy, so that what was checked is what is used. An option that is undefined counts as not given. */
export function checkOptions<Options extends object>(
  given: Options,
  rules: Rules<Options>,
  ...required: (keyof Options & string)[]
): Options {
  checkValue('the options', given, OPTIONS);
  const options: Record<string, unknown> = {};
  for (const name of Object.keys(given)) {
    if (!Object.hasOwn(rules, name))
      throw new StructdumpError('usage', `${name} is not an option here`, { help: suggest(name, Object.keys(rules)) });
  }
  for (const name of Object.keys(rules) as (keyof Options & string)[]) {
    const value = given[name];
    if (value === undefined && !required.includes(name)) continue;
    checkValue(name, value, rules[name]);
    options[name] = Array.isArray(value) ? [...value] : value;
  }
  return options as Options;
}
