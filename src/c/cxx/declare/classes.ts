/** Classes: their bases and members, up to where the ABI's rules take over. */
import { StructdumpError } from '../../../support/errors.js';
import { defineTag } from '../../declare/definitions.js';
import { type DeclaredMember, namedMembers, readMembers } from '../../declare/members.js';
import { layOutRecord, recordTag } from '../../declare/records.js';
import { measureOf } from '../../measure.js';
import { parseAs } from '../../parse/parser.js';
import { splitAtCommas } from '../../parse/runs.js';
import type { RecordSpecifier, RecordSyntax, Run } from '../../parse/syntax.js';
import { attempt, errorAt, spell, type Token, tokenAt } from '../../tokens.js';
import type { PlacedMember, Tag } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import { type BaseClass, type ClassBody, classBodyOf, type DataMember } from '../layout/class-body.js';
import { placeClass } from '../layout/place-class.js';
import { noteSpecialMember, type SpecialMembers } from '../layout/special-members.js';
import { CLASS_SYNTAX, type ClassSyntax, isAccess, type Item } from '../read/items.js';
import { lowerDeclaration } from '../read/lower.js';
import { lastPart } from '../read/paths.js';
import { findFrom } from '../spaces.js';
import { declareItem, hasWord, recover } from './declarations.js';
import { checkLeadingMacro, checkMethod } from './disguised-macros.js';
import { signatureOf } from './functions.js';
import { initialOf } from './initializers.js';

const NOT_DATA = ['static', 'typedef', 'using', 'friend', 'static_assert', '_Static_assert', 'template'];

export function classTag(specifier: RecordSpecifier, scope: CxxScope): Tag {
  const { at, name, body } = specifier;
  const syntax = body && CLASS_SYNTAX.get(body.open);
  if (!body || !syntax) return recordTag(specifier, scope);
  if (name) scope.declareTag(at.text as Tag['keyword'], name);
  return defineTag(at, name, scope, (tag) => {
    const space = scope.spaceOf(tag);
    const className = name ? lastPart(name).name.text : undefined;
    // A class knows its own name, and so do those derived from it.
    if (className) space.tags.set(className, { entity: { kind: 'type', type: { kind: 'tagged', tag } }, order: 0 });
    return scope.inside(space, at, () => new ClassReader(tag, className, scope).read(specifier, body, syntax));
  });
}

function virtualError(at: Token, what: string): StructdumpError {
  const message = `cannot lay out a class with a virtual ${what}: it holds a pointer that only its compiler can place`;
  return errorAt(at, 'unsupported', message, 'store a plain struct of its data');
}

class ClassReader {
  private readonly bases: BaseClass[] = [];
  private readonly members: DataMember[] = [];
  private readonly special: SpecialMembers = new Map();

  constructor(
    private readonly tag: Tag,
    private readonly className: string | undefined,
    private readonly scope: CxxScope,
  ) {}

  read(specifier: RecordSpecifier, syntax: RecordSyntax, { bases, items }: ClassSyntax): ClassBody {
    const { scope, tag, members, special } = this;
    // All is read even after a failure, since other types may use the names that the class declares.
    const results = [
      ...splitAtCommas(scope.fold(bases)).map((base) => attempt(() => this.addBase(base, specifier.at))),
      ...items.map((item) => attempt(() => this.addItem(item))),
    ];
    for (const result of results) if (result instanceof StructdumpError) throw result;
    const parts = { tag, bases: this.bases, members, special };
    const { body, placement } = layOutRecord(specifier, syntax, members, tag, scope, (shape) =>
      placeClass(parts, shape, scope),
    );
    const all = withInherited(body.members, placement.facts.bases);
    scope.budget.spend(2 * all.length, specifier.at);
    return { ...body, members: all, named: namedMembers(all), facts: placement.facts };
  }

  private addBase(tokens: Run, key: Token): void {
    const { scope } = this;
    const virtual = tokens.find(({ text }) => text === 'virtual');
    const words = tokens.filter((token) => !isAccess(token.text) && token !== virtual);
    const [at] = words;
    if (!at) throw errorAt(key, 'header-syntax', 'a base class is missing here', 'add it');
    const type = scope.typeOf(words);
    // Even a base that cannot be laid out lends its names.
    const space = type.kind === 'tagged' && type.tag.body ? scope.spaces.get(type.tag) : undefined;
    if (space) scope.current.bases.push({ space, isDependent: dependsOnParameter(words, scope) });
    measureOf(type, scope.abi, at);
    const body = classBodyOf(type);
    if (type.kind !== 'tagged' || !body || this.tag.keyword === 'union') {
      throw errorAt(at, 'unsupported', `cannot lay out ${at.text} as a base class`, 'make it a member');
    }
    if (virtual) throw virtualError(virtual, 'base');
    scope.relyOn(type);
    this.tag.uses.add(type.tag);
    this.bases.push({ at, tag: type.tag, body });
  }

  private addItem(item: Item): void {
    const { scope, className } = this;
    const [first] = item.tokens;
    if (item.parameters !== undefined) {
      const signature = signatureOf(item, scope);
      // `Result (CALL *callback)(int)` is data.
      const isData =
        signature.returns.length === 0 &&
        signature.name.text !== className &&
        signature.symbol === '' &&
        scope.isTypeName(signature.name);
      if (isData) return this.addData(item);
      declareItem(item, scope);
      const virtual = item.tokens.find(({ text }) => text === 'virtual');
      if (virtual) throw virtualError(virtual, 'function');
      checkMethod(signature, className, scope);
      if (!hasWord(item, 'friend')) noteSpecialMember(this.special, item, signature, this.tag, className, scope);
    } else if (hasWord(item, 'virtual')) throw virtualError(first, 'function');
    else if (
      !first ||
      item.templateHeads.length > 0 ||
      NOT_DATA.some((word) => hasWord(item, word)) ||
      isForward(item)
    ) {
      declareItem(item, scope);
      checkLeadingMacro(item.tokens, scope);
    } else this.addData(item);
  }

  private addData({ tokens: written, access }: Item): void {
    const { scope } = this;
    const lowered = attempt(() => {
      const { tokens, initializers } = lowerDeclaration(scope.fold(written), written[0]);
      return { parsed: parseAs('Member', tokens, scope), initializers };
    });
    if (lowered instanceof StructdumpError) {
      recover(written, lowered, scope);
      throw lowered;
    }
    const { parsed, initializers } = lowered;
    if (parsed.kind === 'assertion') return;
    const space = scope.current;
    for (const member of readMembers(parsed, this.tag, scope)) {
      const { name, type, at } = member;
      const initializer = initializers[parsed.declarators.findIndex((declarator) => declarator.name === at)];
      const initial: DeclaredMember['initial'] =
        initializer && (() => scope.inside(space, at, () => initialOf(initializer, type, scope)));
      this.members.push({ ...member, access, initial });
      if (name !== undefined) scope.defineValue(name, { type, known: undefined });
    }
  }
}

function dependsOnParameter(tokens: Run, scope: CxxScope): boolean {
  return spell(tokens)
    .split(/\W+/)
    .some((word) => {
      const search = { name: tokenAt(tokens[0], 'name', word), wanted: 'anything', budget: scope.budget } as const;
      return findFrom(scope.current, search)?.space.isTemplated;
    });
}

function isForward({ tokens }: Item): boolean {
  return tokens.length === 2 && /^(?:class|struct|union)$/.test(tokens[0].text);
}

/** The members of the bases come first. One whose name is used again is called as C++ calls it: `Base::name`. */
function withInherited(own: readonly PlacedMember[], bases: ClassBody['facts']['bases']): PlacedMember[] {
  const counts = new Map<string, number>();
  for (const names of [namedMembers(own), ...bases.map(({ body }) => body.named)]) {
    for (const name of names.keys()) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const inherited = bases.flatMap(({ tag, body, offset }) =>
    body.members.map((member) => {
      const isHidden = member.name !== undefined && counts.get(member.name) !== 1;
      const name = isHidden ? `${tag.name ?? tag.typedefName}::${member.name}` : member.name;
      return { ...member, name, offset: offset + member.offset };
    }),
  );
  return [...inherited, ...own];
}
