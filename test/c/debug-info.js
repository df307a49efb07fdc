/** The structs of a header as GCC describes them in debug information, by way of readelf's listing. */
import { join } from 'node:path';
import { runTool } from '../helpers/tools.js';

const KEYWORDS = { structure_type: 'struct', union_type: 'union', enumeration_type: 'enum' };
const LINE = /^ <(\d+)><(\w+)>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)|^ +<\w+> +DW_AT_(\w+) *: (?:\(.*\): )?(.*)/gm;

/** All the entries of an object file's debug information, each with its `children` and `parent`. */
export function readEntries(object) {
  const listing = `${runTool('readelf', ['--debug-dump=info', object])}`;
  const entries = new Map();
  const open = [];
  for (const [, depth, id, tag, attribute, value] of listing.matchAll(LINE)) {
    if (attribute) open.at(-1)[attribute] = value;
    else {
      const entry = { tag, depth: Number(depth), children: [] };
      open.length = entry.depth;
      entry.parent = open.at(-1);
      entry.parent?.children.push(entry);
      open.push(entry);
      entries.set(`<0x${id}>`, entry);
    }
  }
  for (const entry of entries.values()) entry.type &&= entries.get(entry.type);
  return [...entries.values()];
}

/** Looks through typedefs and qualifiers, and through arrays if asked. */
export function bare(entry, through = /^(?:typedef|const_type|volatile_type|atomic_type|restrict_type)$/) {
  return entry && through.test(entry.tag) ? bare(entry.type, through) : entry;
}

function sizeOf(entry) {
  const type = bare(entry);
  if (type.tag !== 'array_type') return Number(type.byte_size);
  const lengths = type.children.map((range) => Number(range.count ?? Number(range.upper_bound ?? -1) + 1));
  return lengths.reduce((size, length) => size * length, sizeOf(type.type));
}

/** The data members, with positions in bits. Those of the bases come first. */
export function membersOf(type, start = 0) {
  return type.children.flatMap((member) => {
    // An old GCC counts down from the high bit of a unit; those that we use are little-endian.
    const inUnit = member.bit_offset ? 8 * member.byte_size - member.bit_offset - member.bit_size : 0;
    const position = start + Number(member.data_bit_offset ?? 8 * (member.data_member_location ?? 0) + inUnit);
    if (member.tag === 'inheritance') return membersOf(bare(member.type), position);
    return member.tag === 'member' && !member.declaration ? { ...member, position } : [];
  });
}

export function describeEntry(entry, isShallow = false) {
  let type = bare(entry);
  const size = sizeOf(type);
  while (type.tag === 'array_type') type = bare(type.type);
  if (!/^(?:structure|union|class)_type$/.test(type.tag)) return `${size}`;
  const members = membersOf(type).map((member) => {
    const shape = member.bit_size
      ? `:${member.bit_size}`
      : isShallow && member.name
        ? sizeOf(member.type)
        : describeEntry(member.type, isShallow);
    return `${member.name ?? ''}@${member.position} ${shape}`;
  });
  return `${size} {${members.join(', ')}}`;
}

/** The same words for one of our types: its size, and each member's position in bits and its shape or, if `isShallow`, its size. */
export function describeType(type, isShallow = false) {
  const { size } = type;
  while (type.kind === 'array') type = type.element;
  if (!type.members) return `${size}`;
  const members = type.members.map(({ name = '', offset, bits, type }) => {
    return `${name.replace(/.*::/, '')}@${offset * 8 + (bits?.start ?? 0)} ${bits ? `:${bits.width}` : isShallow && name ? type.size : describeType(type, isShallow)}`;
  });
  return `${size} {${members.join(', ')}}`;
}

/** Descriptions by C name, of every complete tag and every typedef with a size. Undefined if GCC refuses the header. */
export function typesByGcc({ command, args }, file, folder, flags = []) {
  const object = join(folder, 'types.o');
  const debug = ['-gdwarf-5', '-fno-eliminate-unused-debug-types', '-w', '-xc', '-c', '/dev/null', '-o', object];
  try {
    runTool(command, [...args, ...flags, '-include', file, ...debug]);
  } catch (error) {
    if (/error/.test(error.message)) return undefined;
    throw error;
  }
  const types = new Map();
  for (const entry of readEntries(object)) {
    const isNamed = entry.depth === 1 && entry.name && (entry.tag === 'typedef' || entry.tag in KEYWORDS);
    const type = bare(entry);
    if (!isNamed || !type || type.declaration || type.tag === 'subroutine_type') continue;
    const isCompilersOwn = !Number(entry.decl_line);
    if (isCompilersOwn) continue;
    types.set(entry.tag === 'typedef' ? entry.name : `${KEYWORDS[entry.tag]} ${entry.name}`, describeEntry(entry));
  }
  return types;
}
