/** An undefined macro such as PACKED can leave valid C behind: `struct s {…} PACKED;` declares a variable. */
import type { Doubt } from '../doubts.js';
import { looksLikeMacro, mentionsLayout, namesOnlyLayout, supplyMacro } from '../macro-names.js';
import { wordOf } from '../parse/keywords.js';
import type { Declarator, Run } from '../parse/syntax.js';
import { bracketStep, errorAt, placeOf, type Token } from '../tokens.js';
import { broken, innerType, type Tag } from '../types.js';
import type { Scope } from './scope.js';

type Role = 'tag' | 'type name' | 'member' | 'variable';

const MAY_BE_PRAGMA = /(?:^|_)(?:BEGIN|START|PUSH|PRAGMA)(?:_|$)/;
const SURELY_NO_PRAGMA = /DECLS|EXTERN|NAMESPACE|C_?PLUS|WARNING|DIAG/;

function undefinedMacroDoubt(name: Token, role: string, takesArguments: boolean): Doubt {
  const message = `${name.text} is taken as ${role}; if it is an undefined macro, the layout may be wrong`;
  return { message, place: placeOf(name), help: supplyMacro(name, takesArguments) };
}

/** Refuses the definition if the name beside it is surely a macro, and doubts it if the name may be one. */
export function suspect(tag: Tag, { name, steps }: Declarator, role: Role, scope: Scope): void {
  if (!name) return;
  const takesArguments = steps.some((step) => step.kind === 'function');
  const isMacroLike = looksLikeMacro(name);
  const isAdjective = isMacroLike && /(?:packed|aligned[\d_]*)_*$/i.test(name.text);
  if ((isMacroLike && namesOnlyLayout(name.text)) || (isAdjective && role === 'variable')) {
    const message = `${name.text} looks like a macro that changes the layout, but is not defined`;
    tag.body = broken(errorAt(name, 'header-syntax', message, supplyMacro(name, takesArguments)));
    return;
  }
  const isDoubtful =
    role === 'variable'
      ? isMacroLike || mentionsLayout(name) || takesArguments
      : isMacroLike && mentionsLayout(name) && (role === 'member' || scope.gaps.anyMissing);
  if (isDoubtful || isAdjective) tag.doubts = [...tag.doubts, undefinedMacroDoubt(name, `a ${role}`, takesArguments)];
}

/** In `typedef struct { List *next; } List`, and with `struct List *`, the pointer does not point to this struct. */
export function suspectSelfReference(tag: Tag, { text }: Token): void {
  if (tag.name === text || tag.body?.kind !== 'record') return;
  const member = tag.body.members.find(({ type }) => {
    for (let inner; (inner = innerType(type));) type = inner;
    if (type.kind === 'broken') return type.error.message === `unknown type ${text}`;
    return type.kind === 'tagged' && type.tag.name === text && !type.tag.body;
  });
  if (!member) return;
  const own = `${tag.keyword} ${tag.name ?? text}`;
  const doubt = {
    message: `${member.name} cannot point to this ${tag.keyword}: the name ${text} exists only after its closing brace`,
    place: placeOf(member.written.type),
    help: `use a tag, as in: typedef ${own} { ${own} *${member.name}; } ${text};`,
  };
  tag.doubts = [...tag.doubts, doubt];
}

/** Undefined macros at the start of a declaration may stand for pragmas, which would last beyond it. */
export function suspectPragmas(tokens: Run, scope: Scope): void {
  for (let index = 0; index < tokens.length && wordOf(tokens[index]) === 'name';) {
    const name = tokens[index++];
    const takesArguments = tokens[index]?.text === '(';
    const mayBePragma = mentionsLayout(name) || (MAY_BE_PRAGMA.test(name.text) && !SURELY_NO_PRAGMA.test(name.text));
    if (mayBePragma && (index === 1 || looksLikeMacro(name)) && !scope.isTypeName(name)) {
      scope.pragmas.doubtFromHere(undefinedMacroDoubt(name, 'having no effect on later structs', takesArguments));
    }
    for (let depth = 0; takesArguments && index < tokens.length && (depth += bracketStep(tokens[index++])) > 0;);
  }
}
