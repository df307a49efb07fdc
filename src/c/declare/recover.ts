/** After a declaration fails to parse, its error goes to each name that it may have declared. */
import type { StructdumpError } from '../../support/errors.js';
import { looksLikeMacro } from '../macro-names.js';
import { isTagKeyword, wordOf } from '../parse/keywords.js';
import type { Run } from '../parse/syntax.js';
import { bracketStep, type Token } from '../tokens.js';
import { broken, newTag, type Tag } from '../types.js';
import type { Scope } from './scope.js';

export function recover(tokens: Run, error: StructdumpError, scope: Scope): void {
  scope.noteFailure(error);
  const failed = broken(error);
  scope.metUnknown = true;
  scope.budget.spend(5 * tokens.length, tokens[0]);
  const define = (keyword: Tag['keyword'], name: Token): Tag => {
    const tag = scope.tagNamed(keyword, name);
    if (!tag.body) Object.assign(tag, { body: failed, at: name });
    return tag;
  };
  const typedefNames: Token[] = [];
  const records: Tag[] = [];
  let depth = 0;
  /** The depth at which a typedef is being read. */
  let typedefDepth: number | undefined;
  /** The keyword of a struct whose brace has not come yet, and the names after it. */
  let head: { keyword: Token; names: Token[]; depth: number } | undefined;

  tokens.forEach((token, index) => {
    const { text } = token;
    if (isTagKeyword(token) || text === 'class') head = { keyword: token, names: [], depth };
    else if (text === 'typedef' || text === 'using') typedefDepth = depth;
    else if (wordOf(token) === 'name') {
      if (head?.depth === depth) head.names.push(token);
      const isDeclarator = depth === typedefDepth || (depth - 1 === typedefDepth && tokens[index - 1].text === '*');
      if (isDeclarator && !isTagKeyword(tokens[index - 1]) && !scope.isTypeName(token)) typedefNames.push(token);
    } else if (head?.depth === depth && (text === '{' || text === ':')) {
      const { keyword, names } = head;
      const tags = names.map((name) =>
        define(keyword.text === 'class' ? 'struct' : (keyword.text as Tag['keyword']), name),
      );
      if (keyword.text === 'class') names.forEach((name) => typedefNames.push(name));
      if (keyword.text !== 'enum')
        records.push(tags.findLast((tag) => !looksLikeMacro(tag.at)) ?? tags.at(-1) ?? anonymous(keyword));
      head = undefined;
    } else if (text === '=') head = undefined;
    else if (text === ';') {
      head = undefined;
      if (depth === typedefDepth) typedefDepth = undefined;
    }
    depth += bracketStep(token);
  });

  for (const name of typedefNames) scope.typedefs.set(name.text, failed);
  const [outer] = records;
  if (!outer) return;
  outer.body ??= failed;
  outer.typedefName ??= (typedefNames.findLast((name) => !looksLikeMacro(name)) ?? typedefNames.at(-1))?.text;
  scope.records.push(outer);
}

function anonymous(keyword: Token): Tag {
  return newTag(keyword.text === 'union' ? 'union' : 'struct', undefined, keyword);
}
