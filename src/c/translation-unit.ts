/** One reading of a file with all that it includes, and the questions that can then be asked of it. */
import type { EnumValue, Type } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';
import { CDeclarations, type Declarations } from './c-declarations.js';
import { CxxDeclarations } from './cxx/cxx-declarations.js';
import { Pragmas } from './declare/pragmas.js';
import { outermostNames } from './outermost.js';
import { Preprocessor, type PreprocessorInput } from './preprocess/preprocessor.js';
import { Resolver } from './resolve.js';
import { Source } from './source.js';
import { attempt, type Token, tokenize } from './tokens.js';
import { type CType, reachedTag, type Tag } from './types.js';

export class TranslationUnit {
  private readonly preprocessor: Preprocessor;
  private readonly declarations: Declarations;
  private readonly resolver: Resolver;

  constructor(input: PreprocessorInput) {
    const { abi, warn } = input;
    const preprocessor = (this.preprocessor = new Preprocessor(input));
    const { gaps } = preprocessor;
    this.declarations = new (abi.isCxx ? CxxDeclarations : CDeclarations)(preprocessor, new Pragmas(abi, preprocessor));
    this.resolver = new Resolver(abi, warn);
    const failure = attempt(() => this.declarations.read());
    // As in `#ifndef __cplusplus`, `#error "this is C++"`.
    if (failure?.code === 'header-error' && gaps.testsCplusplus && /c\+\+/i.test(failure.message)) gaps.noteCplusplus();
    gaps.mayBeCxx = false;
    gaps.reportMissing();
    if (failure) throw gaps.explain(failure);
    if (!preprocessor.files.wantedSource) {
      throw new StructdumpError('usage', `${input.main.source.name} does not include ${input.header?.source.name}`, {
        help: 'check whether an #if around its #include needs a -D',
      });
    }
  }

  find(name: string): Type | undefined {
    return this.explained(() => {
      const type = attempt(() => this.typeNamed(name));
      if (type instanceof StructdumpError) {
        // A hint on `Config` means the one that the file holds, though two namespaces have one.
        const inUse = type.code === 'ambiguous-type' && this.resolver.onlyResolved(name);
        if (inUse) return inUse;
        throw type;
      }
      return type && this.resolver.resolve(type, tokensOfName(name)[0]);
    });
  }

  constant(name: string): bigint | undefined {
    const tokens = tokensOfName(name);
    if (
      tokens[0]?.kind !== 'name' ||
      !tokens.every(({ kind, text }, index) => (index % 2 ? text === '::' : kind === 'name'))
    )
      return undefined;
    const result = attempt(() => this.declarations.constant(this.preprocessor.expand(tokens), tokens[0]));
    return result instanceof StructdumpError ? undefined : result.known;
  }

  constants(prefix: string): EnumValue[] {
    const orders = new Map(this.declarations.scope.valueOrders());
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
    return this.declarations.names();
  }

  undefinedMacros(): string[] {
    return [...this.resolver.undefinedMacros];
  }

  impliedIncludes(): string[] {
    return [...this.declarations.scope.impliedIncludes];
  }

  outermost(): string[] {
    return outermostNames(this.declarations, this.preprocessor.files.wantedSource);
  }

  /** Whether everything was understood, and no struct of the user's leads to one of the C library's. */
  isSelfContained(): boolean {
    const { metUnknown, records } = this.declarations.scope;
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
    return this.declarations.typeNamed(tokens) ?? this.declarations.typeNamed(this.preprocessor.expand(tokens));
  }

  private explained<T>(action: () => T): T {
    const result = attempt(action);
    if (!(result instanceof StructdumpError)) return result;
    const { abi, gaps } = this.preprocessor;
    const error = gaps.explain(result);
    const isBeyondUs = error.code === 'unsupported' || error.code === 'header-syntax';
    if (!abi.isCxx || !isBeyondUs) throw error;
    const help = `${error.help}; or let your compiler lay it out, with --cc`;
    throw new StructdumpError(error.code, error.message, { place: error.place, help });
  }
}

function isOwn({ at, body, doubts }: Tag): boolean {
  return !at.source.isBuiltIn && body !== undefined && body.kind !== 'broken' && doubts.every((doubt) => doubt.isQuiet);
}

function tokensOfName(name: string): Token[] {
  return /["'/\\]/.test(name) ? [] : tokenize(name, new Source('--type', name), 0);
}
