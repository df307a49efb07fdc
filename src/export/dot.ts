/** Draws records and graphs for Graphviz: a table for each section, and an edge from each pointer's own row. */
import type { GraphObject } from '../binary/graph.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { plural } from '../support/words.js';
import { sectionPrefix } from '../text/format.js';
import { TextOutput } from '../text/write/text-output.js';
import { type Line, visitShownLines } from './lines.js';
import type { Only } from './select/only.js';
import { idOf, type Section, sectionOf, type View } from './view.js';

/** A drawing is for the eye, so it leaves out what would not fit on a page. Rows with an edge are always shown. */
const [MOST_ROWS, LONGEST_CELL] = [32, 64];

const OPENING = [
  'digraph {',
  '  rankdir=LR',
  '  node [shape=plain fontname="Helvetica" fontsize=11]',
  '  edge [color="#44607c" arrowsize=0.7]',
];

/** Graphviz reads both HTML and its own backslash escapes in a label. */
function cell(text: string, attributes: string): string {
  const characters = [...text.slice(0, 2 * LONGEST_CELL + 1)];
  const shown = characters.length > LONGEST_CELL ? `${characters.slice(0, LONGEST_CELL - 1).join('')}…` : text;
  const escaped = shown.replaceAll('\\', '\\\\').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<td ${attributes}>${escaped}</td>`;
}

/** The section that a pointer leads to, through any pointers that are written in its place. */
function sectionBehind({ linked }: Section, { link }: Line): GraphObject | undefined {
  let target = link?.target;
  while (target !== undefined && linked?.names.isInline(target)) target = target.links.at(0)?.target;
  return target;
}

/** `nodes` has the numbers of the objects that are drawn, to which edges may lead. */
function draw(out: TextOutput, section: Section, only: Only, node: number, nodes?: Map<GraphObject, number>): void {
  const { type, number } = section;
  const id = idOf(section);
  const title = id === undefined ? type.label : `${type.label} @${id}`;
  const colour = number === undefined ? '#dce8f5' : '#ffe9b3';
  const edges: number[] = [];
  let rows = 0;
  out.line(`  n${node} [label=<<table border="0" cellborder="1" cellspacing="0" cellpadding="3" color="#8a97a5">`);
  out.line(`    <tr>${cell(title, `colspan="2" port="top" bgcolor="${colour}"`)}</tr>`);
  visitShownLines(section, { prefix: sectionPrefix(type), wanted: only(type) }, (line) => {
    const target = sectionBehind(section, line);
    const to = target && nodes?.get(target);
    if (to === undefined && ++rows > MOST_ROWS) return;
    const port = to === undefined ? '' : ` port="p${edges.push(to) - 1}"`;
    out.line(`    <tr>${cell(line.path, 'align="left"')}${cell(line.value + line.remark, `align="left"${port}`)}</tr>`);
  });
  if (rows > MOST_ROWS) out.line(`    <tr>${cell(plural(rows - MOST_ROWS, 'more line'), 'colspan="2"')}</tr>`);
  out.line('  </table>>]');
  edges.forEach((to, port) => {
    // An edge that leads back must not pull a list out of its order.
    const ends = to > node ? `:e -> n${to}:top:w` : ` -> n${to}:top [constraint=false style=dashed]`;
    out.line(`  n${node}:p${port}${ends}`);
  });
}

/** Each pack of the input is a drawing of its own. */
export function dotView(output: ByteSink): View {
  const out = new TextOutput(output);
  let only: Only;
  let isOpen = false;
  let drawn = 0;
  return {
    begin(_contents, given) {
      if (isOpen) out.line('}');
      for (const line of OPENING) out.line(line);
      [only, isOpen, drawn] = [given, true, 0];
    },
    record: (record) => draw(out, record, only, drawn++),
    graph(graph) {
      const nodes = new Map(graph.sections.map((object) => [object, drawn++]));
      for (const [object, node] of nodes) draw(out, sectionOf(graph, object), only, node, nodes);
    },
    flush: () => out.flush(),
    end() {
      out.line('}');
      out.flush();
    },
  };
}
