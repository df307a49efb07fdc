/** Tells from its text whether an `#if` inside a class can matter to the layout, whichever way it goes. */

const DIRECTIVE = /^[^\S\n]*#[^\S\n]*(?:if|ifn?def|elif|else|endif)\b.*/gm;
const LITERAL = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
/** With brackets emptied: a function that has a return type, a static member or a friend. */
const NO_DATA =
  /\s*(?:;|(?:static|friend)\s[^;{}#()]*;|(?:[\w:<>,]+[\s*&]+){1,8}(?!alignas)(?=[A-Za-z]\w*[a-z]|[a-z])\w+\s*\(\)[a-z\s]*(?:;|\{\}))/y;
const LONGEST_TEXT = 100_000;

function withEmptyBrackets(text: string): string {
  let depth = 0;
  return text.replace(/[({]|[)}]|[^(){}]+/g, (piece) => {
    if (piece === '(' || piece === '{') return depth++ === 0 ? piece : '';
    if (piece === ')' || piece === '}') depth--;
    return depth <= 0 ? piece : '';
  });
}

export function holdsOnlyCode(branches: string): boolean {
  if (branches.length > LONGEST_TEXT) return false;
  const text = withEmptyBrackets(branches.replace(DIRECTIVE, '').replace(LITERAL, '""')).trimEnd();
  // These change what kind of class it is, or what a name in it means.
  if (
    /\b(?:virtual|public|protected|private|operator|explicit|struct|class|union|enum|typedef|using)\b|\bconst(?:expr)?\b[^;()]*=/.test(
      text,
    )
  )
    return false;
  let end = 0;
  for (NO_DATA.lastIndex = 0; end < text.length && NO_DATA.test(text);) end = NO_DATA.lastIndex;
  return end > 0 && end === text.length;
}
