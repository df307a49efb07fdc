/** What generated code could not do safely, and what it would leave out. */
import { likelyCount } from '../schema/likely-count.js';
import { firstName } from '../schema/members.js';
import { isRecord, type RecordType } from '../schema/types.js';
import type { Warn } from '../support/errors.js';
import { listSome } from '../support/suggest.js';
import { followedIn, keptArmOf } from './node-facts.js';
import { isFollowed, type Node } from './nodes.js';
import { refusal } from './refusal.js';
import { uncoveredArm } from './union-coverage.js';

function checkNode(node: Node): void {
  const { type, hints, path, role, lvalue } = node;
  if (type.kind === 'pointer' && type.offset !== undefined) {
    throw refusal(
      `${path} has an offset= hint, which is about a file and not about memory`,
      'leave the hint out for gen-c',
    );
  }
  if (type.kind === 'enum' && type.size > 8)
    throw refusal(`the enum of ${path} has more than 64 bits`, 'use an integer');
  if (role === 'bit-field' && (lvalue.member?.bits?.width ?? 0) > 64)
    throw refusal(`the bit-field ${path} has more than 64 bits`, 'split it, or use a whole integer');
  if (role === 'bit-field' && /\bconst\b/.test(lvalue.member?.declaredType ?? ''))
    throw refusal(`the bit-field ${path} is const, so no C code can set it`, 'remove the const');
  if (hints.mask !== undefined && type.kind === 'pointer' && !isFollowed(type))
    throw refusal(`${path} has a mask= hint, but it is not followed`, 'add as=TYPE, or leave the hint out for gen-c');
  const framing = isRecord(type)
    ? (['size', 'when'] as const).find((word) => type.hints?.[word] !== undefined)
    : undefined;
  if (framing !== undefined)
    throw refusal(
      `${path} has a ${framing}= hint, which is about a file and not about memory`,
      'leave the hint out for gen-c',
    );
  const pointer = type.kind === 'union' && hints.select === undefined ? followedIn(node) : undefined;
  if (pointer !== undefined) {
    throw refusal(
      `${pointer.path} is a pointer in a union, and nothing says when it is the member in use`,
      `give the union a select= hint, or add --hint '${pointer.path} opaque'`,
    );
  }
}

function warnOfUnion(node: Node, warn: Warn): void {
  const [{ path }, union] = [node, node.type as RecordType];
  const lost = uncoveredArm(union, keptArmOf(node));
  if (lost === undefined) return;
  const kept = firstName(union.members[keptArmOf(node)]);
  warn({
    message: `the union in ${path} is saved as its member ${kept}, which does not cover all of ${firstName(lost)}`,
    help: 'say which member is in use with a select= hint',
  });
}

/** With no hint, a pointer leads to one element or to a string, so the others of an array would be lost. */
function warnOfCount({ link, hints, lvalue: { member }, scope, path, isIndirect, type }: Node, warn: Warn): void {
  if (link === undefined || isIndirect || member?.type !== type) return;
  if (hints.count ?? hints.until ?? hints.container ?? hints.string) return;
  const count = likelyCount(scope?.type as RecordType, member)?.name;
  if (count === undefined) return;
  const isString = link.object.role === 'string-object';
  warn({
    message: `${path} is saved as ${isString ? 'a string, up to its NUL' : 'one element'}, but ${count} looks like its count`,
    help: `add --hint '${path} count=${count}'; if it is not, the hint ${isString ? 'string' : 'count=1'} silences this`,
  });
}

export function review(nodes: readonly Node[], warn: Warn): void {
  nodes.forEach(checkNode);
  const pathsOf = (test: (node: Node) => boolean): string[] => [...new Set(nodes.filter(test).map(({ path }) => path))];
  const unfollowed = pathsOf(
    ({ type, lvalue }) => type.kind === 'pointer' && !isFollowed(type) && !lvalue.member?.hints?.opaque,
  );
  if (unfollowed.length > 0) {
    warn({
      message: `these pointers cannot be followed, so they are saved as null: ${listSome(unfollowed)}`,
      help: 'the as= hint says what one points to, and the opaque hint silences this',
    });
  }
  const uncounted = pathsOf(
    ({ type, hints, role }) => type.kind === 'array' && !type.length && !hints.count && !hints.until && !role,
  );
  if (uncounted.length > 0)
    warn({
      message: `these arrays have no length, so they are not saved: ${listSome(uncounted)}`,
      help: 'add a count= hint',
    });
  const expected = pathsOf(({ hints }) => hints.expect !== undefined);
  if (expected.length > 0)
    warn({
      message: `generated code does not check expect=, so these are saved and loaded as they are: ${listSome(expected)}`,
      help: 'test them in your own code; a pack has a schema and CRCs of its own',
    });
  for (const node of nodes) warnOfCount(node, warn);
  for (const node of nodes) if (node.type.kind === 'union' && node.hints.select === undefined) warnOfUnion(node, warn);
}
