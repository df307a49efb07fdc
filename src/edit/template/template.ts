/** The text of a new file, for a person to fill in. */
import { Framer } from '../../binary/framing/framer.js';
import { type Document, idOf } from '../../document/document.js';
import { type Item, reachedFrom } from '../../document/item.js';
import { Values } from '../../document/values.js';
import { isChecksum, type ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { walkPaths } from '../../binary/walk.js';
import { StructdumpError } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { printable } from '../../support/words.js';
import { sectionPrefix, spellHeader } from '../../text/format.js';
import { visitLines } from '../../text/values/lines.js';
import { type Defaults, defaultsOf } from './defaults.js';
import { Remarks } from './remarks.js';

/** Takes the text, a section at a time. */
export type TextSink = (text: string) => void;

function comment(text: string): string {
  return `# ${printable(text.replaceAll('\t', ' '))}`.trimEnd();
}

class SectionWriter {
  private readonly remarks = new Remarks();

  constructor(
    private readonly output: TextSink,
    private readonly values = new Values(),
  ) {}

  /** A section that is only an example is written as comments. */
  write({ item, unused }: Defaults, id?: string, isExample = false): void {
    const { type, source, at, extraBytes } = item;
    const { plan, element, label } = type;
    const prefix = sectionPrefix(type);
    const checksums = new Set<string>();
    walkPaths(
      plan.fields,
      source.view,
      at,
      extraBytes,
      prefix,
      (field, _base, path) => isChecksum(field) && checksums.add(path),
    );
    const live = (text: string): string => (isExample ? `# ${text}` : text);
    const lines = [...this.remarks.forType(element).map(comment), live(spellHeader(label, id))];
    const line = (path: string, value: string, remark = ''): void => {
      const remarks = this.remarks.forPath(element, path);
      for (const [start, initialiser] of unused)
        if (path === start || path.startsWith(`${start}.`) || path.startsWith(`${start}[`))
          remarks.push(`the header starts ${start} as ${initialiser}, which is not used here`);
      if (remarks.length > 0 && lines.at(-1) !== live(spellHeader(label, id))) lines.push('');
      lines.push(...remarks.map(comment));
      lines.push(
        checksums.has(path)
          ? comment(`${path} is a checksum, which from-text --fix-checksums works out`)
          : live(`${path} = ${value}${remark}`),
      );
    };
    visitLines(plan.fields, source, at, extraBytes, prefix, {
      line,
      pointer: (path, field, base) => {
        for (const each of this.values.lines({ item, field, base, path })) line(each.path, each.value);
      },
    });
    this.output(`${lines.join('\n')}\n\n`);
  }
}

/** False if a file cannot hold the record here as it is, as when its length member must be filled in first. */
function isAdmitted(framer: Framer, { type, source, size }: Item): boolean {
  try {
    return framer.admit(type, source, 0, size) !== undefined;
  } catch (error) {
    if (error instanceof StructdumpError) return false;
    throw error;
  }
}

/** Has the records that the sequence calls for, and an example of each other type. */
export function writeTemplate(schema: Schema, output: TextSink): void {
  const writer = new SectionWriter(output);
  const framer = new Framer(schema);
  const written = new Map<ObjectType, Defaults>();
  for (let count = 1; framer.due.length > 0; count++) {
    checkLimit('objects', count);
    const [type] = framer.due;
    if (
      written.has(type) &&
      (framer.position.mayEnd() || framer.position.isInRun() || framer.position.step?.erasedSlot)
    )
      break;
    const defaults = written.get(type) ?? defaultsOf(schema, type);
    written.set(type, defaults);
    writer.write(defaults);
    if (!isAdmitted(framer, defaults.item)) break;
  }
  for (const type of schema.roots.map((root) => objectTypesOf(schema).root(root)))
    if (!written.has(type)) writer.write(defaultsOf(schema, type), undefined, true);
}

/** With the values that a variable has when its program starts. */
export function writeTemplateOf(document: Document, output: TextSink): void {
  const writer = new SectionWriter(output, new Values(document.functionName));
  for (const item of reachedFrom(document.records))
    if (!item.isInline) writer.write({ item, unused: new Map() }, idOf(document, item));
}
