/** Makes a graph of one record and all that it points to. */
import type { Graph } from '../../binary/graph.js';
import type { Follow, ObjectType } from '../../schema/fields.js';
import { joinPath, parseText, type Step } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { sectionPrefix } from '../../text/format.js';
import { GraphBuilder } from '../../text/read/graph-builder.js';
import type { Leniency } from '../../text/read/leniency.js';
import { Drafter } from './drafter.js';
import { IN, memberOf, objectShapeOf, PATH } from '../../export/values/forms.js';
import { describeValue } from './literals.js';
import { type Found, type Location, Survey } from './survey.js';

/** How many pointers an error's path names at each end of a long chain. */
const HOPS_SHOWN = 4;

interface Section {
  readonly found: Found;
  /** The number of the section that first points to it, and the path of that pointer. */
  readonly parent: number;
  readonly via: string;
}

/** The error as a caller of `encode` should meet it: with a path, and no line. */
export function placedAt({ code, message, help }: StructdumpError, path: string): StructdumpError {
  // The cures name flags, which the library has as options.
  const cure = help
    ?.replace('add the line', 'add the member')
    .replace(/--(missing|unknown|kind) (\w+)/, "$1: '$2'")
    .replace('--fix-checksums', 'fixChecksums: true');
  return new StructdumpError(code, message, { place: { path }, help: cure });
}

/** Text calls an array or a string that has a section `value`, but in JavaScript it is the pointer's value itself. */
function ownPath({ type }: Found, path = ''): string {
  return objectShapeOf(type).kind === 'object' ? path : path.slice(sectionPrefix(type).length);
}

/** The path from the root to a member of a section. */
function wayTo(sections: readonly Section[], number: number, member: string | undefined): string {
  const hops: string[] = [];
  for (let path = member; number >= 0; number = sections[number].parent) {
    hops.push(ownPath(sections[number].found, path));
    path = sections[number].via;
  }
  const hidden = hops.length - 1 - 2 * HOPS_SHOWN;
  if (hidden > 1) hops.splice(1 + HOPS_SHOWN, hidden, `(${hidden} more)`);
  return hops.reduceRight(joinPath);
}

function stepsOf(path: unknown): readonly Step[] {
  try {
    if (typeof path === 'string') return parseText('Path', joinPath('_', path)).steps.slice(1);
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
  }
  throw new StructdumpError(
    'value-type',
    `${describeValue(path)} cannot be a ${PATH}, which is written as in "slots[2].qty"`,
  );
}

/** A section's number serves as its ID and as its line. */
export function graphOf(record: unknown, type: ObjectType, leniency: Leniency): Graph {
  const survey = new Survey(record, type);
  const builder = new GraphBuilder(leniency);
  const sections: Section[] = [{ found: survey.root, parent: -1, via: '' }];
  const numbers = new Map([[survey.root, 0]]);
  let line = 0;

  function locate(value: unknown, follow: Follow): Location {
    if (memberOf(value, IN) === undefined) return survey.locate(value, follow);
    const holder = survey.holderOf(memberOf(value, IN));
    if (holder !== undefined) return { ...holder, steps: [...holder.steps, ...stepsOf(memberOf(value, PATH))] };
    throw new StructdumpError('reference-type', `${IN} is not a struct or an array that the record reaches`, {
      help: 'some pointer must lead to the whole of it',
    });
  }

  const drafter = new Drafter(leniency, (value, field, via) => {
    const { found, steps } = locate(value, field.follow as Follow);
    if (!numbers.has(found)) numbers.set(found, sections.push({ found, parent: line, via }) - 1);
    return { target: `${numbers.get(found)}`, steps };
  });

  try {
    for (; line < sections.length; line++) {
      const { found } = sections[line];
      const draft = drafter.draftOf(found.value, found.type, line);
      builder.addSection({ type: found.type, id: `${line}`, line }, draft.contents(), draft.pointers);
    }
    line = 0;
    builder.graph.roots.push(builder.graph.objects[0]);
    return builder.link(() => undefined);
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    throw placedAt(error, wayTo(sections, error.place?.line ?? line, error.place?.path));
  }
}
