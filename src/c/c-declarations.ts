/** Reads C, and finds what the user names in it. */
import { declare, declareNow } from './declare/declarations.js';
import { readTypeName } from './declare/declarators.js';
import { enumTag } from './declare/enums.js';
import type { Pragmas } from './declare/pragmas.js';
import { recordTag } from './declare/records.js';
import { type Declarer, Scope } from './declare/scope.js';
import { evaluateInteger, type Integer } from './evaluate/evaluate.js';
import { isTagKeyword, wordOf } from './parse/keywords.js';
import { splitDeclarations } from './parse/split.js';
import type { Run } from './parse/syntax.js';
import type { Preprocessor } from './preprocess/preprocessor.js';
import type { Token } from './tokens.js';
import type { CType, Tag } from './types.js';

/** All that differs between reading C and reading C++. */
export interface Declarations {
  readonly scope: Scope;
  /** Reads the whole input. */
  read(): void;
  typeNamed(tokens: Run): CType | undefined;
  constant(tokens: Run, at: Token): Integer;
  names(): string[];
  /** The name by which `typeNamed` finds this struct or union, if it has one. */
  nameOf(tag: Tag): string | undefined;
}

const DECLARER: Declarer = {
  typeOf: readTypeName,
  tagOf: (specifier, scope) => (specifier.kind === 'enum' ? enumTag(specifier, scope) : recordTag(specifier, scope)),
  declareVariables: declareNow,
};

export class CDeclarations implements Declarations {
  readonly scope: Scope;

  constructor(
    private readonly preprocessor: Preprocessor,
    private readonly pragmas: Pragmas,
  ) {
    this.scope = new Scope(preprocessor.abi, pragmas, preprocessor.gaps, preprocessor.budget, DECLARER);
  }

  read(): void {
    const { scope, pragmas } = this;
    const { guesses } = this.preprocessor;
    splitDeclarations(
      (inDeclaration) => {
        guesses.inDeclaration = inDeclaration;
        return pragmas.next();
      },
      (tokens) => {
        scope.within(guesses.take(), () => declare(tokens, scope));
        if (scope.failure) throw scope.failure;
      },
    );
  }

  typeNamed(tokens: Run): CType | undefined {
    const { scope } = this;
    const [first, second] = tokens;
    if (tokens.length === 1 && scope.isTypeName(first)) return scope.typeNamed(first);
    if (tokens.length > 0 && tokens.every((token) => wordOf(token) === 'basic')) return scope.typeOf(tokens);
    const isQualified = tokens.length === 2 && isTagKeyword(first);
    const tag = tokens.length === 1 || isQualified ? scope.tags.get((second ?? first).text) : undefined;
    return tag && (!isQualified || tag.keyword === first.text) ? { kind: 'tagged', tag } : undefined;
  }

  constant(tokens: Run, at: Token): Integer {
    return evaluateInteger(tokens, at, this.scope);
  }

  names(): string[] {
    return [...new Set([...this.scope.typedefs.keys(), ...this.scope.tags.keys()])];
  }

  nameOf(tag: Tag): string | undefined {
    if (tag.name === undefined) return tag.typedefName;
    const rival = this.scope.typedefs.get(tag.name);
    return !rival || (rival.kind === 'tagged' && rival.tag === tag) ? tag.name : `${tag.keyword} ${tag.name}`;
  }
}
