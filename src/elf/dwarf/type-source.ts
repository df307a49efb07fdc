/** Finds the types and constants of a program by name. */
import type { Target, Type, TypeSource } from '../../schema/types.js';
import { StructdumpError } from '../../support/errors.js';
import { listSome } from '../../support/suggest.js';
import type { Machine } from '../machines.js';
import { parseQualified } from '../names.js';
import { unusedBuiltIn, usualSpelling } from './base-types.js';
import { AT } from './constants.js';
import type { DebugInfo } from './debug-info.js';
import type { Declarators } from './declarators.js';
import type { Entry } from './entry.js';
import { readEnum } from './fields.js';
import { keywordOf, type NameIndex } from './name-index.js';
import type { TypeBuilder } from './type-builder.js';

/** The stages through which a program's DWARF is read. */
export interface Dwarf {
  readonly info: DebugInfo;
  readonly index: NameIndex;
  readonly declarators: Declarators;
  readonly builder: TypeBuilder;
}

function findDeclared({ index, builder }: Dwarf, text: string): Type | undefined {
  const [, word, qualified] = /^(?:(struct|class|union|enum)\s+)?(.*)$/s.exec(text.trim())!;
  const keyword = word === 'class' ? 'struct' : word;
  const name = parseQualified(qualified);
  const typedefs = keyword === undefined ? index.lookUp(index.typedefs, name) : [];
  const tags = index.lookUp(index.tags, name).filter(({ tag }) => keyword === undefined || keywordOf(tag) === keyword);
  // A typedef hides a tag of its own unit. The tag of any other unit has to be the same type.
  const hiding = new Set(typedefs.map(({ unit }) => unit));
  const offsets = [...typedefs, ...tags.filter(({ unit }) => !hiding.has(unit))].map(({ offset }) => offset);
  return offsets.length === 0 ? undefined : builder.only(offsets, text);
}

function findBuiltIn({ index, declarators, builder }: Dwarf, text: string): Type | undefined {
  const wanted = usualSpelling(text);
  const found = [...index.baseTypes].find(([name]) => usualSpelling(name) === wanted);
  return found && builder.build(declarators.at(found[1][0]), text);
}

/** The value of a `constexpr` or `static const` integer, where the compiler has recorded it. */
function valueOfVariable(variable: Entry, declarators: Declarators): bigint | undefined {
  const value = variable.constant(AT.const_value);
  const declarator = value === undefined ? undefined : declarators.typeOf(variable);
  if (value === undefined || declarator?.kind !== 'built-in' || declarator.type.kind !== 'int') return undefined;
  return (declarator.type.signed ? BigInt.asIntN : BigInt.asUintN)(8 * declarator.type.size, value);
}

/** Each name with all the values that it has in the program. An enumerator hides a variable. */
function readConstants({ info, index, declarators }: Dwarf): Map<string, Set<bigint>> {
  const constants = new Map<string, Set<bigint>>();
  for (const offset of index.enums) {
    for (const { name, value } of readEnum(info.entry(offset), '', declarators).values) {
      constants.set(name, (constants.get(name) ?? new Set<bigint>()).add(value));
    }
  }
  for (const [name, offsets] of index.variables) {
    const values = offsets.flatMap((offset) => valueOfVariable(info.entry(offset), declarators) ?? []);
    if (values.length > 0 && !constants.has(name)) constants.set(name, new Set(values));
  }
  return constants;
}

export function typeSource(dwarf: Dwarf, target: Target, machine: Machine): TypeSource {
  let known: Map<string, Set<bigint>> | undefined;
  const all = (): Map<string, Set<bigint>> => (known ??= readConstants(dwarf));
  const constant = (name: string): bigint => {
    const values = [...(all().get(name) ?? [])];
    if (values.length === 1) return values[0];
    throw new StructdumpError('ambiguous-type', `${dwarf.info.file} has different enumerators named ${name}`, {
      help: `write its value (${listSome(values.map(String))}), or name its enum`,
    });
  };
  return {
    target,
    find: (name) => findDeclared(dwarf, name) ?? findBuiltIn(dwarf, name) ?? unusedBuiltIn(name, target, machine),
    constant: (name) => (all().has(name) ? constant(name) : undefined),
    constants: (prefix) =>
      [...all().keys()].filter((name) => name.startsWith(prefix)).map((name) => ({ name, value: constant(name) })),
    names: () => [...new Set([...dwarf.index.typedefs.keys(), ...dwarf.index.tags.keys()])],
    // A program has no main header whose structs would stand out from those of its libraries.
    outermost: () => [],
  };
}
