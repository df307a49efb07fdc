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
  /** Set for a type that its unit only declares: the full name, such as `struct net::Socket`. */
  readonly declares?: string;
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
    const fullName = this.at(declaration).declares ?? '';
    let offsets = this.definitions.get(fullName);
    if (offsets === undefined) {
      const namesakes = this.index.tags.get(this.nameOf(this.info.entry(declaration))) ?? [];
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
    const keyword = keywordOf(entry.tag);
    if (keyword === undefined) {
      return { id: this.idOf(this.describe(this.declarators.at(entry.offset), links)), links };
    }
    let text = this.fullName(entry);
    if (entry.flag(AT.declaration)) return { id: this.idOf(text), links, declares: text };
    if (keyword === 'enum') {
      const { size, signed, values } = readEnum(entry, '', this.declarators);
      text += ` ${size} ${signed} ${endianOf(entry)} ${values.map(({ name, value }) => `${name}=${value}`).join()}`;
      return { id: this.idOf(text), links };
    }
    const fields = readFields(entry, this.declarators);
    text += ` ${entry.constant(AT.byte_size)}`;
    if (!Array.isArray(fields)) return { id: this.idOf(`${text} ${fields.has}`), links };
    for (const { name, isBase, bitOffset, width, declarator } of fields) {
      text += `;${name ?? isBase} ${bitOffset} ${width ?? ''} ${this.describe(declarator, links)}`;
    }
    return { id: this.idOf(text), links };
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
