/** Follows one declaration token by token, to tell with no name lookup what a brace in it opens. */
import { looksLikeMacro } from '../../macro-names.js';
import { wordOf } from '../../parse/keywords.js';
import type { Run } from '../../parse/syntax.js';
import type { Token } from '../../tokens.js';
import { isAccess, isClassKey, SCOPED_ENUMS } from './items.js';

export type BraceMeaning = 'class' | 'function' | 'enum' | 'initializer';

/** These take an operand in parentheses, which is no parameter list. */
const TAKES_OPERAND = /^(?:decltype|explicit|noexcept|requires|throw)$/;
const BEFORE_BODY = /^(?:\)|const|noexcept|override|final)$/;
/** An undefined macro of such a name, as in `class SDK_API Clock`, is about linking. */
const ABOUT_LINKING = /^(?!.*(?:PACK|ALIGN))[A-Z\d_]*(?:API|EXPORT|IMPORT|DLL|DEPRECATED)[A-Z\d_]*$/;

export class Head {
  readonly templateHeads: Run[] = [];
  tokens: Token[] = [];
  parameters: number | undefined;
  /** How many `<` are open. */
  private angles = 0;
  /** The `class`, `struct`, `union` or `enum` whose brace may come, with the names and the colon that follow it. */
  private key: { readonly index: number; readonly names: Token[]; colon?: number } | undefined;
  private inInitializer = false;
  private isOperator = false;
  /** Set by `typedef`, `using`, the colon of a bit-field, a body, and the parentheses of `(*pointer)`. */
  private cannotBeFunction = false;
  /** After the parameters: whether a colon has begun a constructor's initialisers, or an arrow a return type. */
  private trailer: ':' | '->' | undefined;

  get isEmpty(): boolean {
    return this.tokens.length + this.templateHeads.length === 0;
  }

  /** Whether this token can only begin a declaration, so that what came before is an undefined macro. */
  endsBefore({ text }: Token): boolean {
    const last = this.tokens.at(-1)?.text;
    if (last === undefined || this.angles > 0) return false;
    if (text === 'namespace') return last !== 'using' && last !== 'inline';
    if (text === 'template') return !/^(?:::|\.|->|extern)$/.test(last);
    return text === 'using' || (isAccess(text) && this.key?.colon === undefined);
  }

  add(token: Token): void {
    const last = this.tokens.at(-1);
    if (last?.text === 'enum' && isClassKey(token)) return void SCOPED_ENUMS.add(last);
    this.tokens.push(token);
    if (this.inInitializer || (this.isOperator && this.parameters === undefined)) return;
    if (this.parameters !== undefined) this.addAfterParameters(token);
    else if (token.text === '<' && last?.kind === 'name') this.angles++;
    else if (this.angles === 0) this.addOutsideAngles(token, last);
    else if (token.text === '>' || token.text === '>>') {
      this.angles = Math.max(0, this.angles - token.text.length);
      const endsTemplateHead = this.angles === 0 && this.tokens[0].text === 'template' && !this.key;
      if (endsTemplateHead) this.templateHeads.push(this.tokens.splice(0));
    }
  }

  private addOutsideAngles(token: Token, last: Token | undefined): void {
    const { text } = token;
    const { key } = this;
    const index = this.tokens.length - 1;
    if (text === '=') this.inInitializer = this.tokens[0].text !== 'using';
    else if (text === 'operator') this.isOperator = true;
    else if (text === 'typedef' || text === 'using') this.cannotBeFunction = true;
    else if (key?.colon !== undefined) return;
    else if (isClassKey(token) || text === 'enum') this.key = { index, names: [] };
    else if (text === ':' && key) key.colon = index;
    else if (text === ':') this.cannotBeFunction = true;
    else if (/^[*&,]/.test(text)) this.key = undefined;
    else if (wordOf(token) === 'name' && text !== 'final' && last?.text !== '::') key?.names.push(token);
  }

  private addAfterParameters(token: Token): void {
    if (token.text === ':' || token.text === '->') this.trailer = token.text;
    else if (this.trailer === undefined && (isClassKey(token) || token.text === 'enum')) {
      // What looked like a function was an undefined macro before a class.
      this.parameters = undefined;
      this.addOutsideAngles(token, undefined);
    }
  }

  /** Takes a pair of brackets with all that is between them. */
  addGroup(group: Run): void {
    const isOpen = this.angles === 0 && !this.inInitializer && this.parameters === undefined;
    if (isOpen && group[0].text === '(') this.noteParentheses(group);
    else if (isOpen && group[0].text === '[' && group[1]?.text !== '[') this.key = undefined;
    for (const token of group) this.tokens.push(token);
  }

  private noteParentheses(group: Run): void {
    const last = this.tokens.at(-1);
    const star = group.findIndex(({ kind, text }, index) => index > 0 && kind !== 'name' && text !== '::');
    const isPointer = /^[*&]/.test(group[star]?.text ?? '') && (star === 1 || group[star - 1].text === '::');
    if (this.isOperator) this.parameters = this.tokens.length;
    else if (!last || this.cannotBeFunction || this.key?.colon !== undefined || TAKES_OPERAND.test(last.text)) return;
    else if (last.text !== '>' && wordOf(last) !== 'name' && !isPointer) return;
    else if (isPointer) this.cannotBeFunction = !/^(?:typeof|_Alignas)$/.test(wordOf(last));
    else if (this.key?.names.length === 1) this.key.names.pop();
    else this.parameters = this.tokens.length;
  }

  meaningOfBrace(): BraceMeaning {
    const last = this.tokens.at(-1);
    if (!last) return 'function';
    if (this.parameters !== undefined) {
      const initializesMember = this.trailer === ':' && (last.kind === 'name' || last.text.startsWith('>'));
      return initializesMember ? 'initializer' : 'function';
    }
    if (this.key && this.angles === 0 && !this.inInitializer) {
      // In `struct point origin{0, 0}` the second name is a variable's.
      const { names, index } = this.key;
      if (names.length < 2 || names.some(looksLikeMacro)) return this.tokens[index].text === 'enum' ? 'enum' : 'class';
    }
    const followsParameters = BEFORE_BODY.test(last.text) && !this.inInitializer && !this.cannotBeFunction;
    return followsParameters ? 'function' : 'initializer';
  }

  /** Leaves of a class's head only what C has there. Returns its keyword and its bases. */
  endTypeHead(): { readonly keyword: string; readonly bases: Run } {
    const { index = 0, colon, names = [] } = this.key ?? {};
    const keyword = this.tokens[index].text;
    const bases = colon === undefined || keyword === 'enum' ? [] : this.tokens.splice(colon).slice(1);
    if (this.tokens.at(-1)?.text === 'final' && names.length > 0) this.tokens.pop();
    const linking = names.slice(0, -1).filter(({ text }) => ABOUT_LINKING.test(text));
    if (linking.length > 0) this.tokens = this.tokens.filter((token) => !linking.includes(token));
    this.key = undefined;
    this.cannotBeFunction = true;
    return { keyword, bases };
  }
}
