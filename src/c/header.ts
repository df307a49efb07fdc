/** Reads a C header or source file, and gives its types as one target's compiler lays them out. */
import type { Type, TypeSource } from '../schema/types.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { type AbiOptions, chooseAbi } from './abi.js';
import { declare, declareNow } from './declare/declarations.js';
import { readTypeName } from './declare/declarators.js';
import { Pragmas } from './declare/pragmas.js';
import { Scope } from './declare/scope.js';
import { evaluateInteger } from './evaluate/evaluate.js';
import { outermostNames } from './outermost.js';
import { isTagKeyword, wordOf } from './parse/keywords.js';
import { splitDeclarations } from './parse/split.js';
import { Includes } from './preprocess/includes.js';
import { predefinedMacros } from './preprocess/predefined.js';
import { Preprocessor } from './preprocess/preprocessor.js';
import { Resolver } from './resolve.js';
import { Source } from './source.js';
import { attempt, type Token, tokenize } from './tokens.js';
import type { CType } from './types.js';

export interface HeaderOptions extends AbiOptions {
  readonly file: string;
  /** Used instead of reading `file`. */
  readonly text?: string;
  readonly includeDirs?: readonly string[];
  /** As `-D` takes them: `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`. */
  readonly defines?: readonly string[];
  readonly warn?: Warn;
}

export function readHeader(options: HeaderOptions): TypeSource {
  const { file, text, includeDirs = [], defines = [], warn = () => {} } = options;
  const abi = chooseAbi(options);
  const includes = new Includes(abi, includeDirs);
  const main = includes.main(file, text);
  const preprocessor = new Preprocessor(abi, predefinedMacros(abi, defines), includes, main, warn);
  const { gaps, guesses } = preprocessor;
  const pragmas = new Pragmas(abi, preprocessor);
  const scope = new Scope(abi, pragmas, gaps, { typeOf: readTypeName, declareVariables: declareNow });
  const resolver = new Resolver(abi, warn);

  function explained<T>(action: () => T): T {
    const result = attempt(action);
    if (result instanceof StructdumpError) throw gaps.explain(result);
    return result;
  }

  explained(() =>
    splitDeclarations(
      (inDeclaration) => {
        guesses.inDeclaration = inDeclaration;
        return pragmas.next();
      },
      (tokens) => {
        scope.within(guesses.take(), () => declare(tokens, scope));
        if (scope.failure) throw scope.failure;
      },
    ),
  );

  return {
    target: { name: abi.name, endian: abi.endian, pointerSize: abi.pointerSize },
    find(name: string): Type | undefined {
      const tokens = tokensOfName(name);
      const type = lookUp(tokens, scope) ?? explained(() => lookUp(preprocessor.expand(tokens), scope));
      return type && explained(() => resolver.resolve(type, tokens[0]));
    },
    constant(name: string): bigint | undefined {
      const tokens = tokensOfName(name);
      if (tokens.length !== 1 || tokens[0].kind !== 'name') return undefined;
      const result = attempt(() => evaluateInteger(preprocessor.expand(tokens), tokens[0], scope));
      return result instanceof StructdumpError ? undefined : result.known;
    },
    names: () => [...new Set([...scope.typedefs.keys(), ...scope.tags.keys()])],
    outermost: () => outermostNames(scope, main.source),
  };
}

function tokensOfName(name: string): Token[] {
  return /["'/\\]/.test(name) ? [] : tokenize(name, new Source('--type', name), 0);
}

function lookUp(tokens: readonly Token[], scope: Scope): CType | undefined {
  const [first, second] = tokens;
  if (tokens.length === 1 && scope.isTypeName(first.text)) return scope.typeNamed(first);
  if (tokens.length > 0 && tokens.every((token) => wordOf(token) === 'basic')) return scope.typeOf(tokens);
  const isQualified = tokens.length === 2 && isTagKeyword(first);
  const tag = tokens.length === 1 || isQualified ? scope.tags.get((second ?? first).text) : undefined;
  return tag && (!isQualified || tag.keyword === first.text) ? { kind: 'tagged', tag } : undefined;
}
