/** Hints that say which member of a union to show: `select=` and `show=`. */
import { suggest } from '../../support/suggest.js';
import { firstName, namedMembers } from '../members.js';
import type { SelectNode } from '../syntax.js';
import { innermost, isRecord, type RecordType, type Type } from '../types.js';
import { ALWAYS, type ArgumentText, badHint, type MemberHint, type TypeHint } from './hint.js';

export interface Select {
  readonly selector: readonly string[];
  /** `label` is how the value is written; `arm` indexes the union's members. */
  readonly cases: readonly { readonly value: bigint; readonly label: string; readonly arm: number }[];
}

/** The index of the member that is called so, or that is an anonymous struct with such a member. */
function armNamed(union: RecordType, name: string): number {
  const arms = namedMembers(union);
  const found = arms.get(name);
  if (found === undefined) throw badHint(`the union has no member ${name}`, suggest(name, arms.keys()));
  return union.members.indexOf(found.chain[0]);
}

function spellArm(arm: number, type: Type): string {
  const union = innermost(type);
  return (isRecord(union) && firstName(union.members[arm])) || '';
}

export const select: MemberHint<SelectNode, Select> = {
  form: 'MEMBER:VALUE=ARM,…',
  isForUnion: true,
  isInVersion1: ALWAYS,
  parse: (text) => text.read('Select'),
  check({ selector, cases }, subject) {
    const { member, context } = subject;
    subject.require(member.type.kind === 'union', 'a union');
    const { type } = subject.sibling(selector).member;
    if (type.kind !== 'int' && type.kind !== 'enum') throw badHint(`${selector.join('.')} is not an integer`);
    const known = type.kind === 'enum' ? type.values : [];
    const valueOf = (label: string): bigint => {
      const own = known.find(({ name }) => name === label);
      const value = own?.value ?? context.constant(label);
      const names = known.map(({ name }) => name);
      if (value === undefined) throw badHint(`there is no constant ${label}`, suggest(label, names));
      if (own === undefined) context.onHeaderValue();
      return value;
    };
    const seen = new Set<bigint>();
    const resolved = cases.map(({ label, arm }) => {
      const value = typeof label === 'bigint' ? label : valueOf(label);
      if (seen.has(value)) throw badHint(`select= lists the value ${label} twice`);
      seen.add(value);
      const name = known.find((each) => each.value === value)?.name;
      return { value, label: name ?? `${value}`, arm: armNamed(member.type as RecordType, arm) };
    });
    return { selector, cases: resolved.sort((a, b) => (a.value < b.value ? -1 : 1)) };
  },
  spell: ({ selector, cases }, { type }) =>
    `${selector.join('.')}:${cases.map(({ label, arm }) => `${label}=${spellArm(arm, type)}`).join(',')}`,
};

const SHOW = { form: 'MEMBER', isForShow: ALWAYS, parse: (text: ArgumentText): string => text.read('TypeReference') };

export const show: MemberHint<string, number> = {
  ...SHOW,
  isForUnion: true,
  check(name, subject) {
    const union = innermost(subject.member.type);
    subject.require(union.kind === 'union', 'a union');
    return armNamed(union as RecordType, name);
  },
  spell: (arm, { type }) => spellArm(arm, type),
};

export const showOfType: TypeHint<string, number> = {
  ...SHOW,
  check(name, { record }) {
    if (record.kind === 'union') return armNamed(record, name);
    throw badHint(
      `the show hint is for a union, but ${record.name} is a struct`,
      `name the union, as in '${record.name}.MEMBER show=${name}'`,
    );
  },
  spell: spellArm,
};
