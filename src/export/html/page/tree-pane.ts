/** The records and their members, as a tree that folds. */
import { firstPassing } from '../../../support/search.js';
import { numberAround, onKeys } from './dom.js';
import { type Focus, isSameSpot } from './focus.js';
import { LongList } from './long-list.js';
import type { Model, Spot } from './model.js';
import { makeTreeRow } from './tree-rows.js';

/** Records start folded in a file with more than this many, and so does a group of more rows. */
const MOST_UNFOLDED = 48;

export class TreePane {
  private readonly list: LongList;
  /** By block: the nodes that the user has folded or unfolded. */
  private readonly toggled = new Map<number, Set<number>>();
  /** The rows that no fold hides, in order. */
  private rows: Spot[] = [];

  constructor(
    private readonly pane: HTMLElement,
    private readonly model: Model,
    private readonly focus: Focus,
  ) {
    this.list = new LongList(pane, (row) => this.makeRow(row));
    this.setRows(model.data.blocks.flatMap((_, block) => this.rowsOf(block)));
    pane.addEventListener('click', (event) => {
      const row = numberAround(event, 'row');
      if (row === undefined) return;
      const spot = this.rows[row];
      const target = event.target as Element;
      if (target.matches('.fold') || isSameSpot(spot, focus.selected) || this.canUnfold(spot)) this.toggle(spot);
      focus.select(spot);
      if (!(target instanceof HTMLAnchorElement)) return;
      event.preventDefault();
      // The link may scroll out of existence, and must not take the keyboard with it.
      pane.focus();
      focus.follow(target.hash);
    });
    pane.addEventListener('mouseover', (event) => focus.hover(this.rows[numberAround(event, 'row') ?? -1]));
    onKeys(pane, {
      ArrowUp: () => this.moveBy(-1),
      ArrowDown: () => this.moveBy(1),
      PageUp: () => this.moveBy(-this.list.rowsInSight),
      PageDown: () => this.moveBy(this.list.rowsInSight),
      Home: () => this.moveBy(-Infinity),
      End: () => this.moveBy(Infinity),
      ArrowRight: () => (this.canUnfold(focus.selected) ? this.toggle(focus.selected) : this.moveBy(1)),
      ArrowLeft: () => (this.isOpen(focus.selected) ? this.toggle(focus.selected) : this.moveOut()),
      ' ': () => this.toggle(focus.selected),
      Enter: () => {
        const link = model.linkOf(focus.selected);
        if (link === undefined) this.toggle(focus.selected);
        else focus.follow(link);
      },
    });
  }

  revealSelected(): void {
    const { block, node } = this.focus.selected;
    const { nodes } = this.model.outlineOf(block);
    for (let outer = nodes[node].parent; outer >= 0; outer = nodes[outer].parent) {
      if (!this.isOpen({ block, node: outer })) this.toggle({ block, node: outer });
    }
    this.list.reveal(this.rowOf(this.focus.selected));
    this.paint();
  }

  paint(rows: Iterable<HTMLElement> = this.pane.querySelectorAll('[data-row]')): void {
    for (const row of rows) {
      const spot = this.rows[Number(row.dataset.row)];
      const isSelected = isSameSpot(spot, this.focus.selected);
      row.ariaSelected = `${isSelected}`;
      row.classList.toggle('hovered', isSameSpot(spot, this.focus.hovered && this.rowHolding(this.focus.hovered)));
      if (isSelected) this.pane.setAttribute('aria-activedescendant', row.id);
    }
  }

  private isOpen(spot: Spot): boolean {
    const { kind, next } = this.model.nodeAt(spot);
    const startsOpen = (spot.node === 0 ? this.model.data.blocks.length : next - spot.node) <= MOST_UNFOLDED;
    return kind === 'group' && startsOpen !== (this.toggled.get(spot.block)?.has(spot.node) ?? false);
  }

  private canUnfold(spot: Spot): boolean {
    return this.model.nodeAt(spot).kind === 'group' && !this.isOpen(spot);
  }

  private toggle({ block, node }: Spot): void {
    const nodes = this.toggled.get(block) ?? new Set();
    if (!nodes.delete(node)) nodes.add(node);
    this.toggled.set(block, nodes);
    const [start, end] = [block, block + 1].map((each) => this.rowOf({ block: each, node: 0 }));
    this.setRows(this.rows.slice(0, start).concat(this.rowsOf(block), this.rows.slice(end)));
  }

  private rowsOf(block: number): Spot[] {
    const { nodes } = this.model.outlineOf(block);
    const rows: Spot[] = [];
    for (let node = 0; node < nodes.length; node = this.isOpen({ block, node }) ? node + 1 : nodes[node].next) {
      rows.push({ block, node });
    }
    return rows;
  }

  private setRows(rows: Spot[]): void {
    this.rows = rows;
    this.list.setLength(rows.length);
  }

  /** The row of the spot, or the one after it if it is folded away. */
  private rowOf({ block, node }: Spot): number {
    return firstPassing(this.rows, (row) => row.block > block || (row.block === block && row.node >= node));
  }

  /** The spot itself, or the folded row that hides it. */
  private rowHolding({ block, node }: Spot): Spot {
    return this.rows[this.rowOf({ block, node: node + 1 }) - 1];
  }

  private moveBy(rows: number): void {
    this.focus.select(this.rows[Math.max(0, Math.min(this.rowOf(this.focus.selected) + rows, this.rows.length - 1))]);
  }

  private moveOut(): void {
    const { selected } = this.focus;
    this.focus.select({ block: selected.block, node: Math.max(0, this.model.nodeAt(selected).parent) });
  }

  private makeRow(index: number): HTMLElement {
    const row = makeTreeRow(this.model, this.rows[index], this.isOpen(this.rows[index]));
    row.id = `row-${index}`;
    row.dataset.row = `${index}`;
    this.paint([row]);
    return row;
  }
}
