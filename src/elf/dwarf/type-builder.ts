/** Turns type entries into the resolved model, with one object for each struct, union or enum of the program. */
import { arrayOf, type EnumType, type PointerType, type RecordType, type Type } from '../../schema/types.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { listSome } from '../../support/suggest.js';
import { asIdentifier } from '../names.js';
import { AT } from './constants.js';
import type { DebugInfo } from './debug-info.js';
import type { Declarator, Declarators } from './declarators.js';
import type { Entry } from './entry.js';
import { readEnum, readFields } from './fields.js';
import { keywordOf, type NameIndex } from './name-index.js';
import { checkRecord, membersOf, refusal, reversedOrder } from './records.js';
import { Shapes } from './shapes.js';
import { TypeIdentity } from './type-identity.js';

const MOST_CHOICES = 8;

type Tagged = RecordType | EnumType;

export class TypeBuilder {
  private readonly shapes: Shapes;
  private readonly identity: TypeIdentity;
  private readonly byOffset = new Map<number, Tagged>();
  private readonly byShape = new Map<number, { entry: Entry; type: Tagged }[]>();
  private readonly opaqueEnums = new Map<string, Tagged>();
  private readonly heights = new WeakMap<Type, number>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly info: DebugInfo,
    private readonly index: NameIndex,
    private readonly declarators: Declarators,
    private readonly warn: Warn,
  ) {
    this.shapes = new Shapes(info, index, declarators);
    this.identity = new TypeIdentity(this.shapes);
  }

  /** One of these entries for each different type. */
  distinct(offsets: readonly number[]): number[] {
    return this.identity.distinct(offsets, MOST_CHOICES);
  }

  /** The one type that all these entries of one name describe. */
  only(offsets: readonly number[], subject: string, depth = 0): Type {
    const distinct = this.distinct(offsets);
    if (distinct.length === 1) return this.build(this.declarators.at(distinct[0]), subject, depth);
    const choices = this.index.choices(distinct.map((offset) => this.info.entry(offset)));
    throw new StructdumpError('ambiguous-type', `${this.info.file} has different types named ${subject}`, {
      help: `choose one: ${listSome(choices)}`,
    });
  }

  /** `subject` is what has the type, for messages. */
  build(declarator: Declarator, subject: string, depth = 0): Type {
    checkLimit('nesting', depth, { file: this.info.file });
    switch (declarator.kind) {
      case 'built-in':
        return declarator.type;
      case 'tagged':
        return this.tagged(declarator.entry, depth);
      case 'pointer':
        return this.pointer(declarator.size, declarator.inner, subject);
      case 'array':
        return this.array(declarator, subject, depth);
      case 'unsupported':
        throw this.unsupported(subject, declarator.what);
      default:
        throw this.unsupported(subject, declarator.kind === 'void' ? 'void' : 'a function');
    }
  }

  private unsupported(subject: string, what: string): StructdumpError {
    return new StructdumpError('unsupported', `${subject} is ${what}, which cannot be shown`, {
      place: { file: this.info.file },
      help: 'choose a type or a variable that does not hold it',
    });
  }

  private array({ inner, length, size }: Declarator & { kind: 'array' }, subject: string, depth: number): Type {
    const element = this.build(inner, subject, depth + 1);
    const array = arrayOf(element, length);
    // clang may round the size of an atomic struct up to a power of two, and does not record that.
    const mayBePadded =
      inner.kind === 'tagged' && inner.atomic && element.size < 16 && element.size & (element.size - 1);
    if (mayBePadded || (length !== undefined && size !== undefined && size !== array.size)) {
      throw this.unsupported(subject, 'an array or vector with padding');
    }
    if (array.size > Number.MAX_SAFE_INTEGER) throw this.info.damaged(`${subject} is an array of impossible size`);
    return this.withHeight(array, [element]);
  }

  /** Types are built once and reused, so the depth of the calls alone does not bound their nesting. */
  private withHeight<T extends Type>(type: T, parts: readonly Type[]): T {
    const height = 1 + parts.reduce((most, part) => Math.max(most, this.heights.get(part) ?? 0), 0);
    checkLimit('nesting', height, { file: this.info.file });
    this.heights.set(type, height);
    return type;
  }

  private pointer(size: number, inner: Declarator, subject: string): PointerType {
    let target: PointerType['target'] | undefined;
    const resolve = (): PointerType['target'] => (target ??= this.pointee(inner, subject));
    return {
      kind: 'pointer',
      size,
      get target() {
        return resolve();
      },
    };
  }

  private pointee(inner: Declarator, subject: string): PointerType['target'] {
    if (inner.kind === 'void' || inner.kind === 'function') return inner.kind;
    try {
      return this.build(inner, `the target of ${subject}`);
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      // A type that no unit defines is an ordinary opaque handle.
      if (error.code === 'unknown-type') return 'void';
      if (error.code !== 'unsupported' && error.code !== 'ambiguous-type') throw error;
      const help = error.code === 'ambiguous-type' ? `with an as= hint, ${error.help}` : undefined;
      if (!this.warned.has(error.message)) this.warn({ message: `${subject} is not followed: ${error.message}`, help });
      this.warned.add(error.message);
      return 'void';
    }
  }

  private tagged(entry: Entry, depth: number): Type {
    const known = this.byOffset.get(entry.offset);
    if (known !== undefined) return known;
    const { id, fullName, isDeclaration } = this.shapes.at(entry.offset);
    if (isDeclaration) return this.declared(entry, fullName, depth);

    const name = this.shapes.nameOf(entry);
    // With no name, it is another unit's copy of a type only if it comes from the same line.
    const mayRepeat = (other: Entry): boolean =>
      name !== '' || (other.unit !== entry.unit && other.number(AT.decl_line) === entry.number(AT.decl_line));
    const alike = this.byShape.get(id) ?? [];
    let type = alike.find(
      (other) => mayRepeat(other.entry) && this.identity.same(other.entry.offset, entry.offset),
    )?.type;
    if (type === undefined) {
      type = this.define(entry, name, depth);
      this.byShape.set(id, alike);
      alike.push({ entry, type });
    }
    this.byOffset.set(entry.offset, type);
    return type;
  }

  private declared(entry: Entry, fullName: string, depth: number): Type {
    const definitions = this.shapes.definitionsOf(entry.offset);
    if (definitions.length > 0) return this.only(definitions, fullName, depth + 1);
    if (keywordOf(entry.tag) === 'enum' && (entry.has(AT.type) || entry.has(AT.byte_size))) {
      return this.opaqueEnum(entry, fullName);
    }
    throw new StructdumpError('unknown-type', `${this.info.file} declares ${fullName}, but does not define it`, {
      help: "build the file that defines it with -g; for C++, add clang's -fstandalone-debug",
    });
  }

  /** `enum class Step : uint8_t;` is complete without its enumerators. */
  private opaqueEnum(entry: Entry, fullName: string): Tagged {
    const type = this.opaqueEnums.get(fullName) ?? readEnum(entry, asIdentifier(entry.name ?? ''), this.declarators);
    if (!this.opaqueEnums.has(fullName) && !entry.has(AT.type) && !entry.has(AT.encoding)) {
      this.warn({
        message: `${this.info.file} does not say whether ${fullName} is signed, so it is read as unsigned`,
        help: 'build the file that lists its enumerators with -g',
      });
    }
    this.opaqueEnums.set(fullName, type);
    return type;
  }

  private define(entry: Entry, name: string, depth: number): Tagged {
    const kind = keywordOf(entry.tag) ?? 'struct';
    if (kind === 'enum') return readEnum(entry, asIdentifier(name), this.declarators);
    const subject = name === '' ? `an unnamed ${kind}` : `${kind} ${name}`;
    const fields = readFields(entry, this.declarators);
    if (!Array.isArray(fields)) throw refusal(entry, subject, fields.has);
    if (entry.constant(AT.byte_size) === undefined) throw refusal(entry, subject, 'a size computed at run time');
    const reversed = reversedOrder(fields);
    const members = fields.flatMap((field) => {
      const path = [name, field.name].filter(Boolean).join('.') || subject;
      return membersOf(field, this.build(field.declarator, path, depth + 1), reversed, subject);
    });
    const record = { kind, name: asIdentifier(name), size: entry.number(AT.byte_size) ?? 0, members };
    checkRecord(record, entry, subject);
    const parts = members.map((member) => member.type);
    return this.withHeight(record, parts);
  }
}
