/** Members that hold the same signature in every record. */
import { hex } from '../../support/words.js';
import { hasHint, type Instances, type NamedMember, valuesOf } from '../instances.js';
import { constantsOf, hasWord, isDistinctive } from '../names.js';
import { allOf, hintProposal, type Proposal } from '../proposal.js';

const MAGIC_WORD = /^(?:magic|signature|sig|sync|cookie|marker|preamble|fourcc|sof)\d*$/;
/** A value that stays the same through this many records is no accident. */
const TELLING_RECORDS = 3;

function expecting({ type }: Instances, { name }: NamedMember, value: string): string {
  return `${type.name}.${name} expect=${value}`;
}

function ofInteger(instances: Instances, member: NamedMember): Proposal[] {
  const [value, ...others] = valuesOf(instances, member);
  if (value === 0n || others.some((other) => other !== value)) return [];
  const isNamed = hasWord(member.name, MAGIC_WORD);
  const constant = constantsOf(instances.reading.loaded.types).find(
    (each) => each.value === value && hasWord(each.name, MAGIC_WORD),
  );
  const where = `in ${allOf(instances.spans.length)}`;
  if (constant !== undefined && (isNamed || isDistinctive(value))) {
    return [
      hintProposal(
        expecting(instances, member, constant.name),
        'sure',
        `it is ${constant.name} (${hex(value)}) ${where}`,
      ),
    ];
  }
  const certainty = others.length + 1 >= TELLING_RECORDS ? 'sure' : 'likely';
  const evidence = `it is named like a signature, and has this value ${where}`;
  return isNamed ? [hintProposal(expecting(instances, member, hex(value)), certainty, evidence)] : [];
}

function ofText(instances: Instances, member: NamedMember): Proposal[] {
  const { reading, spans } = instances;
  const texts = new Set(
    spans.map(({ at }) =>
      String.fromCharCode(...reading.heap.bytes.subarray(at + member.offset, at + member.offset + member.type.size)),
    ),
  );
  const text = /^([ !#-[\]-~]+)\0*$/.exec([...texts][0])?.[1];
  if (texts.size > 1 || text === undefined) return [];
  const evidence = `it is named like a signature, and has this text in ${allOf(spans.length)}`;
  return [
    hintProposal(
      expecting(instances, member, `"${text}"`),
      spans.length >= TELLING_RECORDS ? 'sure' : 'likely',
      evidence,
    ),
  ];
}

export function proposeMagic(instances: Instances): Proposal[] {
  return instances.members.flatMap((member) => {
    const { type } = member;
    if (hasHint(member, 'expect', 'checksum')) return [];
    if (type.kind === 'int' && type.role !== 'bool') return ofInteger(instances, member);
    const isText =
      type.kind === 'array' && type.element.kind === 'int' && type.element.role === 'char' && type.element.size === 1;
    return isText && type.size <= 32 && hasWord(member.name, MAGIC_WORD) ? ofText(instances, member) : [];
  });
}
