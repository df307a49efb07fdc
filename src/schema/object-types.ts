/** The types of object that a schema's roots and pointers lead to, each with its plan. */
import { StructdumpError } from '../support/errors.js';
import type { Follow, ObjectType, Plan } from './fields.js';
import { flatten, type FlattenContext } from './flatten.js';
import type { MemberHints, Style } from './hints.js';
import { findMember } from './members.js';
import { isPortable, type Schema } from './schema.js';
import { spellType } from './spelling.js';
import { innermost, type PointerType, type RecordType, type Type } from './types.js';
import { PLAIN } from './value-style.js';

const tables = new WeakMap<Schema, ObjectTypes>();

export function objectTypesOf(schema: Schema): ObjectTypes {
  const table = tables.get(schema) ?? new ObjectTypes(schema);
  tables.set(schema, table);
  return table;
}

/** A type is flattened when first met in the data, so one that is never met costs nothing and cannot fail. */
class LazyObjectType implements ObjectType {
  private flattened: Plan | undefined;

  constructor(
    readonly shape: ObjectType['shape'],
    readonly element: Type,
    readonly label: string,
    readonly portableLabel: string,
    private readonly context: FlattenContext,
    private readonly style: Style = PLAIN,
  ) {}

  get plan(): Plan {
    return (this.flattened ??= flatten(this.shape, this.element, this.style, this.context));
  }
}

export class ObjectTypes {
  /** In the order that numbers them in a pack: the roots, then what each member points to. */
  readonly all: ObjectType[] = [];
  /** Those that some pointer leads to. */
  readonly pointedTo = new Set<ObjectType>();
  private readonly byKey = new Map<string, ObjectType>();
  private readonly byLabel = new Map<string, ObjectType>();
  private readonly context: FlattenContext;

  constructor(schema: Schema) {
    this.context = {
      little: schema.target.endian === 'little',
      isPortable: isPortable(schema),
      follow: (...use) => this.follow(...use),
    };
    for (const type of schema.roots) this.register('single', type);
    for (const { members } of schema.records)
      for (const { type, hints } of members) this.registerTargets(type, hints ?? {});
  }

  root(type: RecordType): ObjectType {
    const object = this.register('single', type);
    const { size, flexible } = object.plan;
    if (size > 0 || (flexible !== undefined && flexible.count === undefined)) return object;
    throw new StructdumpError('unsupported', `${type.name} has no size, so a file cannot hold records of it`);
  }

  labelled(label: string): ObjectType | undefined {
    return this.byLabel.get(label);
  }

  private registerTargets(type: Type, hints: MemberHints): void {
    // On an array, a count is that of the array itself.
    if (type.kind === 'array') hints = { container: hints.container };
    for (let leaf = innermost(type); leaf.kind === 'pointer'; hints = {}) {
      const object = this.objectFor(leaf, hints);
      if (object === undefined) return;
      this.pointedTo.add(object);
      leaf = innermost(object.element);
    }
  }

  private objectFor({ target }: PointerType, { container, count, until }: MemberHints): ObjectType | undefined {
    if (typeof target === 'string' || target.size === 0) return undefined;
    if (container !== undefined) return this.register('single', container.type);
    const isText = target.kind === 'int' && target.role === 'char';
    return this.register((count ?? until) !== undefined ? 'array' : isText ? 'string' : 'single', target);
  }

  private follow(
    type: PointerType,
    hints: MemberHints,
    style: Style,
    length: Pick<Follow, 'count' | 'until'>,
  ): Follow | undefined {
    const object = this.objectFor(type, hints);
    if (object === undefined) return undefined;
    const { container } = hints;
    const isStyled = style !== PLAIN && object.shape !== 'string';
    const { shape, element, label, portableLabel } = object;
    const styled = isStyled ? new LazyObjectType(shape, element, label, portableLabel, this.context, style) : object;
    return {
      object,
      pointee: type.target as Type,
      inset: (container && findMember(container.type, container.path)?.offset) ?? 0,
      ...length,
      get plan() {
        return styled.plan;
      },
    };
  }

  private register(shape: ObjectType['shape'], element: Type): ObjectType {
    const key = `${shape} ${spellType(element, 'both', true).replace(/^uchar\b/, 'char')}`;
    const known = this.byKey.get(key);
    if (known !== undefined) return known;
    const portableLabel = labelFor(shape, element);
    let label = portableLabel;
    for (let n = 2; this.byLabel.has(label); n++) label = portableLabel.replace(/^[^*[]+/, (name) => `${name}_${n}`);
    const object = new LazyObjectType(shape, element, label, portableLabel, this.context);
    this.all.push(object);
    this.byKey.set(key, object);
    this.byLabel.set(label, object);
    return object;
  }
}

function labelFor(shape: ObjectType['shape'], element: Type): string {
  if (shape === 'string' && element.kind === 'int')
    return element.portableSize === 1 ? 'string' : `string${element.portableSize * 8}`;
  return spellType(element, 'portable') + (shape === 'array' ? '[]' : '');
}
