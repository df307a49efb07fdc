/** The globs of structdump.json. They match as the patterns of .gitattributes do, and may also hold braces. */
import { sep } from '../support/host.js';

/** One piece of a pattern. A `star` takes any number of the characters that it accepts, and `folders` is a `**` with its slash. */
type Piece = { readonly kind: 'one' | 'star'; accepts(character: string): boolean } | { readonly kind: 'folders' };

const NAMED_CLASSES: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    alnum: /[a-zA-Z0-9]/,
    alpha: /[a-zA-Z]/,
    blank: /[ \t]/,
    cntrl: /[^ -~\x80-\xff]/,
    digit: /[0-9]/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /[ \t\n\r]/,
    upper: /[A-Z]/,
    xdigit: /[0-9a-fA-F]/,
  }),
);

const CLASS_ITEM = /\[:([^\]]*):\]|(\\[^]|[^\\])(?:-(\\[^]|[^\]\\]))?/y;

/** A path as globs and git spell it. */
export function withSlashes(path: string): string {
  return path.split(sep).join('/');
}

/** Makes a name match only itself. */
export function escapeGlob(name: string): string {
  return name.replace(/[*?[\\]/g, '\\$&');
}

function withoutBraces(glob: string): string[] {
  const [, before, choices, after] = /^([^]*?)(?<!\\)\{([^{}]*,[^{}]*|\w\.\.\w)\}([^]*)$/.exec(glob) ?? [];
  if (choices === undefined) return [glob.replace(/^\.\//, '/')];
  const each = choices.includes(',') ? choices.split(',') : [`[${choices[0]}-${choices[3]}]`];
  return [...new Set(each.flatMap((choice) => withoutBraces(before + choice + after)))];
}

/** Git has no braces, so `*.{a,b}` takes a pattern for each. A rule also holds for the file whose name it is: `cal[1].bin`. */
export function patternsOf(glob: string): string[] {
  return [...withoutBraces(glob), ...(/^[^*?]*\[[^*?]*$/.test(glob) ? [escapeGlob(glob)] : [])];
}

/** Git compares bytes, so `?` is not enough for `é`, and it knows the case of ASCII letters alone. */
function bytesOf(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function lowered(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** Reads the `[…]` at `start`. Undefined if it is not closed, or names a class that does not exist. */
function readClass(pattern: string, start: number, ignoreCase: boolean): [Piece, end: number] | undefined {
  const isNegated = /[!^]/.test(pattern.charAt(start + 1));
  const tests: ((character: string) => boolean)[] = [];
  // Where case is ignored the name is lowered, and only a range or a named class is tried with the capital too.
  const inEitherCase = (test: (character: string) => boolean) => (character: string) =>
    test(character) || (ignoreCase && /[a-z]/.test(character) && test(character.toUpperCase()));
  let at = start + (isNegated ? 2 : 1);
  do {
    CLASS_ITEM.lastIndex = at;
    const [item, name, first, last] = CLASS_ITEM.exec(pattern) ?? [];
    const named = NAMED_CLASSES.get(name);
    if (item === undefined || (name !== undefined && named === undefined)) return undefined;
    if (named !== undefined) tests.push(inEitherCase((character) => named.test(character)));
    else tests.push((character) => character === first.slice(-1));
    if (last !== undefined)
      tests.push(inEitherCase((character) => character >= first.slice(-1) && character <= last.slice(-1)));
    at += item.length;
  } while (pattern[at] !== ']');
  const accepts = (character: string): boolean =>
    character !== '/' && tests.some((test) => test(character)) !== isNegated;
  return [{ kind: 'one', accepts }, at + 1];
}

function readPiece(pattern: string, at: number, ignoreCase: boolean): [Piece, end: number] | undefined {
  const isInName = (character: string): boolean => character !== '/';
  const exactly = (wanted: string | undefined): Piece => ({
    kind: 'one',
    accepts: (character) => character === wanted,
  });
  if (pattern[at] === '[') return readClass(pattern, at, ignoreCase);
  if (pattern[at] === '?') return [{ kind: 'one', accepts: isInName }, at + 1];
  if (pattern[at] === '\\') return [exactly(pattern[at + 1]), at + 2];
  if (pattern[at] !== '*') return [exactly(ignoreCase ? lowered(pattern[at]) : pattern[at]), at + 1];
  let end = at;
  while (pattern[end] === '*') end++;
  const spansFolders = end > at + 1 && (pattern[at - 1] ?? '/') === '/' && (pattern[end] ?? '/') === '/';
  if (spansFolders && end < pattern.length) return [{ kind: 'folders' }, end + 1];
  return [{ kind: 'star', accepts: spansFolders ? () => true : isInName }, end];
}

/** Keeps every length of the name that the pieces so far can match, so that no pattern takes long. */
function matchesPattern(pattern: string, name: string, ignoreCase: boolean): boolean {
  let reached = Array.from({ length: name.length + 1 }, (_, length) => length === 0);
  for (let at = 0; at < pattern.length;) {
    const [piece, end = 0] = readPiece(pattern, at, ignoreCase) ?? [];
    if (piece === undefined) return false;
    const [before, shortest] = [reached, reached.indexOf(true)];
    if (shortest < 0) return false;
    reached = [];
    for (let length = 0; length <= name.length; length++) {
      const last = name[length - 1];
      if (piece.kind === 'folders') reached.push(before[length] || (length > shortest && last === '/'));
      else if (piece.kind === 'one') reached.push(length > 0 && before[length - 1] && piece.accepts(last));
      else reached.push(before[length] || (length > 0 && reached[length - 1] && piece.accepts(last)));
    }
    at = end;
  }
  return reached[name.length];
}

/** `path` has / between its folders. A pattern with no slash matches in every folder. */
export function matchesGlob(glob: string, path: string, ignoreCase = false): boolean {
  const whole = ignoreCase ? lowered(bytesOf(path)) : bytesOf(path);
  const name = whole.slice(whole.lastIndexOf('/') + 1);
  return (
    glob === path.slice(glob.includes('/') ? 0 : path.lastIndexOf('/') + 1) ||
    patternsOf(glob).some((pattern) =>
      matchesPattern(bytesOf(pattern).replace(/^\//, ''), pattern.includes('/') ? whole : name, ignoreCase),
    )
  );
}
