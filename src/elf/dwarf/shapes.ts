/** Each type entry reduced to what decides whether two of them are the same type. */
import { AT, TAG } from './constants.js';
import type { DebugInfo } from './debug-info.js';
import { type Declarator, type Declarators, endianOf, QUALIFIERS } from './declarators.js';
import type { Entry } from './entry.js';
import { readEnum, readFields } from './fields.js';
import { keywordOf, type NameIndex, nameOf } from './name-index.js';

export interface Shape {
  /** Stands for the name and layout. It says of each linked type only what it is called. */
  readonly id: number;
  /** The entries of the structs, unions and enums that it holds or points to. */
  readonly links: readonly number[];
  /** Of a struct, union or enum, such as `struct net::Socket`; else empty. */
  readonly fullName: string;
  /** Whether its unit only declares it. */
  readonly isDeclaration?: true;
}

export class Shapes {
  private readonly known = new Map<number, Shape>();
  private readonly ids = new Map<string, number>();
  private readonly descriptions = new WeakMap<Declarator, string>();
  private readonly definitions = new Map<string, readonly number[]>();
  private typedefNames?: Map<number, Entry>;

  constructor(
    private readonly info: DebugInfo,
    private readonly index: NameIndex,
    private readonly declarators: Declarators,
  ) {}

  at(offset: number): Shape {
    let shape = this.known.get(offset);
    if (shape === undefined) this.known.set(offset, (shape = this.read(this.info.entry(offset))));
    return shape;
  }

  /** The tag, else the first typedef name, else empty. */
  nameOf(tagged: Entry): string {
    return nameOf(tagged) ?? (this.typedefNames ??= this.readTypedefNames()).get(tagged.offset)?.name ?? '';
  }

  /** Every definition, in any unit, of the type that this entry declares. */
  definitionsOf(declaration: number): readonly number[] {
    const { fullName } = this.at(declaration);
    let offsets = this.definitions.get(fullName);
    if (offsets === undefined) {
      const declarator = this.declarators.at(declaration);
      const namesakes = (declarator.kind === 'tagged' && this.index.tags.get(this.nameOf(declarator.entry))) || [];
      offsets = namesakes.filter((offset) => this.fullName(this.info.entry(offset)) === fullName);
      this.definitions.set(fullName, offsets);
    }
    return offsets;
  }

  private fullName(tagged: Entry): string {
    const name = this.nameOf(tagged);
    const scope = name === '' ? '' : this.index.scopeOf(tagged);
    return `${keywordOf(tagged.tag)} ${scope === '' ? '' : `${scope}::`}${name}`;
  }

  private read(entry: Entry): Shape {
    const links: number[] = [];
    const declarator = this.declarators.at(entry.offset);
    if (declarator.kind !== 'tagged') return { id: this.idOf(this.describe(declarator, links)), links, fullName: '' };
    // A typedef is the very type that it names.
    if (declarator.entry.offset !== entry.offset) return this.at(declarator.entry.offset);
    const fullName = this.fullName(entry);
    if (entry.flag(AT.declaration)) return { id: this.idOf(fullName), links, fullName, isDeclaration: true };
    return { id: this.idOf(`${fullName} ${this.describeBody(entry, links)}`), links, fullName };
  }

  private describeBody(tagged: Entry, links: number[]): string {
    if (keywordOf(tagged.tag) === 'enum') {
      const { size, signed, values } = readEnum(tagged, '', this.declarators);
      return `${size} ${signed} ${endianOf(tagged)} ${values.map(({ name, value }) => `${name}=${value}`).join()}`;
    }
    const fields = readFields(tagged, this.declarators);
    let text = `${tagged.constant(AT.byte_size)}`;
    if (!Array.isArray(fields)) return `${text} ${fields.has}`;
    for (const { name, isBase, bitOffset, width, declarator } of fields) {
      text += `;${name ?? isBase} ${bitOffset} ${width ?? ''} ${this.describe(declarator, links)}`;
    }
    return text;
  }

  private idOf(text: string): number {
    let id = this.ids.get(text);
    if (id === undefined) this.ids.set(text, (id = this.ids.size));
    return id;
  }

  /** Adds the tagged type that the declarator ends in, if any, to `links`. */
  private describe(declarator: Declarator, links: number[]): string {
    let text = '';
    let inner = declarator;
    for (; inner.kind === 'pointer' || inner.kind === 'array'; inner = inner.inner) {
      text += inner.kind === 'pointer' ? `*${inner.size}` : `[${inner.length}]`;
    }
    if (inner.kind === 'tagged') links.push(inner.entry.offset);
    let ending = this.descriptions.get(inner);
    if (ending === undefined) {
      ending = `#${this.idOf(inner.kind === 'tagged' ? this.fullName(inner.entry) : JSON.stringify(inner))}`;
      this.descriptions.set(inner, ending);
    }
    return text + ending;
  }

  private readTypedefNames(): Map<number, Entry> {
    const names = new Map<number, Entry>();
    for (const offsets of this.index.typedefs.values()) {
      for (const offset of offsets) {
        const typedef = this.info.entry(offset);
        let type = typedef.follow(AT.type);
        for (let step = 0; step < QUALIFIERS.size && type !== undefined && QUALIFIERS.has(type.tag); step++) {
          type = type.follow(AT.type);
        }
        type = type?.follow(AT.signature) ?? type;
        if (type === undefined || type.tag === TAG.typedef || type.has(AT.name)) continue;
        if (offset < (names.get(type.offset)?.offset ?? Infinity)) names.set(type.offset, typedef);
      }
    }
    return names;
  }
}
