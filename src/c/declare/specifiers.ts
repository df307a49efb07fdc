/** The type that the specifiers of a declaration name, before any `*` or `[]`. */
import { type Abi, hasExtraType } from '../abi.js';
import { evaluateTokens } from '../evaluate/evaluate.js';
import { arrayType, atomicOf } from '../measure.js';
import { wordOf } from '../parse/keywords.js';
import { startsType } from '../parse/parser.js';
import type { Attribute, Specifier } from '../parse/syntax.js';
import { floatOf, intOf } from '../scalars.js';
import { errorAt, spell, type Token } from '../tokens.js';
import { type CType, orBroken, type Tag, withDoubts } from '../types.js';
import { onType } from './attributes.js';
import type { Scope } from './scope.js';

export interface Base {
  readonly at: Token;
  readonly type: CType;
  readonly spelling: string;
  /** Qualifiers and storage classes. */
  readonly words: readonly string[];
  /** These apply to each thing declared. */
  readonly attributes: readonly Attribute[];
  /** The struct, union or enum that these specifiers define. */
  readonly defined: Tag | undefined;
}

type Core = Exclude<Specifier, { kind: 'attributes' | 'word' }>;

const INTEGERS = { '': 'int', short: 'short', long: 'long', 'long long': 'long long' } as const;

export function readSpecifiers(specifiers: readonly Specifier[], scope: Scope): Base {
  const basic: Token[] = [];
  const others: Token[] = [];
  let attributes: Attribute[] = [];
  let core: Core | undefined;
  for (const specifier of specifiers) {
    if (specifier.kind === 'attributes') {
      const placed = core || basic.length > 0 ? onType(specifier.attributes) : specifier.attributes;
      // GCC applies the later groups first.
      placed.toReversed().forEach((attribute) => attributes.push(attribute));
    } else if (specifier.kind === 'word') (wordOf(specifier.at) === 'basic' ? basic : others).push(specifier.at);
    else if ((specifier.kind === 'record' && specifier.body) || (specifier.kind === 'enum' && specifier.enumerators)) {
      // Unlike an attribute, a __declspec before the keyword belongs to the type being defined.
      const own = attributes.filter(({ syntax }) => syntax === 'declspec');
      attributes = attributes.filter(({ syntax }) => syntax !== 'declspec');
      core = { ...specifier, attributes: [...own, ...specifier.attributes] };
    } else core = specifier;
  }
  const at = core?.at ?? basic[0];
  const words = others.map((token) => token.text);
  const named = core;
  const [inner, doubts] = scope.withOwnDoubts(() =>
    orBroken(() => (named ? coreType(named, scope) : basicType(basic, scope.abi))),
  );
  const type = orBroken(() => {
    if (named && basic.length > 0) {
      const help = `if ${at.text} is a macro, add the folder of its header with -I, or define it with -D`;
      throw errorAt(at, 'header-syntax', `${at.text} cannot be combined with ${basic[0].text}`, help);
    }
    const whole = others.some((token) => wordOf(token) === '_Complex') ? arrayType(inner, 2, scope.abi, at) : inner;
    return withDoubts(words.includes('_Atomic') ? atomicOf(whole, scope.abi, at) : whole, doubts);
  });
  const isDefinition = (core?.kind === 'record' && core.body) || (core?.kind === 'enum' && core.enumerators);
  const shown = words.filter((word) => /^(?:const|volatile|_Atomic|_Complex)$/.test(word));
  return {
    at,
    type,
    spelling: [...shown, core ? spellCore(core, scope) : basic.map((token) => token.text).join(' ')].join(' '),
    words,
    attributes: attributes.reverse(),
    defined: isDefinition && inner.kind === 'tagged' ? inner.tag : undefined,
  };
}

function spellCore(core: Core, scope: Scope): string {
  if (core.kind === 'name') return scope.spellingOf(core.at);
  if (core.kind === 'operator') return `${core.at.text}(${spell(core.operand)})`;
  return core.name ? `${core.at.text} ${core.name.text}` : core.at.text;
}

function coreType(core: Core, scope: Scope): CType {
  if (core.kind === 'name') return scope.typeNamed(core.at);
  if (core.kind === 'record' || core.kind === 'enum') return { kind: 'tagged', tag: scope.tagOf(core) };
  const { at, operand } = core;
  if (at.text === '_BitInt') throw errorAt(at, 'unsupported', 'cannot lay out _BitInt', 'use a bit-field');
  if (at.text === '_Atomic' && operand.length > 0) return atomicOf(scope.typeOf(operand), scope.abi, at);
  if (startsType(operand[0], scope)) return scope.typeOf(operand);
  const { type, declared } = evaluateTokens(operand, at, scope);
  return declared ?? type;
}

function basicType(tokens: readonly Token[], abi: Abi): CType {
  const words = tokens.map((token) => token.text.replace(/^__signed.*/, 'signed'));
  const signs = words.filter((word) => word.endsWith('signed'));
  const signed = signs[0] !== 'unsigned';
  const others = words.filter((word) => !word.endsWith('signed')).sort();
  const name = others.join(' ');
  const length = others[0] === 'int' ? others.slice(1).join(' ') : name;
  if (new Set(signs).size <= 1) {
    if (Object.hasOwn(INTEGERS, length)) return intOf(abi, INTEGERS[length as keyof typeof INTEGERS], signed);
    if (name === 'char')
      return signs.length > 0 ? intOf(abi, 'signed char', signed) : intOf(abi, 'char', abi.charSigned);
    if (name === '__int128' && hasExtraType(abi, name)) return intOf(abi, 'int128', signed);
  }
  if (signs.length === 0) {
    if (name === 'float' || name === 'double') return floatOf(abi, name);
    if (name === 'double long') return floatOf(abi, 'long double');
    if (name === '_Bool') return intOf(abi, 'bool', false);
    if (name === 'void') return { kind: 'void' };
  }
  throw errorAt(
    tokens[0],
    'unsupported',
    `${abi.name} has no type ${words.join(' ')}`,
    'correct it, or check --target',
  );
}
