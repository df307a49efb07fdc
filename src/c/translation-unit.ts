/** One reading of a file with all that it includes, and the questions that can then be asked of it. */
import type { EnumValue, Type } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';
import { declare, declareNow } from './declare/declarations.js';
import { readTypeName } from './declare/declarators.js';
import { Pragmas } from './declare/pragmas.js';
import { Scope } from './declare/scope.js';
import { evaluateInteger } from './evaluate/evaluate.js';
import { outermostNames } from './outermost.js';
import { isTagKeyword, wordOf } from './parse/keywords.js';
import { splitDeclarations } from './parse/split.js';
import { Preprocessor, type PreprocessorInput } from './preprocess/preprocessor.js';
import { Resolver } from './resolve.js';
import { Source } from './source.js';
import { attempt, type Token, tokenize } from './tokens.js';
import { type CType, reachedTag, type Tag } from './types.js';

export class TranslationUnit {
  private readonly preprocessor: Preprocessor;
  private readonly scope: Scope;
  private readonly resolver: Resolver;

  constructor(input: PreprocessorInput) {
    const { abi, warn } = input;
    const preprocessor = (this.preprocessor = new Preprocessor(input));
    const { gaps, guesses, budget } = preprocessor;
    const pragmas = new Pragmas(abi, preprocessor);
    const declarer = { typeOf: readTypeName, declareVariables: declareNow };
    const scope = (this.scope = new Scope(abi, pragmas, gaps, budget, declarer));
    this.resolver = new Resolver(abi, warn);
    const failure = attempt(() =>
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
    gaps.reportMissing();
    if (failure) throw gaps.explain(failure);
    if (!preprocessor.wantedSource) {
      throw new StructdumpError('usage', `${input.main.source.name} does not include ${input.header?.source.name}`, {
        help: 'check whether an #if around its #include needs a -D',
      });
    }
  }

  find(name: string): Type | undefined {
    return this.explained(() => {
      const type = this.typeNamed(name);
      return type && this.resolver.resolve(type, tokensOfName(name)[0]);
    });
  }

  constant(name: string): bigint | undefined {
    const tokens = tokensOfName(name);
    if (tokens.length !== 1 || tokens[0].kind !== 'name') return undefined;
    const result = attempt(() => evaluateInteger(this.preprocessor.expand(tokens), tokens[0], this.scope));
    return result instanceof StructdumpError ? undefined : result.known;
  }

  constants(prefix: string): EnumValue[] {
    const orders = new Map(this.scope.valueOrders());
    for (const [name, { order }] of this.preprocessor.macros) {
      if (order !== undefined && !orders.has(name)) orders.set(name, order);
    }
    return [...orders]
      .filter(([name]) => name.startsWith(prefix))
      .sort((a, b) => a[1] - b[1])
      .flatMap(([name]) => {
        const value = this.constant(name);
        return value === undefined ? [] : [{ name, value }];
      });
  }

  names(): string[] {
    return [...new Set([...this.scope.typedefs.keys(), ...this.scope.tags.keys()])];
  }

  undefinedMacros(): string[] {
    return [...this.resolver.undefinedMacros];
  }

  impliedIncludes(): string[] {
    return [...this.scope.impliedIncludes];
  }

  outermost(): string[] {
    return outermostNames(this.scope, this.preprocessor.wantedSource);
  }

  /** Whether everything was understood, and no struct of the user's leads to one of the C library's. */
  isSelfContained(): boolean {
    const { metUnknown, records } = this.scope;
    const isSound = (tag: Tag): boolean => isOwn(tag) && [...tag.uses].every(isOwn);
    return !metUnknown && records.every((tag) => tag.at.source.isBuiltIn || isSound(tag));
  }

  isOwnType(name: string): boolean {
    const type = attempt(() => this.typeNamed(name));
    if (!type || type instanceof StructdumpError) return false;
    const tag = reachedTag(type);
    return !tag || isOwn(tag);
  }

  private typeNamed(name: string): CType | undefined {
    const tokens = tokensOfName(name);
    return lookUp(tokens, this.scope) ?? lookUp(this.preprocessor.expand(tokens), this.scope);
  }

  private explained<T>(action: () => T): T {
    const result = attempt(action);
    if (result instanceof StructdumpError) throw this.preprocessor.gaps.explain(result);
    return result;
  }
}

function isOwn({ at, body, doubts }: Tag): boolean {
  return !at.source.isBuiltIn && body !== undefined && body.kind !== 'broken' && doubts.every((doubt) => doubt.isQuiet);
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
