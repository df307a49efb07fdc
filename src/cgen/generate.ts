/** Makes the C files that save, load and send one type. */
import { portableSchema } from '../schema/declarations.js';
import { describePortable } from '../schema/describe.js';
import { objectTypesOf } from '../schema/object-types.js';
import { checkPackable } from '../schema/packable.js';
import type { Schema } from '../schema/schema.js';
import type { RecordType } from '../schema/types.js';
import { loneType } from '../schema/sequence.js';
import { fullestArm, widestArm } from '../schema/union-choice.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { braced, canInclude, stringLiteral, stringPieces } from './c-text.js';
import { Interface } from './interface.js';
import { Nodes } from './nodes.js';
import { review } from './review.js';
import { runtimeFiles, sharedMacro } from './runtime.js';
import { staleChecks } from './stale-checks.js';
import { Tables } from './tables.js';

export interface GenerateOptions {
  /** The user's header, as the generated one is to include it. */
  readonly include: string;
  /** What the names of files and functions start with; by default, the name of the type. */
  readonly prefix?: string;
  readonly warn: Warn;
}

const BANNER = '/* Written by structdump gen-c. Do not edit it: change the header, and run gen-c again. */';

function rootOf({ sequence }: Schema): RecordType {
  const type = loneType(sequence);
  if (type === undefined) {
    throw new StructdumpError('usage', 'gen-c takes one type, not a sequence', { help: 'run it once for each type' });
  }
  if (type.cName !== undefined) return type;
  throw new StructdumpError('unsupported', `${type.name} is not a struct or a union`, { help: 'put it in a struct' });
}

function checkPrefix(prefix: string): void {
  if (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(prefix) && !/^structdump$/i.test(prefix)) return;
  throw new StructdumpError('usage', `the names of C functions and files cannot start with ${prefix}`, {
    help: 'give --prefix a name of letters, digits and _',
  });
}

/** Flattening is where a hint that cannot work is found out. */
function checkPlans(schema: Schema, root: RecordType): void {
  const types = objectTypesOf(schema);
  types.root(root);
  checkPackable(schema);
  for (const { plan } of types.all) checkLimit('recordSize', plan.size);
}

function schemaTables(name: string, schema: Schema, nodes: Nodes, tables: Tables): string {
  const lines = describePortable(schema).map((line) => `${line}\n`);
  checkLimit('schemaSize', Buffer.byteLength(lines.join('')));
  const rows = (items: readonly string[]): string => `{\n${items.map((item) => `  ${item},\n`).join('')}}`;
  const natives = objectTypesOf(schema).all;
  const types = nodes.types.map(({ label }, number) => {
    // A dump that is not of a pack has this target's widths, and may call the root by its tag.
    const native = natives.find(({ portableLabel }) => portableLabel === label)?.label;
    const alias = number === 0 ? schema.roots[0].cName?.split(' ').at(-1) : native;
    return braced([
      stringLiteral(label),
      alias && alias !== label ? stringLiteral(alias) : 0,
      tables.pointerTo(nodes.objects[number]),
    ]);
  });
  const traits = [
    objectTypesOf(portableSchema(schema)).pointedTo.has(nodes.types[0]),
    nodes.all.some(({ hints }) => hints.container !== undefined),
    nodes.all.some(({ type, hints }) => type.kind === 'union' && !hints.select && widestArm(type) !== fullestArm(type)),
  ];
  return [
    `static const char *const ${name}_text[] = ${rows([...lines.flatMap(stringPieces), '0'])};`,
    `static const struct structdump_object_type ${name}_types[] = ${rows(types)};`,
    `static const struct structdump_schema ${name} = ${braced([`${name}_text`, types.length, `${name}_types`, ...traits.map(Number), ...tables.flatFields(nodes.all[0])])};`,
  ].join('\n\n');
}

function headerFile(stem: string, include: string, declarations: string): string {
  const guard = `${stem.toUpperCase()}_H`;
  return `${BANNER}
#ifndef ${guard}
#define ${guard}

#include "structdump.h"
#if STRUCTDUMP_TABLES_VERSION != ${sharedMacro('STRUCTDUMP_TABLES_VERSION')}
#error "structdump.h is from another release of structdump; run gen-c again for each type"
#endif

#include "${include}"

#ifdef __cplusplus
extern "C" {
#endif

${declarations}

#ifdef __cplusplus
}
#endif

#endif
`;
}

/** By name, with the runtime, which is the same for every type. */
export function generateC(schema: Schema, { include, prefix: given, warn }: GenerateOptions): Map<string, string> {
  const root = rootOf(schema);
  const prefix = given ?? root.name;
  checkPrefix(prefix);
  if (!canInclude(include))
    throw new StructdumpError('usage', `C cannot #include a file named ${include}`, { help: 'rename the header' });
  checkPlans(schema, root);
  const nodes = new Nodes(schema);
  review(nodes.all, warn);
  const stem = `${prefix}_dump`;
  const tables = new Tables(stem, nodes.all);
  const api = new Interface(prefix, root, `${stem}_schema`);
  const description = schemaTables(`${stem}_schema`, schema, nodes, tables);
  const source = [
    `${BANNER}\n#include "${stem}.h"`,
    staleChecks(stem, nodes.all, schema.enums),
    tables.text(),
    description,
    api.definitions(),
  ];
  return new Map([
    [`${stem}.h`, headerFile(stem, include, api.declarations())],
    [`${stem}.c`, `${source.join('\n\n')}\n`],
    ...runtimeFiles('structdump'),
  ]);
}
