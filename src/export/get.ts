/** `get`: bare values for scripts, one on each line. */
import { shownArm } from '../binary/walk.js';
import { type PointerField, type ScalarField, usedLength } from '../schema/fields.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { formatAddress, formatRow, formatScalar, meaningOf } from '../text/values/format.js';
import { TextOutput } from '../text/write/text-output.js';
import { elementShapeOf, forEachElement } from './elements.js';
import { behind, isPlainValue } from './pointees.js';
import { LookUp } from './select/look-up.js';
import type { MemberPath } from './select/member-path.js';
import { type Found, wholeOf } from './select/routes.js';
import { type Entry, isOneValue, type Shape, shapeOf } from './shape.js';
import type { Instance, View } from './view.js';

type Print = (value: string) => void;

/** Takes away quotes and the escapes that only they call for. A control character stays escaped, so a value is one line. */
function bare(text: string): string {
  if (text.startsWith('x"')) return text.slice(2, -1).replaceAll(' ', '');
  return /^["']/.test(text)
    ? text.slice(1, -1).replace(/\\(.)/g, (all, next) => (/["'\\]/.test(next) ? next : all))
    : text;
}

/** A number that is written out in an array comes without the note on its form that the text may add. */
function scalarText(field: ScalarField, view: DataView, base: number): string {
  const meaning = field.style.isInArray ? meaningOf(field, view, base) : undefined;
  return meaning?.kind === 'integer' ? `${meaning.value}` : bare(formatScalar(field, view, base));
}

function printValues(shape: Shape, found: Found, print: Print): void {
  const { instance, base, extraBytes } = found;
  const { source } = instance;
  if (shape.kind === 'scalar') print(scalarText(shape, source.view, base));
  else if (shape.kind === 'pointer') printPointer(shape, instance, base, print);
  else if (shape.kind === 'object') printEntries(shape.entries, found, print);
  else if (isOneValue(shape))
    print(bare(formatRow(shape, source, base + shape.offset, usedLength(shape, source.view, base, extraBytes))));
  else {
    const element = elementShapeOf(shape);
    forEachElement(shape, source, base, extraBytes, (at, size) =>
      printValues(element, { instance, base: at, extraBytes: size }, print),
    );
  }
}

function printEntries(entries: readonly Entry[], found: Found, print: Print): void {
  for (const entry of entries) {
    if (entry.kind !== 'union') printValues(entry.shape, found, print);
    else printEntries(entry.arms[shownArm(entry.union, found.instance.source.view, found.base)], found, print);
  }
}

/** As in JSON, a string or numbers stand in the place of a pointer to them, even if they are shared. */
function printPointer(field: PointerField, instance: Instance, base: number, print: Print): void {
  const { source, linked } = instance;
  const pointee = behind(instance, field, base);
  const isInPlace =
    pointee?.linked?.names.isInline(pointee.linked.owner) || (field.follow && isPlainValue(field.follow.object));
  if (pointee !== undefined && isInPlace) printValues(shapeOf(pointee.plan), wholeOf(pointee), print);
  else print(linked?.names.pointerValue(linked.owner, field, base) ?? formatAddress(field, source.view, base));
}

/**
 * Where all the paths are for the same records, it answers record after record, as they come. Otherwise it answers
 * path after path, so that the first line is always for the first path.
 */
export function getView(paths: readonly MemberPath[], inAnySection: boolean, output: ByteSink): View {
  const out = new TextOutput(output);
  const print: Print = (value) => out.line(value);
  const held: string[][] = paths.map(() => []);
  let isByRecord: boolean | undefined;
  return new LookUp(paths, inAnySection, {
    begin(routes) {
      const targets = paths.map(({ record, id }, i) => [
        record,
        id,
        ...[...routes[i].keys()].map(({ label }) => label),
      ]);
      isByRecord ??= new Set(targets.map(String)).size === 1;
    },
    answers(answers) {
      answers.forEach((answer, index) => {
        if (answer !== undefined)
          printValues(answer.route.shape, answer.found, isByRecord ? print : (value) => held[index].push(value));
        // An empty line keeps the values of this record in step with those of the others.
        else if (isByRecord) print('');
      });
    },
    flush: () => out.flush(),
    end() {
      for (const values of held) values.forEach(print);
      out.flush();
    },
  });
}
