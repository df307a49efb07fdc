/** What one row of the tree shows. */
import { element } from './dom.js';
import type { Model, Spot } from './model.js';
import type { TreeNode } from './outline.js';

/** As in page.css. */
const TINTS = 6;

/** How many members a folded row gives a glimpse of. */
const PREVIEWED = 12;

/** A browser is slow to lay out a very long line, of which nobody sees the end. */
const LONGEST_SHOWN = 400;

/** The class that gives a row and its bytes the same colour. */
export function tintOf({ kind, part }: TreeNode): string {
  return kind === 'value' ? `tint-${part % TINTS}` : kind;
}

function shortened(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

function preview(model: Model, { block, node }: Spot): string {
  const { nodes } = model.outlineOf(block);
  const group = nodes[node];
  const inside = nodes.slice(node + 1, Math.min(group.next, node + 1 + PREVIEWED));
  const texts = inside.flatMap(({ kind, path, part }) => {
    if (kind === 'group' || path === '') return [];
    return `${path.slice(group.path.length).replace(/^\./, '')} = ${model.valueOf(block, part).value}`;
  });
  return shortened(texts.join(', '));
}

/** The value of a member, as a link if it is a pointer, and the remark on it. */
export function valueParts(model: Model, spot: Spot): HTMLElement[] {
  const { kind, part } = model.nodeAt(spot);
  if (kind === 'group' || kind === 'outside') return [];
  const { value, remark } = model.valueOf(spot.block, part);
  const link = model.linkOf(spot);
  const sort = /^x?["']/.test(value) ? 'text' : /^[-\d[]/.test(value) ? 'number' : 'word';
  const shown = element(link === undefined ? 'span' : 'a', `value ${sort}`, shortened(value));
  if (link !== undefined) Object.assign(shown, { href: `#${link}`, tabIndex: -1 });
  return [...(value === '' ? [] : [shown]), element('span', `remark about-${kind}`, remark)];
}

export function makeTreeRow(model: Model, spot: Spot, isOpen: boolean): HTMLElement {
  const node = model.nodeAt(spot);
  const isGroup = node.kind === 'group';
  const isBlock = spot.node === 0;
  const mark = element('span', isGroup ? `fold${isOpen ? ' open' : ''}` : `swatch ${tintOf(node)}`);
  mark.style.marginLeft = `${2 * node.depth}ch`;
  const content = element('span', 'content', mark);
  if (isBlock || node.name !== '') content.append(element('span', 'name', node.name || model.titleOf(spot.block)));
  if (isBlock && model.outlineOf(spot.block).hasWrong) content.append(element('span', 'badge', 'wrong'));
  content.append(
    ...(isGroup && !isOpen ? [element('span', 'preview', preview(model, spot))] : valueParts(model, spot)),
  );
  const address = element('span', 'address', model.spell(model.addressOf(model.rangeOf(spot).start)));
  const size = element('span', 'size', `${node.end - node.start}`);
  const row = element('div', !isBlock ? 'row' : isGroup ? 'row block' : 'row faint', content, address, size);
  row.role = 'treeitem';
  row.ariaLevel = `${node.depth + 1}`;
  if (isGroup) row.ariaExpanded = `${isOpen}`;
  return row;
}
