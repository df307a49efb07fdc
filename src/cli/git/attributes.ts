/** Our lines in the .gitattributes that lies beside a structdump.json. */
import { existsSync, readFileSync } from 'node:fs';
import { patternsOf } from '../../convert/glob.js';
import { attemptIo } from '../../support/errors.js';
import { MERGE_DRIVER } from './drivers.js';

export const ATTRIBUTES_NAME = '.gitattributes';

const OUR_LINE = /^(?!#).*\sdiff=structdump-[0-9a-f]{10}(\s|$)/;

/** A pattern that git would take for more than one word, a comment or a macro is quoted as in C. */
function spellPattern(pattern: string): string {
  const text = pattern.replace(/^!/, '\\!').replace(/^\[attr\]/, '[atr]');
  if (/^(?!["#])[!-~\u00a1-\uffff]+$/.test(text)) return text;
  const escape = (character: string): string =>
    /["\\]/.test(character) ? `\\${character}` : `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${text.replace(/["\\]|[^ -~\u0080-\uffff]/g, escape)}"`;
}

/** `-text` keeps git from changing what look like line endings. */
export function attributeLines(glob: string, diffDriver: string): string[] {
  return patternsOf(glob).map((pattern) => `${spellPattern(pattern)} diff=${diffDriver} merge=${MERGE_DRIVER} -text`);
}

/** As Latin-1, so that every byte is written back as it was. */
function readLines(path: string): string[] {
  const text = existsSync(path) ? attemptIo(`read ${path}`, () => readFileSync(path, 'latin1')) : '';
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function hasOurLines(path: string): boolean {
  return readLines(path).some((line) => OUR_LINE.test(line));
}

/** The file with just these of our lines, in this order, since the last match wins. Undefined if it is that already. */
export function withOurLines(path: string, wanted: readonly string[]): Buffer | undefined {
  const old = readLines(path);
  const missing = wanted.map((line) => Buffer.from(line).toString('latin1'));
  const isNext = (line: string): boolean =>
    `${line.replace(/^\xef\xbb\xbf|[\r\n]+$/g, '')} `.startsWith(`${missing[0]} `);
  const kept = old.filter((line) => !OUR_LINE.test(line) || (missing.length > 0 && isNext(line) && missing.shift()));
  if (missing.length === 0 && kept.length === old.length) return undefined;
  const lineEnd = old.some((line) => line.endsWith('\r\n')) ? '\r\n' : '\n';
  const text = kept.join('').replace(/[^\n]$/, `$&${lineEnd}`) + missing.map((line) => line + lineEnd).join('');
  return Buffer.from(text, 'latin1');
}
