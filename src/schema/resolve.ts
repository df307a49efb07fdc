/** Makes a schema from a source of types, a type sequence and hints. */
import { StructdumpError, type Warn } from '../support/errors.js';
import { listSome, suggest } from '../support/suggest.js';
import { checkFraming } from './check-framing.js';
import { type Hint, HintTargets } from './hint-targets.js';
import { type AnyMemberHint, MEMBER_HINTS, rowsOf } from './hints.js';
import { type ApplyContext, applyToMember, applyToType, makesNumber } from './hints/apply.js';
import { badHint } from './hints/hint.js';
import { SequenceResolver } from './resolve-sequence.js';
import type { Schema } from './schema.js';
import { FILLER_NAMES, fillerType, type ParsedSequence, type SequenceItem, sequenceOfType } from './sequence.js';
import { isReservedTypeName } from './spelling.js';
import type { SequenceNode } from './syntax.js';
import { asIdentifier, type Mutable, TypeCopier } from './type-copier.js';
import { type EnumType, isRecord, type Member, type RecordType, type Type, type TypeSource } from './types.js';
import { namedArm } from './union-choice.js';

export interface SchemaRequest {
  /** Optional where the source has one outermost struct. */
  readonly sequence?: ParsedSequence;
  /** A variable to read, in place of a sequence. */
  readonly variable?: { readonly name: string; readonly type: Type };
  readonly hints?: readonly Hint[];
  /** Makes a union that would be shown as bytes show the member that has names, as a `show` hint does. */
  readonly showsNames?: boolean;
  /** Lets hints that change how a value is shown win over those of a dump, for a schema that does not read that dump. */
  readonly takesNewStyles?: boolean;
  /** Told of a hint from a dump that no longer suits. */
  readonly warn?: Warn;
}

export function resolveSchema(source: TypeSource, request: SchemaRequest): Schema {
  return new Resolver(source, request).resolve();
}

function onlyOutermost(source: TypeSource): ParsedSequence {
  const names = source.outermost();
  if (names.length === 1) return sequenceOfType(names[0]);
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

/** The name of a root's sections: `struct net::Config` is `Config`. */
export function sectionName(spelled: string): string {
  return asIdentifier(spelled.replace(/^(struct|union|enum|class)\s+/, '').replace(/^[^<]*::/, ''));
}

/** Gives a variable or a type that is not a struct a section of its own. */
function wrap(name: string, memberName: string, type: Type): RecordType {
  return { kind: 'struct', name, size: type.size, members: [{ name: memberName, type, offset: 0 }] };
}

class Resolver {
  private readonly copier = new TypeCopier();
  private readonly targets = new HintTargets();
  /** By the names that the user gave them. */
  private readonly roots = new Map<string, RecordType>();
  private readonly reached = new Set<RecordType | EnumType>();
  private readonly takenNames = new Set<string>();
  private readonly hinted = new Set<Member | RecordType>();
  private readonly families = new Map<string, EnumType>();
  private readonly context: ApplyContext;

  constructor(
    private readonly source: TypeSource,
    private readonly request: SchemaRequest,
  ) {
    this.context = {
      roots: this.roots,
      pointerSize: source.target.pointerSize,
      takesNewStyles: request.takesNewStyles ?? false,
      warn: request.warn ?? (() => undefined),
      findType: (name) => this.findType(name),
      typeNames: () => source.names(),
      constant: (name) => source.constant(name),
      family: (prefix) => this.family(prefix),
      isNumber: (member) => makesNumber(this.targets.saidOf(member, '')),
    };
  }

  resolve(): Schema {
    const { source } = this;
    const { variable, hints = [] } = this.request;
    const parsed =
      variable === undefined
        ? (this.request.sequence ?? onlyOutermost(source))
        : sequenceOfType(this.addVariable(variable));
    parsed.nodes.forEach((node) => this.addRoots(node));
    const roots = [...new Set(this.roots.values())];
    // A hint on a type comes before a hint on one use of it, which starts from a copy.
    const holders = hints.toSorted((a, b) => a.path.length - b.path.length).flatMap((hint) => this.attach(hint) ?? []);
    for (const root of roots) this.reach(root, root.name, true);
    const { sequence, writtenSequence } = this.resolveSequence(parsed);
    this.walkReached();
    // Hints on types that this file does not use are still checked.
    for (const holder of holders) this.visit(holder, holder, false);
    const reached = [...this.reached];
    const [records, enums] = [reached.filter(isRecord), reached.filter((type) => type.kind === 'enum')];
    const schema = {
      target: source.target,
      sequence,
      writtenSequence,
      roots,
      records,
      enums,
      constant: this.context.constant,
    };
    checkFraming(schema, (record) => this.targets.saidOf(record, record.name).words);
    return schema;
  }

  private findType(name: string): Type | undefined {
    const type = this.source.find(name);
    return type && this.copier.copy(type);
  }

  private family(prefix: string): EnumType {
    const known = this.families.get(prefix);
    if (known !== undefined) return known;
    const values = (this.source.constants?.(prefix) ?? []).map(({ name, value }) => ({
      name: asIdentifier(name),
      value,
    }));
    if (values.length === 0) throw badHint(`no macro or enumerator with an integer value starts with ${prefix}`);
    const signed = values.every(({ value }) => value < 1n << 63n);
    const family = { kind: 'enum', name: asIdentifier(prefix), size: 8, signed, values } as const;
    this.families.set(prefix, family);
    return family;
  }

  private addVariable({ name, type: declared }: NonNullable<SchemaRequest['variable']>): string {
    const type = this.copier.copy(declared);
    const root: Mutable<RecordType> = isRecord(type) ? type : wrap(asIdentifier(name), asIdentifier(name), type);
    root.name ||= asIdentifier(name);
    this.roots.set(root.name, root);
    return root.name;
  }

  private addRoots(node: SequenceNode): void {
    if (node.kind === 'group') return node.items.forEach((item) => this.addRoots(item));
    for (const { name: spelled } of node.choices) {
      if (this.roots.has(spelled)) continue;
      const type = this.findType(spelled) ?? (FILLER_NAMES.includes(spelled) ? fillerType(spelled) : undefined);
      if (type === undefined) {
        const help = suggest(spelled, this.source.names());
        throw new StructdumpError('unknown-type', `the schema has no type ${spelled}`, { help });
      }
      const name = sectionName(spelled);
      const root: Mutable<RecordType> = isRecord(type) ? type : (this.roots.get(name) ?? wrap(name, 'value', type));
      // Sections carry the name that the user chose, be it the tag or a typedef.
      if (![...this.roots.values()].includes(root)) root.name = name;
      this.roots.set(spelled, root);
      if (!this.roots.has(name)) this.roots.set(name, root);
    }
  }

  private resolveSequence({ nodes, text }: ParsedSequence): { sequence: SequenceItem[]; writtenSequence?: string } {
    let writtenSequence: string | undefined;
    const names = { ...this.context, onHeaderValue: () => void (writtenSequence = text) };
    const sequence = new SequenceResolver((name) => this.roots.get(name) as RecordType, names).resolve(nodes);
    return { sequence, writtenSequence };
  }

  private attach(hint: Hint): RecordType | undefined {
    const [name] = hint.path;
    const type = this.roots.get(name) ?? this.findType(name);
    if (type !== undefined && isRecord(type)) return this.targets.attach(hint, type);
    if (hint.former !== undefined) return undefined;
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
      this.visit(type, type, true);
    }
  }

  /** Applies the hints of a record and of its members. `holder` is the record itself, or the named one around it. */
  private visit(record: Mutable<RecordType>, holder: RecordType, isReaching: boolean): void {
    if (this.hinted.has(record)) return;
    this.hinted.add(record);
    const said = this.targets.saidOf(record, record.name);
    if (said.words.length > 0) applyToType(record, said, this.context);
    const arm = this.request.showsNames ? namedArm(record) : undefined;
    if (arm !== undefined) record.hints = { show: arm, ...record.hints };
    for (const [index, member] of record.members.entries()) {
      const name = member.name === undefined ? `${record.name}.${index}` : `${holder.name}.${member.name}`;
      const said = this.targets.saidOf(member, name);
      if (said.words.length > 0) applyToMember(member, holder, said, this.context);
      const named = rowsOf<AnyMemberHint>(MEMBER_HINTS, member.hints).flatMap(
        ({ row, value }) => row.typeNamed?.(value) ?? [],
      );
      // Packs number types in this order: the enum of a hint comes before the struct of one.
      const inOrder = [member.type, ...named.filter(({ kind }) => kind === 'enum'), ...named];
      if (isReaching) for (const type of inOrder) this.reach(type, name);
      if (member.name === undefined && isRecord(member.type)) this.visit(member.type, holder, isReaching);
    }
  }
}
