/** Makes a schema from a source of types, a type sequence and hints. */
import { StructdumpError, withPlace } from '../support/errors.js';
import { listSome, suggest } from '../support/suggest.js';
import { applyHints } from './apply-hints.js';
import { type Expression, mapMembers } from './expression.js';
import { type Hint, HintTargets, type PlacedWord } from './hint-targets.js';
import { findMember, namedMembers } from './members.js';
import type { Schema, SequenceItem } from './schema.js';
import { isReservedTypeName } from './spelling.js';
import { parseText, type SequenceNode } from './syntax.js';
import { asIdentifier, type Mutable, TypeCopier } from './type-copier.js';
import { type EnumType, isRecord, type Member, type RecordType, type Type, type TypeSource } from './types.js';

export interface SchemaRequest {
  /** Optional where the source has one outermost struct. */
  readonly sequence?: readonly SequenceNode[];
  /** A variable to read, in place of a sequence. */
  readonly variable?: { readonly name: string; readonly type: Type };
  readonly hints?: readonly Hint[];
}

export function parseSequence(text: string): readonly SequenceNode[] {
  try {
    return parseText('Sequence', text, 'usage');
  } catch (error) {
    throw withPlace(error, { file: '--type' });
  }
}

export function resolveSchema(source: TypeSource, request: SchemaRequest): Schema {
  return new Resolver(source).resolve(request);
}

function onlyOutermost(source: TypeSource): SequenceNode[] {
  const names = source.outermost();
  if (names.length === 1) return [{ name: names[0], count: null }];
  if (names.length > 1) {
    throw new StructdumpError('ambiguous-type', `the schema has several outermost structs: ${listSome(names)}`, {
      help: `choose one, as in --type ${names[0]}`,
    });
  }
  if (source.names().length === 0) {
    throw new StructdumpError('unknown-type', 'the schema declares no type', {
      help: 'check that it is the right file, and whether an #if needs a -D option',
    });
  }
  throw new StructdumpError('unknown-type', 'the schema file itself has no outermost struct', {
    help: 'name one with --type',
  });
}

function withoutKeyword(name: string): string {
  return asIdentifier(name.replace(/^(struct|union|enum)\s+/, ''));
}

/** Gives a variable or a type that is not a struct a section of its own. */
function wrap(name: string, memberName: string, type: Type): RecordType {
  return { kind: 'struct', name, size: type.size, members: [{ name: memberName, type, offset: 0 }] };
}

class Resolver {
  private readonly copier = new TypeCopier();
  private readonly targets = new HintTargets();
  private readonly roots = new Map<string, RecordType>();
  private readonly reached = new Set<RecordType | EnumType>();
  private readonly takenNames = new Set<string>();
  private readonly hinted = new Set<Member>();

  constructor(private readonly source: TypeSource) {}

  resolve({ sequence: nodes, variable, hints = [] }: SchemaRequest): Schema {
    const sequence =
      variable === undefined
        ? this.resolveSequence(nodes ?? onlyOutermost(this.source))
        : [this.resolveVariable(variable.name, variable.type)];
    // A hint on a type comes before a hint on one use of it, which starts from a copy.
    const holders = hints.toSorted((a, b) => a.path.length - b.path.length).flatMap((hint) => this.attach(hint) ?? []);
    for (const { type } of sequence) this.reach(type, type.name, true);
    this.walkReached();
    // Hints on types that this file does not use are still checked.
    for (const holder of holders) this.visitMembers(holder, holder, false);
    const reached = [...this.reached];
    const enums = reached.filter((type) => type.kind === 'enum');
    return { target: this.source.target, sequence, records: reached.filter(isRecord), enums };
  }

  private findType(name: string): Type | undefined {
    const type = this.source.find(name);
    return type && this.copier.copy(type);
  }

  private resolveVariable(name: string, declared: Type): SequenceItem {
    const type = this.copier.copy(declared);
    const root: Mutable<RecordType> = isRecord(type) ? type : wrap(asIdentifier(name), asIdentifier(name), type);
    root.name ||= asIdentifier(name);
    this.roots.set(root.name, root);
    return { type: root, count: 'bare' };
  }

  private resolveRoot(spelled: string): RecordType {
    const type = this.findType(spelled);
    if (type === undefined) {
      throw new StructdumpError('unknown-type', `the schema has no type ${spelled}`, {
        help: suggest(spelled, this.source.names()),
      });
    }
    const name = withoutKeyword(spelled);
    const root: Mutable<RecordType> = isRecord(type) ? type : (this.roots.get(name) ?? wrap(name, 'value', type));
    // Sections carry the name that the user chose, be it the tag or a typedef.
    if (![...this.roots.values()].includes(root)) root.name = name;
    this.roots.set(name, root);
    return root;
  }

  private resolveSequence(nodes: readonly SequenceNode[]): SequenceItem[] {
    return nodes.map(({ name, count }, index) => {
      const earlier = new Map(this.roots);
      const type = this.resolveRoot(name);
      if (count === null) return { type, count: nodes.length === 1 ? 'bare' : { kind: 'number', value: 1n } };
      if (count !== 'all') return { type, count: mapMembers(count, (path) => this.resolveCount(path, earlier)) };
      if (index === nodes.length - 1) return { type, count };
      throw new StructdumpError('usage', `${name}[] runs to the end of the file, so nothing can follow it`, {
        help: `give it a count, as in ${name}[4] or ${name}[header.count]`,
      });
    });
  }

  private resolveCount(path: readonly string[], earlier: ReadonlyMap<string, RecordType>): Expression {
    const value = path.length === 1 ? this.source.constant(path[0]) : undefined;
    if (value !== undefined) return { kind: 'number', value };
    const record = earlier.get(path[0]);
    const kind = record && findMember(record, path.slice(1))?.member.type.kind;
    if (record !== undefined && (kind === 'int' || kind === 'enum')) return { kind: 'member', path };
    const known = [...earlier].flatMap(([name, type]) =>
      [...namedMembers(type).keys()].map((member) => `${name}.${member}`),
    );
    throw new StructdumpError(
      'usage',
      `--type: ${path.join('.')} is no constant, and no integer in an earlier type of the sequence`,
      {
        help: suggest(path.join('.'), known),
      },
    );
  }

  private attach(hint: Hint): RecordType | undefined {
    const [name] = hint.path;
    const type = this.roots.get(name) ?? this.findType(name);
    if (type !== undefined && isRecord(type)) return this.targets.attach(hint, type);
    if (hint.optional === true) return undefined;
    const help = suggest(name, this.source.names());
    throw new StructdumpError('bad-hint', `the schema has no struct or union ${name}`, { place: hint.place, help });
  }

  private reach(type: Type | 'void' | 'function', fallbackName: string, isRoot = false): void {
    while (typeof type !== 'string' && (type.kind === 'array' || type.kind === 'pointer')) {
      type = type.kind === 'array' ? type.element : type.target;
    }
    if (typeof type === 'string' || type.kind === 'int' || type.kind === 'float' || this.reached.has(type)) return;
    const wanted = type.name || fallbackName;
    let name = wanted;
    for (let n = 2; this.takenNames.has(name) || (!isRoot && isReservedTypeName(name)); n++) name = `${wanted}_${n}`;
    (type as Mutable<typeof type>).name = name;
    this.takenNames.add(name);
    this.reached.add(type);
  }

  /** A set visits what is added while it is being walked, so it serves as the work list. */
  private walkReached(): void {
    for (const type of this.reached) {
      if (type.kind === 'enum') continue;
      if (type.like !== undefined) this.reach(type.like, type.name);
      this.visitMembers(type, type, true);
    }
  }

  private visitMembers(record: RecordType, scope: RecordType, reaching: boolean): void {
    for (const [index, member] of record.members.entries()) {
      if (this.hinted.has(member)) continue;
      this.hinted.add(member);
      this.applyWords(member, scope);
      const name = member.name === undefined ? `${record.name}.${index}` : `${scope.name}.${member.name}`;
      const { flags, container } = member.hints ?? {};
      if (reaching) for (const type of [member.type, flags, container?.type]) if (type) this.reach(type, name);
      if (member.name === undefined && isRecord(member.type)) this.visitMembers(member.type, scope, reaching);
    }
  }

  private applyWords(member: Member, scope: RecordType): void {
    const implied = (member.impliedHints ?? []).flatMap(({ words: excerpt, place: known }): PlacedWord[] => {
      const place = known ?? { excerpt, path: `${scope.name}.${member.name ?? ''}` };
      return parseText('HintWords', excerpt, 'bad-hint').map((hint) => ({ hint, place }));
    });
    const words = [...implied, ...(this.targets.words.get(member) ?? [])];
    if (words.length === 0) return;
    applyHints(member, words, {
      scope,
      pointerSize: this.source.target.pointerSize,
      findType: (name) => this.findType(name),
      typeNames: () => this.source.names(),
      constant: (name) => this.source.constant(name),
    });
  }
}
