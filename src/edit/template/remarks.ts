/** What a template says above a member: the header's own comments, and the choices that its type gives. */
import { firstName, findMember } from '../../schema/members.js';
import { innermost, isRecord, type Member, type Type } from '../../schema/types.js';
import { listSome } from '../../support/suggest.js';

/** The members that a path goes through, anonymous ones too. */
function membersOn(root: Type, path: string): Member[] {
  const members: Member[] = [];
  for (const name of path.replace(/\[[^\]]*\]/g, '').split('.')) {
    const holder = innermost(members.at(-1)?.type ?? root);
    const found = isRecord(holder) ? findMember(holder, [name]) : undefined;
    if (found === undefined) break;
    members.push(...found.chain);
  }
  return members;
}

function choicesOf({ type }: Member): string[] {
  const leaf = innermost(type);
  if (leaf.kind === 'enum' && leaf.values.length > 1)
    return [
      `one of ${listSome(
        leaf.values.map(({ name }) => name),
        12,
      )}`,
    ];
  const names = leaf.kind === 'union' ? leaf.members.flatMap((member) => firstName(member) ?? []) : [];
  return names.length > 1 ? [`a union of ${listSome(names, 12)}: give the members of one`] : [];
}

/** Each member is described once, however many elements or records have it. */
export class Remarks {
  private readonly told = new Set<Member | Type>();

  forType(type: Type): string[] {
    return isRecord(type) && this.isNew(type) ? (type.comment?.split('\n') ?? []) : [];
  }

  forPath(root: Type, path: string): string[] {
    return membersOn(root, path)
      .filter((member) => this.isNew(member))
      .flatMap((member) => [
        ...(member.comment?.split('\n') ?? this.forType(innermost(member.type))),
        ...choicesOf(member),
      ]);
  }

  private isNew(subject: Member | Type): boolean {
    return this.told.size < this.told.add(subject).size;
  }
}
