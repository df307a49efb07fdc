/** Finds the comments that belong to a member or a struct, and the `structdump:` hints in them. */
import type { ImpliedHint } from '../schema/types.js';
import type { Comment, Source } from './source.js';
import type { Token } from './tokens.js';
import type { Braces } from './types.js';

export interface Remarks {
  readonly comment?: string;
  readonly impliedHints?: readonly ImpliedHint[];
}

/** Not in `// int old; // structdump: hex`, where the hint went out of use with its member. */
const HINT = /(?<![\w.-])structdump:(?<!;\s{0,80}\/[/*].{0,200})(?!:)[ \t]*(.*)/g;
/** The stars and slashes that start a line of a comment, with Doxygen's `!` and `<`. */
const MARGIN = /^\s*(?:\/\/[/!]*<?|\/\*[*!]*<?|\*+)/;
/** No search goes further along a line than this, so that a header on one line is not read once for each member. */
const REACH = 2000;

function lineStart({ text }: Source, offset: number): number {
  const from = Math.max(0, offset - REACH);
  return from + text.slice(from, offset).lastIndexOf('\n') + 1;
}

function startsLine(source: Source, { start }: Comment): boolean {
  return source.text.slice(lineStart(source, start), start).trim() === '';
}

function endsLine({ text }: Source, { end }: Comment): boolean {
  return /^[^\S\n]*(?:\n|$)/.test(text.slice(end, end + REACH));
}

/** Whether this comment stands right under the one before it, in the same column. */
function isUnder(source: Source, index: number): boolean {
  const [upper, lower] = [source.comments[index - 1], source.comments[index]];
  if (!upper || !lower || !/^[^\S\n]*\n[^\S\n]*$/.test(source.text.slice(upper.end, lower.start))) return false;
  return source.columnOf(upper.start) === source.columnOf(lower.start) && endsLine(source, lower);
}

/** The comments right before `offset`, on its line or on the lines above, less those that trail earlier code. */
function before(source: Source, offset: number): Comment[] {
  const { comments, text } = source;
  const last = source.firstCommentFrom(offset);
  let first = last;
  // Words such as `const` and `typedef` may stand between the comment and the type.
  const touches = (end: number, next: number): boolean =>
    /^[^\S\n]*(?:\n[^;{}#\n]*|[^;{},\n]*)$/.test(text.slice(end, next));
  for (let next = offset; first > 0 && touches(comments[first - 1].end, next);) next = comments[--first].start;
  if (first < last && !startsLine(source, comments[first]) && !followsBrace(source, comments[first])) {
    do first++;
    while (first < last && (isUnder(source, first) || !startsLine(source, comments[first])));
  }
  return comments.slice(first, last);
}

/** As in `struct s { /* this *\/ int a;`, where the comment is the first member's. */
function followsBrace(source: Source, comment: Comment): boolean {
  const code = source.text.slice(lineStart(source, comment.start), comment.start);
  return code.trimEnd().endsWith('{') && !endsLine(source, comment);
}

/** The comments after `offset` up to the next declaration or line, with those that go on under the last of them. */
function after(source: Source, offset: number): Comment[] {
  const { comments, text } = source;
  const found: Comment[] = [];
  let index = source.firstCommentFrom(offset);
  let [depth, sawComma, hasEnded] = [0, false, false];
  for (let at = offset; at < Math.min(text.length, offset + REACH); at++) {
    const [comment, character] = [comments[index], text[at]];
    if (comment?.start === at) {
      // In `int a, b /* this */, c;` it is b's alone. At the end, it is for all.
      if (!sawComma || hasEnded || endsLine(source, comment)) found.push(comment);
      at = comments[index++].end - 1;
    } else if (character === '\n' ? depth === 0 : hasEnded && /[^\s;]/.test(character)) break;
    else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth = Math.max(0, depth - 1);
    else if (depth === 0 && character === ',') sawComma = true;
    else if (depth === 0 && character === ';') hasEnded = true;
  }
  if (found.at(-1) === comments[index - 1]) while (isUnder(source, index)) found.push(comments[index++]);
  return found;
}

/** The comments that end the line of an opening brace, or the line before it if the brace stands alone. */
function atOpening(keyword: Token, open: Token): Comment[] {
  const { source } = keyword;
  if (open.source !== source) return [];
  const { comments, text } = source;
  const found: Comment[] = [];
  for (let index = source.firstCommentFrom(keyword.offset); index < comments.length; index++) {
    const comment = comments[index];
    const isAfterBrace = /^\{[^\S\n]*$/.test(text.slice(open.offset, Math.min(comment.start, open.offset + REACH)));
    if (comment.start > open.offset && !(isAfterBrace && endsLine(source, comment))) break;
    found.push(comment);
  }
  return found;
}

/** `type` is the first word of the member's type; `braces` are those of a struct or union that it defines there. */
export function commentsOfMember(type: Token, name: Token | undefined, braces?: Braces): Comment[] {
  const last = name ?? braces?.[1] ?? type;
  const { source } = last;
  if (source.comments.length === 0) return [];
  // In `int a,` with `b;` on the next line, what is above the first line is not for b.
  const isOnLaterLine =
    !braces && /,[^]*\n/.test(source.text.slice(Math.max(type.offset, last.offset - REACH), last.offset));
  const first = isOnLaterLine || type.source !== source ? { offset: firstOnLine(last) } : type;
  const opening = braces && type.source === source ? atOpening(type, braces[0]) : [];
  return [...new Set([...before(source, first.offset), ...opening, ...after(source, last.offset)])];
}

function firstOnLine({ source, offset }: Token): number {
  const start = lineStart(source, offset);
  return start + Math.max(0, source.text.slice(start, offset + 1).search(/\S/));
}

export function commentsOfRecord(keyword: Token, braces: Braces): Comment[] {
  return commentsOfMember(keyword, undefined, braces);
}

export function holdsHint({ text }: Comment): boolean {
  return text.search(HINT) >= 0;
}

/** Tells the prose of these comments from their hints. */
export function remarksIn(comments: readonly Comment[]): Remarks {
  const impliedHints: ImpliedHint[] = [];
  const lines = comments.flatMap(({ source, start, text }) => {
    const body = text.startsWith('/*') ? text.replace(/\*+\/$/, '') : text;
    const prose = body.replace(HINT, (all: string, tail: string, index: number) => {
      const words = tail.trim();
      impliedHints.push({ words, place: source.place(start + index + all.length - tail.length, words.length || 1) });
      return '';
    });
    return prose.split('\n').map((line) => line.replace(MARGIN, '').trim());
  });
  // A row of dashes or stars says nothing.
  const comment = lines.filter((line) => /[^-=*_#~/\s]/.test(line)).join('\n');
  return { ...(comment !== '' && { comment }), ...(impliedHints.length > 0 && { impliedHints }) };
}
