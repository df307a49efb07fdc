/** Cuts a stream of tokens into C++ declarations, so that each can fail alone. */
import { limitError, LIMITS } from '../../../support/limits.js';
import { splitAtCommas } from '../../parse/runs.js';
import type { Run } from '../../parse/syntax.js';
import type { Guesses } from '../../preprocess/guesses.js';
import { bracketStep, errorAt, placeOf, type Token } from '../../tokens.js';
import { Head } from './head.js';
import { type Access, CLASS_SYNTAX, isAccess, type Item } from './items.js';

export type Event =
  | { readonly kind: 'declaration'; readonly item: Item }
  /** `head` is `namespace a::b`, or empty for the brace of `extern "C"`. */
  | { readonly kind: 'open'; readonly head: Run }
  | { readonly kind: 'close' };

export class Reader {
  private pushedBack: Token | undefined;
  /** How many classes are open. */
  private depth = 0;

  constructor(
    private readonly input: () => Token | undefined,
    private readonly guesses: Guesses,
  ) {}

  /** Undefined at the end of the file. */
  nextEvent(): Event | undefined {
    const head = new Head();
    let token = this.next(head);
    if (token?.text === '}') return { kind: 'close' };
    if (token?.text === 'extern' || token?.text === 'inline') {
      const word = token;
      token = this.next(head);
      if (token?.kind !== 'string') head.add(word);
      else if ((token = this.next(head))?.text === '{') return { kind: 'open', head: [] };
    }
    if (!token) return undefined;
    if (token.text !== 'namespace') {
      this.pushedBack = token;
      return { kind: 'declaration', item: this.readItem(head, 'public') };
    }
    const { tokens } = head;
    for (; token && token.text !== '{' && token.text !== ';'; token = this.next(head)) tokens.push(token);
    return token?.text === '{' ? { kind: 'open', head: tokens } : { kind: 'declaration', item: itemOf(head, 'public') };
  }

  private next(head?: Head): Token | undefined {
    this.guesses.inDeclaration = this.depth > 0 || !head?.isEmpty;
    const token = this.pushedBack ?? this.input();
    this.pushedBack = undefined;
    return token;
  }

  private nextMember(): Token | undefined {
    this.guesses.betweenMembers = true;
    const token = this.next();
    this.guesses.betweenMembers = false;
    return token;
  }

  private readItem(head: Head, access: Access): Item {
    for (let token; (token = this.next(head)) && token.text !== ';';) {
      if (token.text === '}' || head.endsBefore(token)) {
        this.pushedBack = token;
        break;
      }
      if (bracketStep(token) <= 0) head.add(token);
      else if (token.text !== '{') head.addGroup(this.readGroup(token, head.parameters !== undefined));
      else {
        const meaning = head.meaningOfBrace();
        if (meaning === 'class') this.readClass(head, token);
        else if (meaning === 'function') {
          const body = this.readGroup(token, true).slice(1, -1);
          // Its name is in parentheses, as in `int (max)() {…}`. Only a `virtual` on it could matter.
          if (head.parameters === undefined) head.tokens = head.tokens.filter(({ text }) => text === 'virtual');
          return itemOf(head, access, head.tokens.some(({ text }) => text === 'constexpr') ? body : undefined);
        } else {
          if (meaning === 'enum') head.endTypeHead();
          const group = this.readGroup(token, head.parameters !== undefined);
          head.addGroup(group);
          // Outside a lambda, statements mean that this was a function after all.
          if (group.some(({ text }) => text === ';') && !head.tokens.some(({ text }) => text === '[')) break;
        }
      }
    }
    return itemOf(head, access);
  }

  /** No `#if` in the code of a function has a bearing on layout. */
  private readGroup(open: Token, isCode: boolean): Token[] {
    const read = (): Token[] => {
      const group = [open];
      for (let depth = 1, token; depth > 0 && (token = this.next());) {
        group.push(token);
        // Counting only its own kind, a group ends in the right place even if it holds a stray bracket.
        if (token.text === open.text) depth++;
        else if ('() [] {}'.includes(open.text + token.text)) depth--;
      }
      return group;
    };
    return isCode ? this.guesses.apart(read)[0] : read();
  }

  private readClass(head: Head, open: Token): void {
    if (++this.depth > LIMITS.nesting.most) throw limitError('nesting', placeOf(open));
    const { keyword, bases } = head.endTypeHead();
    const items: Item[] = [];
    let access: Access = keyword === 'class' ? 'private' : 'public';
    let token;
    while ((token = this.nextMember()) && token.text !== '}') {
      const member = new Head();
      if (isAccess(token.text)) {
        access = token.text;
        if ((token = this.next())?.text === ':') continue;
      }
      this.pushedBack = token;
      const item = this.readItem(member, access);
      if (!member.isEmpty) items.push(item);
    }
    if (!token) throw errorAt(open, 'header-syntax', 'this { is never closed', 'add the closing bracket');
    this.depth--;
    CLASS_SYNTAX.set(open, { bases, items });
    head.tokens.push(open, token);
  }
}

function itemOf({ tokens, templateHeads, parameters }: Head, access: Access, body?: Run): Item {
  // `int a, f();` declares data too, and is left to the grammar.
  const isList = parameters !== undefined && body === undefined && declaresSeveral(tokens, parameters);
  return { tokens, templateHeads, parameters: isList ? undefined : parameters, body, access };
}

function declaresSeveral(tokens: Run, parameters: number): boolean {
  const mayHoldCommas = tokens.some(
    ({ text }, index) => text === 'operator' || text === (index < parameters ? '<' : ':') || text === '->',
  );
  return !mayHoldCommas && splitAtCommas(tokens).length > 1;
}
