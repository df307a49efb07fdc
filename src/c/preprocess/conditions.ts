/** Decides the expression of an `#if`. */
import type { Abi } from '../abi.js';
import { isKnownAttribute } from '../declare/attribute-names.js';
import { evaluateInteger, type Names } from '../evaluate/evaluate.js';
import { intOf } from '../scalars.js';
import { errorAt, spell, type Token, tokenAt } from '../tokens.js';
import type { Expander } from './expander.js';

export interface ConditionContext {
  readonly abi: Abi;
  isDefined(name: Token): boolean;
  hasInclude(operand: readonly Token[], at: Token, next: boolean): boolean;
}

const BUILTINS = /^__builtin_(?:offsetof|constant_p|choose_expr|expect|bswap(?:16|32|64))$/;
const FEATURES = /^_*(?:c_(?:alignas|alignof|atomic|static_assert|fixed_enum)|enumerator_attributes)_*$/;
const ATTRIBUTE_QUERY = /^__has_(?:c_|declspec_)?attribute$/;
const COMMON_QUERY = /^__has_(?:include(?:_next)?|(?:c_)?attribute|builtin)$/;
const CLANG_QUERY = /^__has_(?:feature|extension|warning|declspec_attribute)$/;

/** Whether `name` is an operator such as `__has_include`, which counts as defined. */
export function isQuery(name: string, abi: Abi): boolean {
  if (!name.startsWith('__has_')) return false;
  if (abi.compiler === 'msvc') return name === '__has_include';
  return COMMON_QUERY.test(name) || (abi.compiler === 'clang' && CLANG_QUERY.test(name));
}

export function isTrue(expander: Expander, directive: Token, context: ConditionContext): boolean {
  const tokens: Token[] = [];
  for (let token; (token = expander.next());) {
    if (token.kind !== 'name') tokens.push(token);
    else tokens.push(tokenAt(token, 'number', valueOfName(token, expander, context) ? '1' : '0'));
  }
  // Here every integer is as wide as intmax_t.
  const abi = { ...context.abi, intSize: 8, longSize: 8 };
  const names: Names = {
    abi,
    isTypeName: () => false,
    valueOf: () => ({ type: intOf(abi, 'int'), known: 0n }),
    typeOf: () => ({ kind: 'void' }),
  };
  return evaluateInteger(tokens, directive, names).known !== 0n;
}

function valueOfName(name: Token, expander: Expander, context: ConditionContext): boolean {
  if (name.text === 'defined') {
    const first = expander.nextUnexpanded();
    const operand = first?.text === '(' ? expander.nextUnexpanded() : first;
    if (operand?.kind === 'name' && (operand === first || expander.nextUnexpanded()?.text === ')')) {
      return context.isDefined(operand);
    }
    throw errorAt(name, 'header-syntax', 'defined needs the name of a macro', 'write defined(NAME)');
  }
  if (COMMON_QUERY.test(name.text) || CLANG_QUERY.test(name.text)) {
    const operand = readOperand(name, expander);
    if (name.text.startsWith('__has_include')) return context.hasInclude(operand, name, name.text.endsWith('next'));
    if (ATTRIBUTE_QUERY.test(name.text)) return isKnownAttribute(operand.at(-1)?.text ?? '');
    return (name.text === '__has_builtin' ? BUILTINS : FEATURES).test(spell(operand));
  }
  // This is asked only so that a macro which a built-in header lacks gets its warning.
  context.isDefined(name);
  const following = expander.peek();
  if (following?.text !== '(') return false;
  throw errorAt(name, 'header-syntax', `${name.text} is used as a macro, but is not defined`, DEFINE_IT);
}

const DEFINE_IT = 'add the folder of the header that defines it with -I, or define it with -D';

function readOperand(name: Token, expander: Expander): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (let token; (token = expander.nextUnexpanded()) && (depth > 0 || token.text === '(');) {
    if (token.text === ')' && --depth === 0) return tokens;
    if (token.text !== '(' || depth++ > 0) tokens.push(token);
  }
  throw errorAt(name, 'header-syntax', `${name.text} needs an operand`, `write ${name.text}(…)`);
}
