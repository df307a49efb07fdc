/** A scrolling list of any length, of which only the rows in sight exist. */
import { element } from './dom.js';

/** As in page.css. */
const ROW_HEIGHT = 22;

/** Browsers cap the height of an element, so a list taller than this scrolls faster than its bar. */
const TALLEST = 15_000_000;

export class LongList {
  private readonly rows = element('div', 'rows');
  private readonly extent = element('div', 'extent', this.rows);
  private length = 0;
  /** The index of the first row that exists. */
  private first = 0;

  constructor(
    private readonly pane: HTMLElement,
    private readonly makeRow: (index: number) => HTMLElement,
  ) {
    pane.append(this.extent);
    pane.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(pane);
  }

  get rowsInSight(): number {
    return Math.max(1, Math.floor(this.pane.clientHeight / ROW_HEIGHT));
  }

  /** Makes all rows anew. */
  setLength(length: number): void {
    this.length = length;
    this.rows.replaceChildren();
    this.extent.style.height = `${Math.min(length * ROW_HEIGHT, TALLEST)}px`;
    this.draw();
  }

  /** Scrolls as little as it can to a row close by, and puts a distant one a third of the way down. */
  reveal(index: number): void {
    const { pane } = this;
    const [top, rowTop] = [pane.scrollTop * this.speed, index * ROW_HEIGHT];
    const nearest = Math.min(rowTop, Math.max(top, rowTop + ROW_HEIGHT - pane.clientHeight));
    const isClose = Math.abs(nearest - top) <= 2 * ROW_HEIGHT;
    if (nearest !== top) pane.scrollTop = (isClose ? nearest : rowTop - pane.clientHeight / 3) / this.speed;
    this.draw();
  }

  /** Rows that stay in sight are kept, as laying them out again takes most of a frame. */
  private draw(): void {
    const { rows } = this;
    const { scrollTop } = this.pane;
    const top = scrollTop * this.speed;
    const first = Math.floor(top / ROW_HEIGHT);
    const length = Math.max(0, Math.min(this.rowsInSight + 2, this.length - first));
    for (; this.first < first && rows.firstChild !== null; this.first++) rows.firstChild.remove();
    if (rows.firstChild === null || this.first >= first + length) {
      rows.replaceChildren();
      this.first = first;
    }
    while (this.first > first) rows.prepend(this.makeRow(--this.first));
    while (rows.children.length > length) rows.lastChild?.remove();
    while (rows.children.length < length) rows.append(this.makeRow(first + rows.children.length));
    rows.style.top = `${scrollTop - (top % ROW_HEIGHT)}px`;
  }

  /** The pixels of rows that pass for each pixel of scrolling. */
  private get speed(): number {
    const { clientHeight } = this.pane;
    return Math.max(1, (this.length * ROW_HEIGHT - clientHeight) / (TALLEST - clientHeight));
  }
}
