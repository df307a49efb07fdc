/** Judges from names and places alone which member looks like the count of a pointer or an array. */
import { namedMembers } from './members.js';
import { isRecord, type Member, type RecordType, type Type } from './types.js';

export interface LikelyCount {
  readonly name: string;
  /** `named`: it is named after the member, as `n_points` is. `beside`: it is a `count` or the like, close to it. */
  readonly evidence: 'named' | 'beside';
}

const LENGTH_WORDS = 'length|len|size|sz';
const COUNT_WORDS = `${LENGTH_WORDS}|count|cnt|number|num|nmemb|nelems?|nr|nb|n|used|total`;

/** `numPoints` and `num_points` both give `num_point`. */
function plainName(name: string): string {
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();
  return words
    .replace(/^(?:m|p|ptr)?_+|_+(?:ptr|base|data|buf|list|array)?$/g, '')
    .replace(/ies$/, 'y')
    .replace(/(?:(?<=x|ch|sh|ss)e|(?<!s))s$/, '');
}

function isNamedAfter(count: string, subject: string): boolean {
  if (subject.endsWith('v') && count === `${subject.slice(0, -1)}c`) return true;
  const stem = plainName(subject);
  if (stem === '' || !plainName(count).includes(stem)) return false;
  const around = plainName(count).split(stem).join(' ');
  return new RegExp(`^(?:(?:${COUNT_WORDS})(?:_of)?_? | s?_?(?:${COUNT_WORDS}))$`).test(around);
}

function elementOf({ type }: Member): Type | string | undefined {
  return type.kind === 'pointer' ? type.target : type.kind === 'array' ? type.element : undefined;
}

/** A `count` beside the head of a list or the root of a tree counts its nodes. */
function isLinked(element: Type | string | undefined): boolean {
  if (typeof element !== 'object' || !isRecord(element)) return false;
  return element.members.some(({ type }) => type.kind === 'pointer' && type.target === element);
}

/** `member` is a pointer or an array that `record` declares, directly or in an anonymous member. */
export function likelyCount(record: RecordType, member: Member): LikelyCount | undefined {
  const members = [...namedMembers(record).values()].map((found) => found.member);
  const nameOf = ({ name = '' }: Member): string => name;
  const element = elementOf(member);
  const integers = members.filter(({ type }) => type.kind === 'int' && type.role === 'number');
  if (element === undefined || element === 'function' || record.kind === 'union' || isLinked(element)) return undefined;

  const named = integers.find((each) => isNamedAfter(nameOf(each), nameOf(member)));
  if (named !== undefined) return { name: nameOf(named), evidence: 'named' };

  // Text has a length. A `count` beside a name counts something else.
  const isText = typeof element === 'object' && element.kind === 'int' && element.role === 'char';
  const word = new RegExp(isText ? `^(?:${LENGTH_WORDS})$` : `(?:^|_)(?:${COUNT_WORDS})(?:_|$)`);
  const rivals = members.filter((each) => each !== member && elementOf(each) !== undefined);
  const distance = (each: Member): number => Math.abs(members.indexOf(each) - members.indexOf(member));
  const beside = integers
    .filter((each) => word.test(plainName(nameOf(each))) && (distance(each) <= 2 || rivals.length === 0))
    .filter((each) => !rivals.some((rival) => isNamedAfter(nameOf(each), nameOf(rival))))
    .sort((a, b) => distance(a) - distance(b));
  return beside.length === 0 ? undefined : { name: nameOf(beside[0]), evidence: 'beside' };
}
