/** The text with `--values`, for the records and members that filters pick. */
import type { ByteSink } from '../support/byte-buffer.js';
import { sectionPrefix, spellHeader } from '../text/format.js';
import { MemberWriter } from '../text/write/member-writer.js';
import { TextOutput } from '../text/write/text-output.js';
import { visitShownLines } from './lines.js';
import { type Only, wantsAll } from './select/only.js';
import { idOf, type Section, sectionOf, type View } from './view.js';

export function textView(output: ByteSink): View {
  const out = new TextOutput(output);
  const members = new MemberWriter(out, false);
  let only: Only;

  function write(section: Section): void {
    const { type, plan, source, at, size, linked } = section;
    const [prefix, wanted] = [sectionPrefix(type), only(type)];
    out.line(spellHeader(type.label, idOf(section)));
    if (linked === undefined && wantsAll(wanted)) members.write(plan, source, at, size, prefix);
    else
      visitShownLines(section, { prefix, wanted }, ({ path, value, remark }) =>
        out.line(`${path} = ${value}${remark}`),
      );
    out.line('');
  }

  return {
    begin: (_contents, given) => void (only = given),
    record: write,
    graph: (graph) => graph.sections.forEach((object) => write(sectionOf(graph, object))),
    flush: () => out.flush(),
    end: () => out.flush(),
  };
}
