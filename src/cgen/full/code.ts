/** The code of the full mode: the tables of a schema and of its older versions, and the functions that use them. */
import { portableSchema } from '../../schema/declarations.js';
import { describePortable, formatVersion } from '../../schema/describe.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { isRecord, type RecordType } from '../../schema/types.js';
import { widestArm } from '../../schema/union-choice.js';
import { braced, stringLiteral, stringPieces } from '../c-text.js';
import { Definitions } from '../definitions.js';
import type { Code, CodeRequest } from '../generate.js';
import { formOfNode, keptArmOf } from '../node-facts.js';
import type { MemberNode, Node, Nodes } from '../nodes.js';
import { Interface } from './interface.js';
import { Tables } from './tables.js';

/** A longer array seldom fits one line. */
const LONGEST_FLAT_ARRAY = 256;

/** The way to each member that is no struct. */
function leavesOf({ type, fields }: Node, outer: MemberNode[]): MemberNode[][] {
  return type.kind === 'struct' ? fields.flatMap((field) => leavesOf(field.node, [...outer, field])) : [outer];
}

function takesOneLine(node: Node): boolean {
  const { type, hints } = node;
  if (type.kind !== 'array') return type.kind !== 'pointer' && !isRecord(type);
  return (
    formOfNode(node) !== undefined && hints.count === undefined && type.size > 0 && type.size <= LONGEST_FLAT_ARRAY
  );
}

/** For runtime/text/flat.c: each value with its whole path, or none if the type is not flat. */
function flatFields({ all: [root], isPackOnly }: Nodes, tables: Tables): string[] {
  const leaves = root.type.kind === 'struct' && !isPackOnly ? leavesOf(root, []) : [];
  if (!leaves.every((way) => takesOneLine(way[way.length - 1].node))) return [];
  return leaves.map((way) => tables.field(root, way, way.flatMap(({ member }) => member.name ?? []).join('.')));
}

function objectTypes({ schema, types, objects }: Nodes, tables: Tables): string[] {
  const natives = objectTypesOf(schema).all;
  return types.map(({ label }, number) => {
    // A dump that is not of a pack has this target's widths, and may call the root by its tag.
    const native = natives.find(({ portableLabel }) => portableLabel === label)?.label;
    const alias = number === 0 ? schema.roots[0].cName?.split(' ').at(-1) : native;
    return braced([
      stringLiteral(label),
      alias && alias !== label ? stringLiteral(alias) : 0,
      tables.pointerTo(objects[number]),
    ]);
  });
}

/** Returns a pointer to its `struct structdump_schema`. */
function defineSchema(name: string, nodes: Nodes, older: readonly string[], definitions: Definitions): string {
  const { schema, all, types } = nodes;
  const tables = new Tables(name, nodes, definitions);
  const text = describePortable(schema).flatMap((line) => stringPieces(`${line}\n`));
  const flat = flatFields(nodes, tables);
  const hidesUnionBytes = (node: Node): boolean =>
    node.type.kind === 'union' && !node.hints.select && widestArm(node.type as RecordType) !== keptArmOf(node);
  const row = braced([
    definitions.rows('text', [...text, '0'], 'const char *'),
    formatVersion(schema, 'pack'),
    types.length,
    definitions.rows('object_type', objectTypes(nodes, tables)),
    Number(objectTypesOf(portableSchema(schema)).pointedTo.has(types[0])),
    Number(all.some(({ hints }) => hints.container !== undefined)),
    Number(all.some(hidesUnionBytes)),
    flat.length,
    definitions.rows('field', flat),
    older.length === 0 ? 0 : definitions.rows('older', [...older, '0'], 'const struct structdump_schema *'),
  ]);
  return definitions.rows('schema', [row]);
}

export function fullCode({ prefix, stem, nodes, older }: CodeRequest): Code {
  const definitions = new Definitions(stem);
  const olderSchemas = older.map((each, index) => defineSchema(`${stem}_old_nodes_${index}`, each, [], definitions));
  const api = new Interface(
    prefix,
    nodes.schema.roots[0],
    defineSchema(`${stem}_nodes`, nodes, olderSchemas, definitions),
  );
  return {
    runtime: 'structdump',
    declarations: api.declarations(),
    definitions: `${definitions.text()}\n\n${api.definitions()}`,
  };
}
