/** Reads C++, and finds what the user names in it. */
import { asIdentifier } from '../../schema/type-copier.js';
import { limitError, LIMITS } from '../../support/limits.js';
import type { Declarations } from '../c-declarations.js';
import { readTypeName } from '../declare/declarators.js';
import type { Pragmas } from '../declare/pragmas.js';
import type { Declarer } from '../declare/scope.js';
import { suspectPragmas } from '../declare/suspects.js';
import { evaluateInteger, type Integer } from '../evaluate/evaluate.js';
import { isTagKeyword, wordOf } from '../parse/keywords.js';
import type { Run } from '../parse/syntax.js';
import type { Preprocessor } from '../preprocess/preprocessor.js';
import { Source } from '../source.js';
import { placeOf, type Token, tokenize } from '../tokens.js';
import { type CType, type Tag, withDoubts } from '../types.js';
import { CxxScope } from './cxx-scope.js';
import { classTag } from './declare/classes.js';
import { declareItem } from './declare/declarations.js';
import { cxxEnumTag } from './declare/enums.js';
import { preludeFor } from './library.js';
import { Reader } from './read/reader.js';
import { Space } from './spaces.js';
import { BUILT_IN_TEMPLATES } from './templates/built-in.js';

export class CxxDeclarations implements Declarations {
  readonly scope: CxxScope;

  constructor(
    private readonly preprocessor: Preprocessor,
    private readonly pragmas: Pragmas,
  ) {
    const declarer: Declarer = {
      typeOf: readTypeName,
      tagOf: (specifier) =>
        specifier.kind === 'enum' ? cxxEnumTag(specifier, this.scope) : classTag(specifier, this.scope),
    };
    this.scope = new CxxScope(preprocessor.abi, pragmas, preprocessor.gaps, preprocessor.budget, declarer);
  }

  read(): void {
    const { scope } = this;
    scope.defineValue('nullptr', { type: { kind: 'pointer', target: { kind: 'void' } }, known: 0n });
    const std = this.namespaceNamed('std', scope.global);
    for (const [name, template] of Object.entries(BUILT_IN_TEMPLATES))
      scope.define(name, { kind: 'template', template }, std);
    const source = new Source('<C++ library>', preludeFor(scope.abi));
    const prelude = tokenize(source.text, source, 0).values();
    this.readFrom(() => prelude.next().value);
    this.readFrom(() => this.pragmas.next());
  }

  private readFrom(input: () => Token | undefined): void {
    const { scope } = this;
    const { guesses } = this.preprocessor;
    const reader = new Reader(input, guesses);
    const open = [scope.global];
    for (let event; (event = reader.nextEvent());) {
      const space = open[open.length - 1];
      const doubts = guesses.take();
      if (event.kind === 'open') open.push(this.openNamespace(event.head, space));
      else if (event.kind === 'close') open.splice(Math.max(1, open.length - 1));
      else if (event.item.tokens.length > 0) {
        const { item } = event;
        scope.inside(space, item.tokens[0], () => {
          suspectPragmas(item.tokens, scope);
          scope.within(doubts, () => declareItem(item, scope));
        });
        if (scope.failure) throw scope.failure;
      }
    }
  }

  private openNamespace(head: Run, outer: Space): Space {
    if (head.length === 0) return outer;
    // Any other word here is an attribute.
    const names = head.filter(
      (token, index) => wordOf(token) === 'name' && /^(?:namespace|::|\])$/.test(head[index - 1]?.text ?? ''),
    );
    let space = outer;
    for (const name of names.length > 0 ? names : [undefined]) {
      const inner = this.namespaceNamed(name?.text ?? '', space, head[0].text === 'inline');
      if (inner.depth > LIMITS.nesting.most) throw limitError('nesting', placeOf(head[0]));
      space = inner;
    }
    return space;
  }

  private namespaceNamed(name: string, outer: Space, isInline = false): Space {
    const known = outer.entries.get(name)?.entity;
    if (known?.kind === 'namespace') return known.space;
    const isOpen = isInline || name === '';
    const space = new Space('namespace', isOpen ? outer.prefix : `${outer.prefix}${name}::`, outer);
    this.scope.define(name, { kind: 'namespace', space }, outer);
    if (isOpen) outer.usings.add(space);
    return space;
  }

  typeNamed(tokens: Run): CType | undefined {
    const { scope } = this;
    if (tokens.length === 0) return undefined;
    return scope.inside(scope.outside, tokens[0], () => {
      const words = scope.fold(tokens);
      if (words.length > 0 && words.every((token) => wordOf(token) === 'basic')) return scope.typeOf(words);
      const isElaborated = words.length === 2 && isTagKeyword(words[0]);
      const name = words.length === 1 || isElaborated ? words[words.length - 1] : undefined;
      if (!name || wordOf(name) !== 'name') return undefined;
      const [entity, doubts] = scope.withOwnDoubts(() => scope.entityNamed(name, isElaborated ? 'tag' : 'type'));
      if (entity?.kind === 'template') return scope.typeNamed(name);
      return entity?.kind === 'type' ? withDoubts(entity.type, doubts) : this.typeInDump(name.text);
    });
  }

  /** A dump calls `net::Box<int>` `net__Box_int_`. */
  private typeInDump(name: string): CType | undefined {
    const [tag, rival] = this.scope.records.filter((one) =>
      [one.qualifiedName, one.name].some((own) => own && asIdentifier(own) === name),
    );
    if (tag && !rival) return { kind: 'tagged', tag };
    const qualified = name.includes('__') && this.names().find((one) => one !== name && asIdentifier(one) === name);
    return qualified ? this.typeNamed(tokenize(qualified, new Source('--type', qualified), 0)) : undefined;
  }

  constant(tokens: Run, at: Token): Integer {
    const { scope } = this;
    return scope.inside(scope.outside, at, () => evaluateInteger(scope.fold(tokens), at, scope));
  }

  names(): string[] {
    return [...this.scope.listing].flatMap(([name, listed]) =>
      listed
        .filter(
          ({ space }) => space.own(name, 'type')?.kind === 'type' && space.prefix !== 'std::' && name !== 'char8_t',
        )
        .map(({ qualifiedName }) => qualifiedName),
    );
  }

  /** A class with no data is there for its functions or its constants, and is no candidate for what a file holds. */
  nameOf(tag: Tag): string | undefined {
    const holdsNothing = tag.body?.kind === 'record' && tag.body.members.length === 0;
    return holdsNothing || this.scope.spaces.get(tag)?.isTemplated ? undefined : tag.qualifiedName;
  }
}
