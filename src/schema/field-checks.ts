/** What the `checksum` and `expect` hints come to in a plan. */
import { checksumAlgorithm } from './checksum-algorithms.js';
import { isTrue } from './evaluate.js';
import type { Expression } from './expression.js';
import type { Expectation, ScalarField } from './fields.js';
import type { Use } from './flatten.js';
import type { Checksum } from './hints/checks.js';
import { badHint } from './hints/hint.js';
import { findMember, type FoundMember, namedMembers } from './members.js';
import { evaluatorOf } from './operands.js';
import { endOf, type Member, type RecordType } from './types.js';

function isAcrossRecords(checksum: Checksum | undefined): boolean {
  return (checksum?.from.type ?? checksum?.to.type) !== undefined;
}

/** Whether its own checksums need the bytes of the file: where one covers other records, or its size is not its type's. */
export function checksumsNeedFramer(record: RecordType): boolean {
  const members = [...namedMembers(record).values()];
  return record.hints?.size !== undefined || members.some(({ member }) => isAcrossRecords(member.hints?.checksum));
}

function endOfFound({ member, offset }: FoundMember): number {
  return offset + endOf(member) - member.offset;
}

/** Whether its bytes run to the end of the record, however long that is. */
function isOpenEnded({ type }: Member): boolean {
  const last = type.kind === 'struct' ? type.members.at(-1) : undefined;
  return type.kind === 'array' ? type.length === undefined : last !== undefined && isOpenEnded(last);
}

/** Where the range starts and ends, each in its own record. An end that is left out spares a checksum that stands there. */
function rangeOf({ from, to }: Checksum, holder: RecordType, own: Member): { start: number; end: number | 'flexible' } {
  const all = [...namedMembers(holder).values()];
  const self = all.find(({ member }) => member === own) as FoundMember;
  const [first, last] = [from, to].map(({ type = holder, path }) => findMember(type, path));
  const standsFirst = from.type === undefined && self.offset === 0;
  const standsLast = to.type === undefined && all.at(-1) === self;
  const start = first?.offset ?? (standsFirst ? endOfFound(self) : 0);
  if (last !== undefined) return { start, end: isOpenEnded(last.member) ? 'flexible' : endOfFound(last) };
  return { start, end: standsLast ? self.offset : 'flexible' };
}

export function checksumOf(use: Use, isFramed: boolean): Pick<ScalarField, 'checksum' | 'framedChecksum'> {
  const { hints, parent, member, path } = use;
  const { checksum } = hints;
  if (checksum === undefined || parent === undefined || member === undefined) return {};
  const algorithm = checksumAlgorithm(checksum.algorithm);
  const { start, end } = rangeOf(checksum, parent.type, member);
  if (isFramed) return { framedChecksum: { algorithm, start, end, from: checksum.from.type, to: checksum.to.type } };
  if (isAcrossRecords(checksum))
    throw badHint(`${path} covers other records, so ${parent.type.name} cannot lie inside another type`);
  const varies = parent.type.members.slice(-1).some(isOpenEnded);
  const fixedEnd = parent.offset + (end === 'flexible' ? parent.type.size : end);
  return { checksum: { algorithm, start: parent.offset + start, end: end === 'flexible' && varies ? end : fixedEnd } };
}

export function expectationOf({ hints: { expect: value }, parent, member }: Use): { expect?: Expectation } {
  if (value === undefined || parent === undefined || member?.name === undefined) return {};
  const left: Expression = { kind: 'member', path: [member.name] };
  const test = evaluatorOf({ kind: 'binary', operator: '==', left, right: value }, parent);
  return { expect: { value, actual: evaluatorOf(left, parent), holds: (view, base) => isTrue(test(view, base)) } };
}
