/** What defining a struct, a union and an enum have in common. */
import { mergeDoubts } from '../doubts.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import { broken, type CType, type EnumBody, newTag, orBroken, type RecordBody, type Tag } from '../types.js';
import type { Scope } from './scope.js';

/** Gives the tag the body that `define` makes, or the error that it raises. */
export function defineTag(
  at: Token,
  name: Token | null,
  scope: Scope,
  define: (tag: Tag) => RecordBody | EnumBody,
): Tag {
  const keyword = at.text as Tag['keyword'];
  const tag = name ? scope.tagNamed(keyword, name) : newTag(keyword, undefined, at);
  const [body, doubts] = scope.withOwnDoubts(() => orBroken(() => define(tag)));
  if (body.kind === 'broken') scope.noteFailure(body.error);
  tag.doubts = mergeDoubts(tag.doubts, doubts);
  // This is looked at only now, since the body may itself have defined the tag.
  const earlier = completes(body, tag.body) ? undefined : tag.body;
  scope.metUnknown ||= earlier !== undefined;
  if (!earlier) {
    tag.at = name ?? at;
    tag.body = body;
    if (keyword !== 'enum') scope.records.push(tag);
  } else if (earlier.kind !== 'broken' && (body.kind === 'broken' || !sameBody(earlier, body, scope, at))) {
    const { file, line } = placeOf(tag.at);
    const message = `${keyword} ${tag.name} is already defined differently, at ${file}:${line}`;
    tag.body = broken(errorAt(name ?? at, 'header-syntax', message, 'keep one definition; a -D may choose it'));
  }
  return tag;
}

/** An enum with a fixed type has a size before it has values. */
function completes(body: Tag['body'], earlier: Tag['body']): boolean {
  if (earlier?.kind !== 'enum' || earlier.values.length > 0) return false;
  return body?.kind !== 'enum' || body.integer.model.size === earlier.integer.model.size;
}

function sameBody(a: RecordBody | EnumBody, b: RecordBody | EnumBody, scope: Scope, at: Token): boolean {
  const describe = (body: RecordBody | EnumBody): string =>
    body.kind === 'enum'
      ? [body.integer.model.size, ...body.values.map(({ name, value }) => `${name}=${value}`)].join()
      : JSON.stringify([
          body.measure,
          body.members.map((member) => ({ ...member, at: undefined, written: undefined, type: undefined })),
        ]);
  const description = describe(a);
  scope.budget.spend(description.length / 10, at);
  return description === describe(b);
}

/** Whether bytes read the same through either type. */
export function sameLayout(a: CType, b: CType, scope: Scope, at: Token): boolean {
  if (a.align !== b.align || a.atomic !== b.atomic) return false;
  if (a.kind === 'int' && b.kind === 'int') return a.model.size === b.model.size && a.model.signed === b.model.signed;
  if (a.kind === 'float' && b.kind === 'float') return a.model.format === b.model.format;
  if (a.kind === 'array' && b.kind === 'array')
    return a.length === b.length && sameLayout(a.element, b.element, scope, at);
  if (a.kind !== 'tagged' || b.kind !== 'tagged') return a.kind === b.kind;
  const [one, other] = [a.tag.body, b.tag.body];
  return (
    a.tag === b.tag ||
    (!!one && !!other && one.kind !== 'broken' && other.kind !== 'broken' && sameBody(one, other, scope, at))
  );
}
