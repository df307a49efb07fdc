/** Whether a class is "plain old data". If it is, a class derived from it may not use the padding at its end. */
import type { Abi } from '../../abi.js';
import type { CType } from '../../types.js';
import { type ClassParts, elementClassOf } from './class-body.js';
import type { Special } from './special-members.js';

export interface Plainness {
  readonly isEmpty: boolean;
  /** As the target's compiler decides it. */
  readonly isPlain: boolean;
  /** Set if other versions of that compiler, or of C++, decide it the other way: which ones. */
  readonly dispute: string | undefined;
  /** Whether making one runs code that we cannot see. */
  readonly runsConstructor: boolean;
  /** The two halves of what C++11 calls plain. */
  readonly isTrivial: boolean;
  readonly isStandardLayout: boolean;
}

const CONSTRUCTORS: readonly Special[] = [
  'default constructor',
  'copy constructor',
  'move constructor',
  'other constructor',
];

function isReference(type: CType): boolean {
  return type.kind === 'pointer' && type.isReference === true;
}

export function plainnessOf(parts: ClassParts, abi: Abi): Plainness {
  const { bases, members, special } = parts;
  const inner = [...bases.map(({ body }) => body), ...members.flatMap(({ type }) => elementClassOf(type) ?? [])].map(
    ({ facts }) => facts,
  );
  const hasConstructor = CONSTRUCTORS.some((one) => special.has(one));
  const isTrivial =
    [...special].every(
      ([one, how]) => how !== 'provided' || one === 'other constructor' || one === 'explicit constructor',
    ) &&
    (!hasConstructor || special.has('default constructor')) &&
    !members.some(({ initial }) => initial) &&
    inner.every((facts) => facts.isTrivial);
  const isStandardLayout = hasStandardLayout(parts) && inner.every((facts) => facts.isStandardLayout);
  return {
    isEmpty: members.every(({ field }) => field.width === 0) && bases.every(({ body }) => body.facts.isEmpty),
    runsConstructor:
      CONSTRUCTORS.some((one) => special.get(one) === 'provided') ||
      bases.some(({ body }) => body.facts.runsConstructor),
    isTrivial,
    isStandardLayout,
    ...(abi.plainData === 'c++11'
      ? { isPlain: isTrivial && isStandardLayout, dispute: undefined }
      : plainByCxx03(parts, inner, abi)),
  };
}

function hasStandardLayout({ bases, members }: ClassParts): boolean {
  const holders = bases.filter(({ body }) => !body.facts.isEmpty).length + Number(members.length > 0);
  const first = members[0]?.type;
  return (
    holders <= 1 &&
    members.every(({ access, type }) => access === members[0].access && !isReference(type)) &&
    !bases.some(({ tag }) => first?.kind === 'tagged' && first.tag === tag)
  );
}

/** The ABI goes by C++03, which had no `= default` and no default initialisers. Compilers have differed on those. */
function plainByCxx03(
  { bases, members, special }: ClassParts,
  inner: readonly Plainness[],
  abi: Abi,
): Pick<Plainness, 'isPlain' | 'dispute'> {
  const isGcc = abi.compiler === 'gcc';
  const isSurelyNot =
    bases.length > 0 ||
    members.some(
      ({ access, type, name, field }) =>
        (access !== 'public' && (isGcc || name !== undefined || field.width === undefined)) || isReference(type),
    ) ||
    inner.some(({ isPlain, dispute }) => !isPlain && dispute === undefined) ||
    [...special].some(
      ([one, how]) => one === 'explicit constructor' || (how === 'provided' && !(isGcc && one === 'move assignment')),
    );
  const hasInitializer = members.some(({ initial }) => initial);
  if (isSurelyNot || (!isGcc && (hasInitializer || special.size > 0))) return { isPlain: false, dispute: undefined };
  if (hasInitializer) return { isPlain: false, dispute: 'GCC before 12 with C++14 or later' };
  const disputed = inner.find(({ isPlain }) => !isPlain) ?? inner.find(({ dispute }) => dispute !== undefined);
  if (disputed && !disputed.isPlain) return { isPlain: false, dispute: disputed.dispute };
  return {
    isPlain: true,
    dispute: CONSTRUCTORS.some((one) => special.has(one)) ? 'GCC with C++20' : disputed?.dispute,
  };
}
