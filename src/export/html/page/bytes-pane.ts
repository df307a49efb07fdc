/** The bytes, sixteen to a row, tinted by the member that they belong to. */
import { firstPassing } from '../../../support/search.js';
import { element, numberAround, onKeys } from './dom.js';
import type { Focus } from './focus.js';
import { LongList } from './long-list.js';
import type { Model, Stretch } from './model.js';
import { tintOf } from './tree-rows.js';

const ROW = 16;

/** How many cells of its first row a stretch leaves empty, so that every row starts at a round address. */
function indentOf({ address }: Stretch): number {
  return Number(address % BigInt(ROW));
}

export class BytesPane {
  private readonly list: LongList;
  /** By stretch: its first row. */
  private readonly firstRows: number[];

  constructor(
    private readonly pane: HTMLElement,
    private readonly model: Model,
    private readonly focus: Focus,
  ) {
    let rows = 0;
    this.firstRows = model.stretches.map((stretch) => {
      const count = Math.ceil((indentOf(stretch) + stretch.end - stretch.start) / ROW);
      return (rows += count) - count;
    });
    this.list = new LongList(pane, (row) => this.makeRow(row));
    this.list.setLength(rows);
    pane.addEventListener('mousedown', (event) => {
      const index = numberAround(event, 'byte');
      if (index !== undefined) this.moveTo(index);
    });
    pane.addEventListener('mouseover', (event) => {
      const index = numberAround(event, 'byte');
      focus.hover(index === undefined ? undefined : model.spotAt(index));
    });
    onKeys(pane, {
      ArrowLeft: () => this.moveTo(focus.cursor - 1),
      ArrowRight: () => this.moveTo(focus.cursor + 1),
      ArrowUp: () => this.moveTo(focus.cursor - ROW),
      ArrowDown: () => this.moveTo(focus.cursor + ROW),
      PageUp: () => this.moveTo(focus.cursor - ROW * this.list.rowsInSight),
      PageDown: () => this.moveTo(focus.cursor + ROW * this.list.rowsInSight),
      Home: () => this.moveTo(0),
      End: () => this.moveTo(Infinity),
    });
  }

  revealSelected(): void {
    const { cursor } = this.focus;
    const number = this.model.stretchAt(cursor);
    const stretch = this.model.stretches[number];
    this.list.reveal(this.firstRows[number] + Math.floor((indentOf(stretch) + cursor - stretch.start) / ROW));
    this.paint();
  }

  paint(cells: Iterable<HTMLElement> = this.pane.querySelectorAll('[data-byte]')): void {
    const { selected, hovered, cursor } = this.focus;
    const [picked, pointed] = [this.model.rangeOf(selected), hovered && this.model.rangeOf(hovered)];
    for (const { classList, dataset } of cells) {
      const index = Number(dataset.byte);
      classList.toggle('selected', index >= picked.start && index < picked.end);
      classList.toggle('hovered', pointed !== undefined && index >= pointed.start && index < pointed.end);
      classList.toggle('cursor', index === cursor);
    }
  }

  private moveTo(index: number): void {
    const inside = Math.max(0, Math.min(index, this.model.bytes.length - 1));
    this.focus.select(this.model.spotAt(inside), inside);
  }

  private makeRow(row: number): HTMLElement {
    const { model } = this;
    const number = firstPassing(this.firstRows, (first) => first > row) - 1;
    const stretch = model.stretches[number];
    const into = (row - this.firstRows[number]) * ROW - indentOf(stretch);
    const [digits, letters] = [element('span', 'digits'), element('span', 'letters')];
    for (let index = stretch.start + into, end = index + ROW; index < end; index++) {
      const cells = index >= stretch.start && index < stretch.end ? this.makeCells(index) : [];
      digits.append(cells[0] ?? element('span', ''));
      letters.append(cells[1] ?? element('span', ''));
    }
    const address = element('span', 'address', model.spell(stretch.address + BigInt(into)));
    const followsGap = number > 0 && row === this.firstRows[number];
    return element('div', followsGap ? 'row after-gap' : 'row', address, digits, letters);
  }

  /** The byte in hex, and as a character. */
  private makeCells(index: number): HTMLElement[] {
    const { model } = this;
    const [byte, spot] = [model.bytes[index], model.spotAt(index)];
    const { start, end } = model.rangeOf(spot);
    const edges = `${index === start ? ' first' : ''}${index === end - 1 ? ' last' : ''}`;
    const isLetter = byte >= 0x20 && byte < 0x7f;
    const cells = [
      element('span', `${tintOf(model.nodeAt(spot))}${edges}${byte === 0 ? ' faint' : ''}`),
      element('span', isLetter ? '' : 'faint', isLetter ? String.fromCharCode(byte) : '·'),
    ];
    cells[0].append(byte.toString(16).padStart(2, '0'));
    for (const cell of cells) cell.dataset.byte = `${index}`;
    this.paint(cells);
    return cells;
  }
}
