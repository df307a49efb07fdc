/** What a saved schema has beyond the `%` lines of a dump; docs/builds.md describes it. */
import { toJson } from '../../export/rows/strings.js';
import type { Initial } from '../../schema/types.js';
import { StructdumpError } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';

export const SAVED_MARK = '%structdump-schema';
export const SAVED_VERSION = 1;

/** What is known of a member or a struct besides its layout and hints. */
export interface Notes {
  comment?: string;
  initial?: Initial;
}

export const NOTE_LINE = /^%\s+(comment|default) +(?![\s:])(.*)$/s;

export function damaged(message: string): StructdumpError {
  return new StructdumpError('preamble', message, {
    help: 'a saved schema is not for editing; make it again with layout --save',
  });
}

function jsonOf(initial: Initial | undefined): unknown {
  switch (initial?.kind) {
    case undefined:
      return null;
    case 'integer':
      return Number.isSafeInteger(Number(initial.value)) ? Number(initial.value) : { integer: `${initial.value}` };
    case 'float':
      return { float: Object.is(initial.value, -0) ? '-0' : `${initial.value}` };
    case 'string':
      return { units: initial.units };
    case 'list':
      return Array.from(initial.items, jsonOf);
    case 'unknown':
      return { unknown: initial.source };
  }
}

function initialOf(json: unknown, depth = 0): Initial | undefined {
  checkLimit('nesting', depth);
  if (json === null) return undefined;
  if (Number.isSafeInteger(json)) return { kind: 'integer', value: BigInt(json as number) };
  if (Array.isArray(json)) return { kind: 'list', items: json.map((item) => initialOf(item, depth + 1)) };
  const { integer, float, units, unknown } = json as Record<string, unknown>;
  if (typeof integer === 'string' && /^-?\d{1,40}$/.test(integer)) return { kind: 'integer', value: BigInt(integer) };
  if (typeof float === 'string' && (float === 'NaN' || !Number.isNaN(Number(float))))
    return { kind: 'float', value: Number(float) };
  if (Array.isArray(units) && units.every(Number.isSafeInteger)) return { kind: 'string', units };
  if (typeof unknown === 'string') return { kind: 'unknown', source: unknown };
  throw damaged('this is not a default value');
}

/** A comment takes a line for each of its own, so that a change to one is a small diff. */
export function noteLines({ comment, initial }: Notes): string[] {
  return [
    ...(comment?.split('\n') ?? []).map((line) => `%    comment ${toJson(line)}`),
    ...(initial === undefined ? [] : [`%    default ${toJson(jsonOf(initial))}`]),
  ];
}

/** Takes the two parts that `NOTE_LINE` matches. */
export function addNote(notes: Notes, word: string, text: string): void {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw damaged(`this ${word} is not valid JSON`);
  }
  if (word === 'default') notes.initial = initialOf(json);
  else if (typeof json !== 'string') throw damaged('a comment must be a string');
  else notes.comment = notes.comment === undefined ? json : `${notes.comment}\n${json}`;
}
