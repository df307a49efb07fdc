/** Draws records and graphs for Graphviz: a table for each section, and an edge from each pointer's own row. */
import { type GraphObject, linkAt } from '../binary/graph.js';
import type { OpenSink } from '../binary/record-sink.js';
import type { Bytes } from '../binary/walk.js';
import type { Plan, PointerField } from '../schema/fields.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { plural } from '../support/words.js';
import { sectionPrefix } from '../text/format.js';
import { type GraphNames, graphNamer } from '../text/graph/graph-names.js';
import { keyOf } from '../text/graph/keys.js';
import { formatAddress } from '../text/values/format.js';
import { type LineVisitor, visitLines } from '../text/values/lines.js';
import { TextOutput } from '../text/write/text-output.js';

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

class Table {
  /** What each port leads to. */
  readonly targets: GraphObject[] = [];
  private rows = 0;
  private skipped = 0;

  constructor(
    private readonly out: TextOutput,
    node: number,
    title: string,
    isRoot: boolean,
  ) {
    out.line(`  n${node} [label=<<table border="0" cellborder="1" cellspacing="0" cellpadding="3" color="#8a97a5">`);
    out.line(`    <tr>${cell(title, `colspan="2" port="top" bgcolor="${isRoot ? '#ffe9b3' : '#dce8f5'}"`)}</tr>`);
  }

  row(path: string, value: string, target?: GraphObject): void {
    if (target === undefined && ++this.rows > MOST_ROWS) return void this.skipped++;
    const port = target === undefined ? '' : ` port="p${this.targets.push(target) - 1}"`;
    this.out.line(`    <tr>${cell(path, 'align="left"')}${cell(value, `align="left"${port}`)}</tr>`);
  }

  end(): void {
    if (this.skipped > 0) this.out.line(`    <tr>${cell(`${plural(this.skipped, 'more line')}`, 'colspan="2"')}</tr>`);
    this.out.line('  </table>>]');
  }

  members(plan: Plan, source: Bytes, at: number, size: number, prefix: string, pointer: LineVisitor['pointer']): void {
    const line: LineVisitor['line'] = (path, value, remark) => this.row(path, value + remark);
    visitLines(plan.fields, source, at, size - plan.size, prefix, { line, pointer });
  }

  object(names: GraphNames, owner: GraphObject, plan: Plan, prefix: string): void {
    this.members(plan, names.graph.heap, owner.at, owner.size, prefix, (path, field, base) => {
      const block = names.blockAt(owner, field, base);
      if (block !== undefined) this.object(names, block.target, block.follow.plan, path);
      else this.row(path, names.pointerValue(owner, field, base), sectionBehind(names, owner, field, base));
    });
  }
}

/** The section that a pointer leads to, through any pointers that are written in its place. */
function sectionBehind(
  names: GraphNames,
  owner: GraphObject,
  field: PointerField,
  base: number,
): GraphObject | undefined {
  let target = linkAt(owner, base + field.offset - owner.at)?.target;
  while (target !== undefined && names.isInline(target)) target = target.links.at(0)?.target;
  return target;
}

function titleOf(label: string, id: string | undefined): string {
  return id === undefined ? label : `${label} @${id}`;
}

/** Returns how many nodes it drew. */
function drawGraph(out: TextOutput, names: GraphNames, firstNode: number): number {
  const { graph, sections } = names;
  const nodes = new Uint32Array(graph.objects.length);
  sections.forEach(({ index }, order) => (nodes[index] = firstNode + order));
  const roots = new Set(graph.roots);
  for (const section of sections) {
    const { type, index } = section;
    const table = new Table(out, nodes[index], titleOf(type.label, names.idOf(section)), roots.has(section));
    table.object(names, section, type.plan, sectionPrefix(type));
    table.end();
    table.targets.forEach((target, port) => {
      const [from, to] = [nodes[index], nodes[target.index]];
      // An edge that leads back must not pull a list out of its order.
      const ends = to > from ? `:e -> n${to}:top:w` : ` -> n${to}:top [constraint=false style=dashed]`;
      out.line(`  n${from}:p${port}${ends}`);
    });
  }
  return sections.length;
}

export function dotSink(output: ByteSink): OpenSink {
  const out = new TextOutput(output);
  return ({ schema }) => {
    const name = graphNamer(schema);
    let nodes = 0;
    for (const line of OPENING) out.line(line);
    return {
      records({ label, plan }, source, at, size, count) {
        for (const end = at + size * count; at < end; at += size) {
          const table = new Table(out, nodes++, titleOf(label, keyOf(plan, source, at)), true);
          table.members(plan, source, at, size, '', (path, field, base) =>
            table.row(path, formatAddress(field, source.view, base)),
          );
          table.end();
        }
      },
      graph: (graph) => void (nodes += drawGraph(out, name(graph), nodes)),
      outside: () => undefined,
      flush: () => out.flush(),
      end() {
        out.line('}');
        out.flush();
      },
    };
  };
}
