/** Reads the `%` lines that describe.ts writes. They come from files, so nothing in them is trusted. */
import { type Place, StructdumpError, withPlace } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { describePortable } from './describe.js';
import { parseWords } from './hints/words.js';
import { namedMembers } from './members.js';
import { resolveSchema } from './resolve.js';
import { POINTER_TAG_SIZE, PORTABLE_TARGET, type Schema, UNION_TAG_SIZE } from './schema.js';
import type { ParsedSequence } from './sequence.js';
import { scalarNamed } from './spelling.js';
import {
  type DeclarationLine,
  type Line,
  type MemberLine,
  parseText,
  type RecordLine,
  type TypeNode,
} from './syntax.js';
import {
  arrayOf,
  type EnumType,
  innermost,
  isRecord,
  type Member,
  type PointerType,
  type RecordType,
  type Target,
  type Type,
  type TypeSource,
} from './types.js';

/** What a saved schema knows about a member or a type, beyond its `%` line. */
export type Extras = Pick<Member, 'comment' | 'initial' | 'declaredType'> & Pick<RecordType, 'align' | 'cName'>;

interface Placed<T> {
  readonly line: T;
  readonly place: Place;
  readonly extras?: Extras;
}

interface DeclaredRecord extends Placed<RecordLine> {
  readonly members: Placed<MemberLine>[];
  built?: RecordType;
}

export function isDeclaration(line: Line): line is DeclarationLine {
  return ['target', 'types', 'enum', 'record', 'member'].includes(line.kind);
}

function fault(message: string, place?: Place): StructdumpError {
  return new StructdumpError('preamble', message, {
    place,
    help: 'the % lines are not for editing; to change a layout, give from-text a new --schema',
  });
}

export class Declarations {
  private target: Target = PORTABLE_TARGET;
  private sequence: ParsedSequence | undefined;
  private writtenSequence: string | undefined;
  private readonly records = new Map<string, DeclaredRecord>();
  private readonly enums = new Map<string, EnumType>();
  private current: DeclaredRecord | undefined;
  private size = 0;

  add(line: DeclarationLine, place: Place, extras?: Extras): void {
    checkLimit('schemaSize', (this.size += place.excerpt?.length ?? 0), place);
    if (
      (line.kind === 'record' || line.kind === 'enum') &&
      (this.records.has(line.name) || this.enums.has(line.name))
    ) {
      throw fault(`${line.name} is declared twice`, place);
    }
    if (line.kind === 'record' || line.kind === 'member')
      for (const words of [line.hints, line.written]) parseWords(words ?? '', 0, 'syntax');
    switch (line.kind) {
      case 'target':
        if (![2, 3, 4, 8].includes(line.target.pointerSize)) throw fault('no target has pointers of this size', place);
        this.target = line.target;
        return;
      case 'types':
        this.sequence = { nodes: line.items, text: '' };
        this.writtenSequence = line.written ?? undefined;
        return;
      case 'record':
        this.records.set(line.name, (this.current = { line, place, extras, members: [] }));
        return;
      case 'member':
        if (this.current === undefined) throw fault('this member has no %struct or %union before it', place);
        this.current.members.push({ line, place, extras });
        return;
      case 'enum': {
        const storage = scalarNamed(line.storage, null);
        if (storage?.kind !== 'int') throw fault(`${line.storage} is not an integer type`, place);
        this.enums.set(line.name, {
          kind: 'enum',
          name: line.name,
          size: storage.size,
          signed: storage.signed,
          values: line.values,
        });
      }
    }
  }

  /** The types as declared, with their hints not yet applied. */
  source(): TypeSource {
    const find = (name: string): Type | undefined => {
      const declared = this.records.get(name);
      if (declared !== undefined) return this.buildRecord(declared, 0);
      const node = parseText('TypeText', name, 'preamble');
      const isKnown = this.records.has(node.name) || this.enums.has(node.name) || scalarNamed(node.name, node.portable);
      return isKnown ? this.byValue(node, {}, 0) : undefined;
    };
    const names = (): string[] => [...this.records.keys(), ...this.enums.keys()];
    return { target: this.target, find, constant: () => undefined, names, outermost: () => [] };
  }

  toSchema(): Schema {
    const { sequence, writtenSequence } = this;
    if (sequence === undefined) throw fault('the %type line is missing');
    return { ...resolveSchema(this.source(), { sequence }), writtenSequence };
  }

  private byValue(node: TypeNode, place: Place, depth: number): Type {
    const type = this.buildType(node, node.suffixes.length, place, depth);
    if (typeof type === 'string') throw fault(`nothing can be of type ${type}`, place);
    return type;
  }

  /** The type that the first `length` suffixes make. */
  private buildType(node: TypeNode, length: number, place: Place, depth: number): PointerType['target'] {
    checkLimit('nesting', depth + length, place);
    if (length === 0) return this.buildNamed(node, place, depth);
    const suffix = node.suffixes[length - 1];
    if (suffix === '*') {
      const target = (): PointerType['target'] => this.buildType(node, length - 1, place, 0);
      return {
        kind: 'pointer',
        size: this.target.pointerSize,
        get target() {
          return target();
        },
      };
    }
    checkLimit('nesting', suffix.length, place);
    const element = this.byValue({ ...node, suffixes: node.suffixes.slice(0, length - 1) }, place, depth + 1);
    return suffix.reduceRight<Type>((inner, count) => arrayOf(inner, count ?? undefined), element);
  }

  private buildNamed({ keyword, name, portable }: TypeNode, place: Place, depth: number): PointerType['target'] {
    if (keyword === null && (name === 'void' || name === 'function')) return name;
    const scalar = keyword === null ? scalarNamed(name, portable) : undefined;
    const declared = this.records.get(name);
    const type = scalar ?? (declared === undefined ? this.enums.get(name) : this.buildRecord(declared, depth + 1));
    if (type === undefined) throw fault(`the type ${name} is not declared`, place);
    return type;
  }

  private buildRecord(declared: DeclaredRecord, depth: number): RecordType {
    if (declared.built !== undefined) return declared.built;
    const { line, place, extras } = declared;
    checkLimit('nesting', depth, place);
    const packed = this.target === PORTABLE_TARGET;
    if (packed !== (line.size === null)) throw fault('a size= goes with a %target line, and only with one', place);
    const tagged = packed && line.keyword === 'union';
    const start = tagged ? UNION_TAG_SIZE : 0;
    let end = start;
    let freeBit = 0;
    const members = declared.members.map((each) => {
      const member = this.buildMember(each, packed ? (tagged ? start : end) : undefined, depth);
      const firstBit = member.offset * 8 + (member.bits?.start ?? 0);
      const lastBit = firstBit + (member.bits?.width ?? member.type.size * 8);
      if (lastBit > (line.size ?? Infinity) * 8) throw fault(`this member lies outside ${line.name}`, each.place);
      if (line.keyword === 'struct' && firstBit < freeBit && lastBit > firstBit)
        throw fault('this member overlaps the one before', each.place);
      freeBit = Math.max(freeBit, lastBit);
      end = Math.max(end, member.offset + member.type.size);
      return member;
    });
    if (tagged && members.length >= 256 ** UNION_TAG_SIZE)
      throw fault(`${line.name} has too many members for a pack`, place);
    const like =
      line.like === null
        ? undefined
        : this.buildNamed({ keyword: line.keyword, name: line.like, portable: null, suffixes: [] }, place, depth);
    const size = line.size ?? end;
    if (typeof like === 'string' || (like !== undefined && !isRecord(like)))
      throw fault(`${line.like} is not a struct`, place);
    const record = {
      kind: line.keyword,
      name: line.name,
      size,
      members,
      like,
      tagged,
      ...hintsOn(line, place),
      ...extras,
    };
    if (namedMembers(record).size < members.reduce((sum, each) => sum + namesIn(each), 0)) {
      throw fault(`${line.name} has two members of one name`, place);
    }
    return (declared.built = record);
  }

  private buildMember(
    { line, place, extras }: Placed<MemberLine>,
    packedAt: number | undefined,
    depth: number,
  ): Member {
    const declared = this.byValue(line.type, place, depth);
    const hasTag = packedAt !== undefined && parseWords(line.hints).some(({ word }) => word === 'mask');
    const type = hasTag ? withRoomForTag(declared) : declared;
    const offset = packedAt ?? line.offset;
    if (offset === null) throw fault('this member has no offset', place);
    if (line.name === null && !isRecord(type)) throw fault('this member has no name', place);
    const bits =
      line.width === null ? undefined : { start: packedAt === undefined ? (line.bit ?? 0) : 0, width: line.width };
    const isInteger = type.kind === 'int' || type.kind === 'enum';
    if (bits !== undefined && !(isInteger && bits.start < 8 && bits.width > 0 && bits.width <= type.size * 8)) {
      throw fault('this cannot be a bit-field', place);
    }
    return { name: line.name ?? undefined, type, offset, bits, ...hintsOn(line, place), ...extras };
  }
}

function hintsOn(
  { hints, written }: MemberLine | RecordLine,
  place: Place,
): Pick<Member, 'impliedHints' | 'writtenHints'> {
  return hints === '' ? {} : { impliedHints: [{ words: hints, place }], writtenHints: written ?? undefined };
}

function withRoomForTag(type: Type): Type {
  if (innermost(type).kind !== 'pointer') return type;
  if (type.kind === 'array') return arrayOf(withRoomForTag(type.element), type.length);
  return Object.defineProperty(type, 'size', { value: type.size + POINTER_TAG_SIZE });
}

function namesIn({ name, type }: Member): number {
  return name === undefined && isRecord(type) ? namedMembers(type).size : 1;
}

/** Reads the schema of a pack. */
export function parsePortable(lines: readonly string[]): Schema {
  return parseDescribed(lines, true);
}

/** Reads the lines of `describeSchema`. */
export function parseDescribed(lines: readonly string[], isPack = false): Schema {
  const declarations = new Declarations();
  for (const excerpt of lines) {
    try {
      const line = parseText('Line', excerpt, 'preamble');
      if (!isDeclaration(line) || (isPack && line.kind === 'target'))
        throw fault('this line does not belong in the schema of a pack');
      declarations.add(line, { excerpt });
    } catch (error) {
      throw withPlace(error, { excerpt });
    }
  }
  return declarations.toSchema();
}

const portableSchemas = new WeakMap<Schema, Schema>();

/** The same types, laid out as a pack that we write holds them. The dump of a pack may declare them otherwise. */
export function portableSchema(schema: Schema): Schema {
  let portable = portableSchemas.get(schema);
  if (portable !== undefined) return portable;
  portable = { ...parsePortable(describePortable(schema)), constant: schema.constant };
  portableSchemas.set(schema, portable).set(portable, portable);
  return portable;
}
