/** `get`: bare values for scripts, one on each line. */
import type { PointerField } from '../schema/fields.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { shownArm } from '../binary/walk.js';
import { formatAddress, formatRow, formatScalar } from '../text/values/format.js';
import { TextOutput } from '../text/write/text-output.js';
import { behind, isPlainValue } from './pointees.js';
import { type Answer, LookUp } from './select/look-up.js';
import type { MemberPath } from './select/member-path.js';
import { countOf, elementCountOf, type Entry, type Shape, shapeOf } from './shape.js';
import type { Instance, View } from './view.js';

type Print = (value: string) => void;

/** Takes away quotes and the escapes that only they call for. A control character stays escaped, so a value is one line. */
function bare(text: string): string {
  if (text.startsWith('x"')) return text.slice(2, -1).replaceAll(' ', '');
  return /^["']/.test(text)
    ? text.slice(1, -1).replace(/\\(.)/g, (all, next) => (/["'\\]/.test(next) ? next : all))
    : text;
}

function printValues(shape: Shape, instance: Instance, base: number, print: Print): void {
  const { plan, source, size } = instance;
  if (shape.kind === 'scalar') return print(bare(formatScalar(shape, source.view, base)));
  if (shape.kind === 'pointer') return printPointer(shape, instance, base, print);
  if (shape.kind === 'object') return printEntries(shape.entries, instance, base, print);
  const [at, count] = [base + shape.offset, countOf(shape, elementCountOf(plan, size))];
  if (shape.kind === 'run' && shape.form !== 'list') return print(bare(formatRow(shape, source, at, count)));
  for (let i = 0; i < count; i++) printValues(shape.element, instance, at + i * shape.stride, print);
}

function printEntries(entries: readonly Entry[], instance: Instance, base: number, print: Print): void {
  for (const entry of entries) {
    if (entry.kind !== 'union') printValues(entry.shape, instance, base, print);
    else printEntries(entry.arms[shownArm(entry.union, instance.source.view, base)], instance, base, print);
  }
}

/** As in JSON, a string or numbers stand in the place of a pointer to them, even if they are shared. */
function printPointer(field: PointerField, instance: Instance, base: number, print: Print): void {
  const { source, linked } = instance;
  const pointee = behind(instance, field, base);
  const isInPlace =
    pointee?.linked?.names.isInline(pointee.linked.owner) || (field.follow && isPlainValue(field.follow.object));
  if (pointee !== undefined && isInPlace) printValues(shapeOf(pointee.plan), pointee, pointee.at, print);
  else print(linked?.names.pointerValue(linked.owner, field, base) ?? formatAddress(field, source.view, base));
}

function printAnswer({ route, found }: Answer, print: Print): void {
  printValues(route.shape, found.instance, found.base, print);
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
        if (answer !== undefined) printAnswer(answer, isByRecord ? print : (value) => held[index].push(value));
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
