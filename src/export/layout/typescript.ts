/** `layout --typescript`: the types of what the library's `decode` gives. It follows values/decoder.ts. */
import type { ObjectType, PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { namedMembers } from '../../schema/members.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { type EnumType, innermost, isRecord, type RecordType, type Type } from '../../schema/types.js';
import { printable } from '../../support/words.js';
import { isWide } from '../numbers.js';
import { toJson } from '../rows/strings.js';
import type { ObjectShape, Shape } from '../shape.js';
import { IN, objectShapeOf, PATH, TAG, TO } from '../values/forms.js';

/** C allows these as names, but TypeScript does not for a type, or we use them ourselves. */
const RESERVED = `any as await bigint boolean break case catch class const continue debugger default delete do else enum
  export extends false finally for function if implements import in infer instanceof interface keyof let never new null
  number object package private protected public readonly return static string super switch symbol this throw true try
  typeof undefined unique unknown var void while with yield Pointer Uint8Array`.split(/\s+/);

const POINTER = `/** It is an address where it is not followed, and a place in another object where it leads to part of one. */
export type Pointer<T> = T | { '${IN}': object; '${PATH}': string } | bigint | null;`;

function quoted(text: string): string {
  return /^[\w$:]*$/.test(text) ? `'${text}'` : toJson(text);
}

function docComment(comment: string | undefined): string[] {
  if (!comment) return [];
  const lines = comment.split('\n').map((line) => printable(line).replaceAll('*/', '*\\/'));
  return lines.length === 1 ? [`/** ${lines[0]} */`] : ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}

function listOf(element: string): string {
  return element.replace(/\{[^]*\}/, '').includes('|') ? `(${element})[]` : `${element}[]`;
}

class TypeScriptWriter {
  private readonly names = new Map<RecordType | EnumType, string>();
  private readonly taken = new Set(RESERVED);
  /** A map visits what is added while it is being walked, so it serves as the work list. */
  private readonly declarations = new Map<RecordType | EnumType, () => string>();
  private hasPointers = false;

  write(schema: Schema): string {
    const types = objectTypesOf(schema);
    for (const root of schema.roots) this.object(types.root(root));
    const parts = Array.from(this.declarations.values(), (spell) => spell());
    const opening = `// Written by structdump layout --typescript: what decode gives on ${printable(schema.target.name)}.`;
    return `${[opening, ...parts, ...(this.hasPointers ? [POINTER] : [])].join('\n\n')}\n`;
  }

  private declare(type: RecordType | EnumType, spell: (name: string) => string): string {
    let name = this.names.get(type);
    if (name !== undefined) return name;
    name = type.name.replace(/[^\p{ID_Continue}$]/gu, '_').replace(/^(?![\p{ID_Start}_$])/u, '_');
    while (this.taken.has(name)) name += '_';
    const chosen = name;
    this.taken.add(chosen);
    this.names.set(type, chosen);
    this.declarations.set(type, () => spell(chosen));
    return chosen;
  }

  private object(type: ObjectType): string {
    return this.shape(objectShapeOf(type), type.element, true);
  }

  /** `declared` is the C type that has the shape. A struct with no name of its own is written where it stands. */
  private shape(shape: Shape, declared: Type | undefined, needsName = false): string {
    switch (shape.kind) {
      case 'scalar':
        return this.scalar(shape);
      case 'pointer':
        return this.pointer(shape);
      case 'run':
        return this.run(shape);
      case 'repeat':
        return listOf(this.shape(shape.element, declared, needsName));
      case 'object': {
        const leaf = declared && innermost(declared);
        const record = leaf !== undefined && isRecord(leaf) ? leaf : undefined;
        if (record === undefined || (record.name.includes('.') && !needsName)) return this.members(shape, record);
        const spell = (name: string): string => `export interface ${name} ${this.members(shape, record)}`;
        return this.declare(record, (name) => [...docComment(record.comment), spell(name)].join('\n'));
      }
    }
  }

  /** A union gives only one of its members, so each of those is optional. */
  private members({ entries, members }: ObjectShape, record: RecordType | undefined): string {
    const certain = new Set(entries.flatMap((entry) => (entry.kind === 'member' ? entry.name : [])));
    const lines = [...members].flatMap(([name, shape]) => {
      const member = record && namedMembers(record).get(name)?.member;
      const key = /^[A-Za-z_$][\w$]*$/.test(name) ? name : quoted(name);
      const line = `${key}${certain.has(name) ? '' : '?'}: ${this.shape(shape, member?.type)};`;
      return [...docComment(member?.comment), ...line.split('\n')];
    });
    return lines.length === 0 ? '{}' : `{\n${lines.map((line) => `  ${line}\n`).join('')}}`;
  }

  private enumNames(type: EnumType): string {
    const names = type.values.map(({ name }) => quoted(name)).join(' | ') || 'never';
    return this.declare(type, (name) => `export type ${name} = ${names};`);
  }

  private scalar(field: ScalarField): string {
    const { type, style } = field;
    const [integer, real] = isWide(field) ? ['bigint', 'string'] : ['number', 'number'];
    if (type.kind === 'float') return real;
    if (style.kind === 'plain') {
      if (type.kind === 'enum') return `${this.enumNames(type)} | ${integer}`;
      if (type.role === 'bool') return `boolean | ${integer}`;
      // Only UTF-32 has units that no string can hold.
      return type.role === 'number' ? integer : type.size > 2 ? `string | ${integer}` : 'string';
    }
    const text = style.names !== undefined && style.meanings.includes('text') ? this.enumNames(style.names) : 'string';
    // Digits that spell a number give a bigint only for a value that needs one.
    const spelled = style.decode !== undefined && isWide(field) ? 'number | bigint' : integer;
    const forms = { integer: spelled, names: integer, decimal: real, text };
    return [...new Set(style.meanings.map((meaning) => forms[meaning]))].join(' | ');
  }

  private run({ form, element, stride }: RunField): string {
    const text = stride > 2 ? 'string | number[]' : 'string';
    switch (form) {
      case 'string':
      case 'chars':
        return text;
      case 'strings':
        return listOf(text);
      case 'bytes':
        return 'Uint8Array';
      case 'list':
        return listOf(this.scalar(element));
    }
  }

  private pointer({ follow, mask }: PointerField): string {
    if (follow === undefined) return 'bigint | null';
    this.hasPointers = true;
    const pointer = `Pointer<${this.object(follow.object)}>`;
    return mask === undefined ? pointer : `${pointer} | { '${TO}': ${pointer}; '${TAG}': bigint }`;
  }
}

export function typeScriptOf(schema: Schema): string {
  return new TypeScriptWriter().write(schema);
}
