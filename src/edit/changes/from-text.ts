/** The values of a text as changes, for `set --from`. It may be a whole dump, or a few lines with no section. */
import { blameInput } from '../../convert/blame.js';
import { type AssignmentLine, parseText, type SectionLine } from '../../schema/syntax.js';
import type { ByteSource } from '../../support/byte-source.js';
import { decodeText } from '../../support/encoding.js';
import { StructdumpError, withPlace } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { isRootId } from '../../text/format.js';
import { cutShort } from '../../text/read/dump-parser.js';
import { blamePath } from '../../text/read/open-section.js';
import type { Change, Selector } from '../change.js';

function blaming<T>(file: string, line: number, excerpt: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw blameInput(withPlace(error, { line, excerpt }), file);
  }
}

function changeOf(
  file: string,
  line: number,
  text: string,
  syntax: AssignmentLine,
  from: Pick<Change, 'selector' | 'source'>,
): Change {
  const { steps } = syntax.path;
  return {
    ...from,
    steps,
    feed(assign) {
      try {
        assign(steps, () => ({ node: syntax.value, line: text }));
      } catch (error) {
        throw blamePath(error, syntax);
      }
    },
    blame: (action) => blaming(file, line, text, action),
  };
}

/** A section with no ID is a record, so it is counted apart from those that pointers may lead to. */
function selectorsOf(sections: readonly SectionLine[]): Map<SectionLine, Selector> {
  const groups = new Map<string, SectionLine[]>();
  for (const header of sections) {
    const key = `${header.label} ${header.id === null || isRootId(header.id)}`;
    (groups.get(key) ?? groups.set(key, []).get(key))?.push(header);
  }
  const selectors = new Map<SectionLine, Selector>();
  for (const group of groups.values()) {
    group.forEach((header, index) => {
      const { label, id } = header;
      selectors.set(header, { id: id ?? undefined, section: { label, index, count: group.length } });
    });
  }
  return selectors;
}

/** Only values count: the preamble and the `~` lines belong to the file that the text was made from. */
export function changesInText(file: ByteSource): Change[] {
  const { name } = file;
  checkLimit('recordSize', file.size, { file: name });
  const texts = decodeText(file.read(0, file.size), name).split(/\r\n?|\n/);
  const lines = texts.map((text, i) => blaming(name, i + 1, text, () => parseText('Line', text)));
  if (lines.findLastIndex(({ kind }) => kind === 'version') > lines.findLastIndex(({ kind }) => kind === 'end'))
    throw blameInput(cutShort('it has no %end line'), name);
  const selectors = selectorsOf(lines.filter((line) => line.kind === 'section'));
  const source = lines.some(({ kind }) => kind === 'version') ? 'dump' : 'text';
  let selector: Selector = {};
  const changes = lines.flatMap((line, i) => {
    if (line.kind === 'section') selector = selectors.get(line) ?? {};
    return line.kind === 'assignment' ? changeOf(name, i + 1, texts[i], line, { selector, source }) : [];
  });
  if (changes.length > 0) return changes;
  throw new StructdumpError('cut-short', `${name} has no values`, {
    help: 'if it comes from a pipe, the command before it may have failed',
  });
}
