/** Cuts a stream of tokens into top-level declarations, so that each can fail alone. */
import { bracketStep, type Token, tokenAt } from '../tokens.js';
import { isAttributeKeyword, isTagKeyword } from './keywords.js';

/** Calls `declare` with each, ending in `;`. The body of a function becomes that `;`. */
export function splitDeclarations(
  read: (inDeclaration: boolean) => Token | undefined,
  declare: (tokens: Token[]) => void,
): void {
  let tokens: Token[] = [];
  let depth = 0;
  let mayBeFunction = true;
  const next = (): Token | undefined => read(tokens.length > 0);
  const flush = (): void => {
    if (tokens.length > 1) declare(tokens);
    tokens = [];
    depth = 0;
    mayBeFunction = true;
  };
  for (let token; (token = next());) {
    if (depth === 0) {
      const { text } = token;
      if (token.kind === 'string' && tokens.at(-1)?.text === 'extern') {
        tokens.pop();
        token = next();
        if (!token) break;
        // The brace that closes `extern "C" {` is dropped below.
        if (token.text === '{') continue;
      } else if (text === '}') {
        tokens.push(tokenAt(token, 'symbol', ';'));
        flush();
        continue;
      } else if (text === '{' && mayBeFunction && endsInParameters(tokens)) {
        for (let open = 1, inner; open > 0 && (inner = next());) {
          if (inner.text === '{') open++;
          else if (inner.text === '}') open--;
        }
        token = tokenAt(token, 'symbol', ';');
      }
      if (token.text === 'typedef' || token.text === '=') mayBeFunction = false;
    }
    tokens.push(token);
    depth = Math.max(0, depth + bracketStep(token));
    if (depth === 0 && (token.text === ';' || (token.text === '}' && tokens[0].text === 'namespace'))) flush();
  }
  flush();
}

/** Whether a `{` after these tokens starts the body of a function. With none, it is that of an old-style one. */
function endsInParameters(tokens: readonly Token[]): boolean {
  let index = tokens.length - 1;
  let sawParameters = tokens.length === 0;
  while (tokens[index]?.text === ')') {
    for (let depth = 0; index >= 0 && (depth += bracketStep(tokens[index--])) < 0;);
    sawParameters ||= !isAttributeKeyword(tokens[index]);
    if (tokens[index]?.kind === 'name') index--;
  }
  // `struct ALIGNED(4) {` has an unknown macro, not parameters.
  return sawParameters && !isTagKeyword(tokens[index]);
}
