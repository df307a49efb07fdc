/** Writes a schema as `%` lines: with its layout for the preamble of a dump, without for a pack. */
import { spellExpression } from './expression.js';
import type { Hint } from './hint-targets.js';
import { firstName, namedMembers } from './members.js';
import { isPortable, type Schema } from './schema.js';
import { spellType, type Widths } from './spelling.js';
import { parseText } from './syntax.js';
import { type EnumType, innermost, isRecord, type Member, type RecordType } from './types.js';

export function spellSequence({ sequence }: Schema): string {
  const items = sequence.map(({ type, count }) => {
    if (count === 'bare' || count === 'all') return count === 'bare' ? type.name : `${type.name}[]`;
    const spelled = spellExpression(count);
    return spelled === '1' && sequence.length > 1 ? type.name : `${type.name}[${spelled}]`;
  });
  return items.join(', ');
}

/** In a fixed order. A pack has no use for the words that are about addresses or the bytes of one layout. */
function hintWords({ hints = {}, type }: Member, widths: Widths): string[] {
  const { count, select, flags, container, offset, endian, checksum } = hints;
  const leaf = innermost(type);
  const hasLayout = widths !== 'portable';
  const armName = (arm: number): string => (isRecord(type) && firstName(type.members[arm])) || '';
  const words = [
    hasLayout && offset && `offset=${offset}`,
    hints.as && leaf.kind === 'pointer' && `as=${spellType(leaf.target, widths)}`,
    container && `container=${[container.type.name, ...container.path].join('.')}`,
    count && `count=${spellExpression(count)}`,
    select &&
      `select=${select.selector.join('.')}:${select.cases.map(({ label, arm }) => `${label}=${armName(arm)}`).join(',')}`,
    hasLayout && endian && `endian=${endian}`,
    hasLayout && checksum && `checksum=${checksum.algorithm}(${checksum.from.join('.')}..${checksum.to.join('.')})`,
    ...(['opaque', 'string', 'bytes', 'key', 'hex', 'time'] as const).map((word) => hints[word] && word),
    flags && `flags=${flags.name}`,
  ];
  return words.filter((word) => typeof word === 'string');
}

function describeMember(member: Member, widths: Widths): string {
  const { name, type, offset, bits } = member;
  const hasLayout = widths !== 'portable';
  // Whether an enum bit-field is signed depends on the ABI, so a pack holds it as a whole enum.
  const width = bits !== undefined && (hasLayout || type.kind !== 'enum') ? `:${bits.width}` : '';
  const position = hasLayout ? [`@${offset}${bits === undefined ? '' : `.${bits.start}`}`] : [];
  const declaration = (name === undefined ? '' : `${name}: `) + spellType(type, widths, true) + width;
  return `%  ${[declaration, ...position, ...hintWords(member, widths)].join(' ')}`;
}

function describeRecord(record: RecordType, widths: Widths): string[] {
  const size = widths === 'portable' ? '' : ` size=${record.size}`;
  const like = record.like === undefined ? '' : ` like=${record.like.name}`;
  return [
    `%${record.kind} ${record.name}${size}${like}`,
    ...record.members.map((member) => describeMember(member, widths)),
  ];
}

function describeEnum({ name, size, signed, values }: EnumType, widths: Widths): string {
  const needsUnsigned = values.some(({ value }) => value >= 1n << 63n);
  const [bits, isSigned] = widths === 'portable' ? [Math.max(64, size * 8), !needsUnsigned] : [size * 8, signed];
  const list = values.map((each) => `${each.name} = ${each.value}`).join(', ');
  return `%enum ${name}: ${isSigned ? '' : 'u'}int${bits}_t { ${list} }`;
}

function describe(schema: Schema, widths: Widths, sequence: string): string[] {
  return [
    `%type ${sequence}`,
    ...schema.records.flatMap((record) => describeRecord(record, widths)),
    ...schema.enums.map((type) => describeEnum(type, widths)),
  ];
}

/** The schema of a pack: the same lines on every ABI. */
export function describePortable(schema: Schema): string[] {
  const { sequence } = schema;
  return describe(schema, 'portable', sequence.length === 1 ? sequence[0].type.name : spellSequence(schema));
}

export function describeSchema(schema: Schema): string[] {
  if (isPortable(schema)) return describePortable(schema);
  const { name, endian, pointerSize } = schema.target;
  return [
    `%target ${name} endian=${endian} pointer=${pointerSize}`,
    ...describe(schema, 'both', spellSequence(schema)),
  ];
}

/** The hints of a dump, for a new schema whose roots may go by other names. */
export function hintsOf(schema: Schema, rootNames: ReadonlyMap<string, string>): Hint[] {
  const anonymous = new Set(
    schema.records.flatMap(({ members }) => members.filter(({ name }) => name === undefined).map(({ type }) => type)),
  );
  const rename = (name: string): string => rootNames.get(name) ?? name;
  return schema.records
    .filter((record) => !anonymous.has(record))
    .flatMap((record) => {
      const members = new Set([...namedMembers(record).values()].flatMap(({ chain }) => chain));
      const [typeName, ...steps] = record.name.split('.');
      return [...members].flatMap((member): Hint[] => {
        const text = hintWords(member, 'native').join(' ');
        if (text === '') return [];
        const path = [rename(typeName), ...steps, firstName(member) ?? ''];
        const place = { file: 'a hint in the dump', excerpt: `${path.join('.')} ${text}` };
        return [{ path, words: parseText('HintWords', text), place, optional: true }];
      });
    });
}
