/** Makes the C files that save, load and send one type. */
import { portableSchema } from '../schema/declarations.js';
import { describePortable } from '../schema/describe.js';
import { objectTypesOf } from '../schema/object-types.js';
import { checkPackable } from '../schema/packable.js';
import type { Schema } from '../schema/schema.js';
import { loneType } from '../schema/sequence.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { canInclude } from './c-text.js';
import { fullCode } from './full/code.js';
import { Nodes } from './nodes.js';
import { refusal } from './refusal.js';
import { review } from './review.js';
import { type Runtime, runtimeFiles, sharedMacro } from './runtime.js';
import { smallCode } from './small/code.js';
import { checkSmall } from './small/limits.js';
import { staleChecks } from './stale-checks.js';
import { reviewVersions } from './versions.js';

export interface GenerateOptions {
  /** The user's header, as the generated one is to include it. */
  readonly include: string;
  /** Standard headers that it uses but does not include. */
  readonly impliedIncludes?: readonly string[];
  /** What the names of files and functions start with; by default, the name of the type. */
  readonly prefix?: string;
  readonly isSmall?: boolean;
  /** Older versions whose packs it is to read. */
  readonly reads?: readonly { readonly file: string; readonly schema: Schema }[];
  readonly warn: Warn;
}

/** What a mode is given. Each name that it defines for itself starts with `stem`. */
export interface CodeRequest {
  readonly prefix: string;
  readonly stem: string;
  readonly nodes: Nodes;
  readonly older: readonly Nodes[];
}

export interface Code {
  readonly runtime: Runtime;
  readonly declarations: string;
  readonly definitions: string;
}

const BANNER = '/* Written by structdump gen-c. Do not edit it: change the header, and run gen-c again. */';

function checkRoot({ sequence }: Schema): void {
  const type = loneType(sequence);
  if (type === undefined) {
    throw new StructdumpError('usage', 'gen-c takes one type, not a sequence', { help: 'run it once for each type' });
  }
  if (type.cName === undefined) throw refusal(`${type.name} is not a struct or a union`, 'put it in a struct');
}

function checkPrefix(prefix: string): void {
  if (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(prefix) && !/^structdump$/i.test(prefix)) return;
  throw new StructdumpError('usage', `the names of C functions and files cannot start with ${prefix}`, {
    help: 'give --prefix a name of letters, digits and _',
  });
}

/** Flattening is where a hint that cannot work is found out. */
function nodesOf(schema: Schema): Nodes {
  const types = objectTypesOf(schema);
  types.root(schema.roots[0]);
  checkPackable(schema);
  for (const { plan } of types.all) checkLimit('recordSize', plan.size);
  checkLimit('schemaSize', Buffer.byteLength(describePortable(schema).join('\n')));
  return new Nodes(schema);
}

function olderNodes(file: string, schema: Schema): Nodes {
  if (loneType(schema.sequence) !== undefined) return nodesOf(portableSchema(schema));
  throw new StructdumpError('usage', `${file} holds a sequence of types, but --reads takes one type`);
}

function headerFile(stem: string, { include, impliedIncludes = [] }: GenerateOptions, code: Code): string {
  const guard = `${stem.toUpperCase()}_H`;
  return `${BANNER}
#ifndef ${guard}
#define ${guard}

#include "${code.runtime}.h"
#if STRUCTDUMP_TABLES_VERSION != ${sharedMacro('STRUCTDUMP_TABLES_VERSION')}
#error "${code.runtime}.h is from another release of structdump; run gen-c again for each type"
#endif

${impliedIncludes.map((name) => `#include <${name}>\n`).join('')}#include "${include}"

#ifdef __cplusplus
extern "C" {
#endif

${code.declarations}

#ifdef __cplusplus
}
#endif

#endif
`;
}

/** By name, with the runtime, which is the same for every type. */
export function generateC(schema: Schema, options: GenerateOptions): Map<string, string> {
  checkRoot(schema);
  const { include, prefix = schema.roots[0].name, isSmall, reads = [], warn } = options;
  checkPrefix(prefix);
  if (!canInclude(include))
    throw new StructdumpError('usage', `C cannot #include a file named ${include}`, { help: 'rename the header' });
  const nodes = nodesOf(schema);
  if (isSmall) nodes.all.forEach(checkSmall);
  review(nodes.all, warn);
  const versions = reads.map(({ file, schema: old }) => ({ file, nodes: olderNodes(file, old) }));
  const stem = `${prefix}_dump`;
  const code = (isSmall ? smallCode : fullCode)({ prefix, stem, nodes, older: reviewVersions(versions, nodes, warn) });
  const source = [`${BANNER}\n#include "${stem}.h"`, staleChecks(stem, nodes.all, schema.enums), code.definitions];
  return new Map([
    [`${stem}.h`, headerFile(stem, options, code)],
    [`${stem}.c`, `${source.join('\n\n')}\n`],
    ...runtimeFiles(code.runtime),
  ]);
}
