/** Structs and unions: from their members to their layout. */
import { StructdumpError } from '../../support/errors.js';
import { type Abi, rulesFor } from '../abi.js';
import { memberAlign, type RecordLayout, type RecordShape } from '../layout/shapes.js';
import { layOut } from '../layout/layout.js';
import { checkMeasure } from '../measure.js';
import { parseAs } from '../parse/parser.js';
import { cplusplusError } from '../parse/syntax-errors.js';
import type { RecordSpecifier, RecordSyntax } from '../parse/syntax.js';
import type { LayoutRules } from '../targets.js';
import { attempt, errorAt, type Token } from '../tokens.js';
import { asInteger, newTag, type PlacedMember, type RecordBody, type Tag } from '../types.js';
import { checkAssertion } from './assertions.js';
import { plainName } from './attribute-names.js';
import { doubtPacked, type Effects, onType, readAttributes, unsupportedAttribute } from './attributes.js';
import { defineTag } from './definitions.js';
import { checkFlexibleArrays, type DeclaredMember, namedMembers, readMembers } from './members.js';
import type { Scope } from './scope.js';

const STEPS_PER_RECORD = 10;

export function recordTag(specifier: RecordSpecifier, scope: Scope): Tag {
  const { at, name, body, attributes } = specifier;
  if (body) return defineTag(at, name, scope, (tag) => recordBody(specifier, body, tag, scope));
  const keyword = at.text as Tag['keyword'];
  const tag = name ? scope.tagNamed(keyword, name) : newTag(keyword, undefined, at);
  if (attributes.length > 0 && !tag.body) tag.earlyAttributes = onType(attributes);
  return tag;
}

function collectMembers(syntax: RecordSyntax, tag: Tag, scope: Scope): DeclaredMember[] {
  // Every member is read even after one fails, since it may define a tag or an enumerator that others use.
  const results = syntax.members.map((member) =>
    attempt(() => {
      if (member.kind === 'declaration') return readMembers(member, tag, scope);
      if (member.kind === 'assertion') checkAssertion(member, scope);
      else {
        const [first, second] = member.tokens;
        if (first.text === '~' || (first.text === tag.name && second?.text === '(')) throw cplusplusError(first);
        parseAs('Member', member.tokens, scope);
        throw errorAt(first, 'header-syntax', 'cannot read this member', 'correct it');
      }
      return [];
    }),
  );
  return results.flatMap((result) => {
    if (result instanceof StructdumpError) throw result;
    return result;
  });
}

function recordBody(specifier: RecordSpecifier, syntax: RecordSyntax, tag: Tag, scope: Scope): RecordBody {
  const declared = collectMembers(syntax, tag, scope);
  return layOutRecord(specifier, syntax, declared, tag, scope, (shape) => layOut(shape, scope.abi)).body;
}

/** Applies the attributes and pragmas, and has `place` put the members where the language's rules say. */
export function layOutRecord<Placed extends RecordLayout>(
  { at, attributes }: RecordSpecifier,
  syntax: RecordSyntax,
  declared: readonly DeclaredMember[],
  tag: Tag,
  scope: Scope,
  place: (shape: RecordShape) => Placed,
): { readonly body: RecordBody; readonly placement: Placed } {
  const { abi } = scope;
  checkFlexibleArrays(declared, tag);
  const isGcc = abi.compiler === 'gcc';
  // GCC ignores the attributes of a forward declaration, and heeds the pragmas at the closing brace.
  const early = tag.earlyAttributes ?? [];
  if (isGcc) doubtPacked(readAttributes(early, scope).packed, scope);
  const effects = readAttributes(isGcc ? attributes : [...early, ...attributes], scope);
  const pragmas = scope.pragmas.at(isGcc ? syntax.close : syntax.open);
  if (pragmas.error) throw pragmas.error;
  if (pragmas.doubt) scope.doubt(pragmas.doubt);
  if (effects.mode || effects.vector)
    throw unsupportedAttribute(effects.vector?.at ?? effects.mode ?? at, ' on a struct');

  if (effects.packed?.text === '__packed' && declared.some(({ field }) => field.width !== undefined)) {
    throw unsupportedAttribute(effects.packed, ' with bit-fields');
  }
  const pack = pragmas.pack ?? abi.pack ?? Infinity;
  const alignedBits = declared.find(({ isAlignedByMsvc, field }) => isAlignedByMsvc && field.width !== undefined);
  if (alignedBits && pack < Math.max(alignedBits.field.align ?? 1, alignedBits.field.type.requiredAlign)) {
    const message = 'MSVC and clang disagree on an aligned bit-field in a packed struct';
    throw errorAt(alignedBits.at, 'unsupported', message, 'align the struct instead');
  }
  const fields = declared.map(({ field }) => (effects.packed ? { ...field, packed: true } : field));
  const shape = {
    isUnion: tag.keyword === 'union',
    fields,
    align: effects.typeAlign,
    isAlignedByMsvc: effects.isAlignedByMsvc,
    isPacked: effects.packed !== undefined,
    pack,
    rules: rulesOf(effects.rules, abi),
  };
  const placement = place(shape);
  const { positions, measure } = placement;
  checkMeasure(measure, at);

  const members = declared.flatMap((member, index): PlacedMember[] => {
    const { at, written, name, type, declaredType, countedBy, initial } = member;
    const { width } = member.field;
    if (name === undefined && width !== undefined) return [];
    const position = positions[index];
    const hints = [
      ...(countedBy ? [`count=${countedBy}`] : []),
      ...orderHints(member, effects.order ?? pragmas.order, abi),
    ];
    const bits = width === undefined ? undefined : { start: position % 8, width };
    const align = memberAlign(fields[index], pack);
    return [{ at, written, name, type, offset: Math.floor(position / 8), bits, declaredType, hints, align, initial }];
  });
  const named = namedMembers(members);
  scope.budget.spend(STEPS_PER_RECORD + 2 * named.size, at);
  return {
    body: { kind: 'record', members, named, measure, keyword: at, braces: [syntax.open, syntax.close] },
    placement,
  };
}

function rulesOf(attribute: Token | undefined, abi: Abi): LayoutRules {
  if (!attribute) return abi.rules;
  const rules = rulesFor(plainName(attribute.text) === 'ms_struct', abi);
  if (rules) return rules;
  throw unsupportedAttribute(attribute, ` for ${abi.name}`);
}

/** `scalar_storage_order` reverses numbers and arrays of them, but not pointers, vectors or inner records. */
function orderHints({ type, field }: DeclaredMember, order: Effects['order'], abi: Abi): string[] {
  if (!order || order.endian === abi.endian) return [];
  const refuse = (what: string): never => {
    const help = `if all of the file is ${order.endian}-endian, use --endian ${order.endian}`;
    throw errorAt(order.at, 'unsupported', `cannot lay out scalar_storage_order ${what}`, help);
  };
  if (abi.compiler !== 'gcc') refuse(`for ${abi.name}, whose compiler ignores it`);
  if (field.width !== undefined) refuse('with bit-fields');
  while (type.kind === 'array' && !type.isVector) type = type.element;
  if (type.kind === 'float' && /x87|ibm128/.test(type.model.format)) refuse('with long double');
  const scalar = type.kind === 'float' ? type : asInteger(type);
  return scalar && scalar.model.size > 1 ? [`endian=${order.endian}`] : [];
}
