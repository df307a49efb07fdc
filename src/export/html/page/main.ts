/** The script of the HTML view: joins the panes, the search box, the status line and the address bar. */
import type { PageData } from '../page-data.js';
import { BytesPane } from './bytes-pane.js';
import { byId, element, onKeys } from './dom.js';
import { type Focus, isSameSpot } from './focus.js';
import { Model, type Spot } from './model.js';
import { type Hit, hitAtAddress, MOST_HITS, search } from './search.js';
import { TreePane } from './tree-pane.js';
import { valueParts } from './tree-rows.js';

class Page implements Focus {
  selected: Spot = { block: 0, node: 0 };
  cursor = 0;
  hovered: Spot | undefined;
  private readonly panes: readonly (BytesPane | TreePane)[];
  private hits: Hit[] = [];
  private hitNumber = 0;

  constructor(private readonly model: Model) {
    const [tree, box] = [byId('tree'), byId<HTMLInputElement>('search')];
    this.panes = [new BytesPane(byId('bytes'), model, this), new TreePane(tree, model, this)];
    byId('panes').addEventListener('mouseleave', () => this.hover(undefined));
    box.addEventListener('input', () => {
      this.hits = search(model, box.value);
      this.showHit(0, box.value);
    });
    onKeys(box, {
      Enter: ({ shiftKey }) => this.showHit(this.hitNumber + (shiftKey ? -1 : 1), box.value),
      Escape: () => tree.focus(),
    });
    onKeys(document.body, { '/': () => box.select() });
    addEventListener('hashchange', ({ newURL }) => this.goTo(new URL(newURL).hash.slice(1)));
    this.goTo(model.data.start);
    this.goTo(location.hash.slice(1));
    tree.focus();
  }

  select(spot: Spot, cursor = this.model.rangeOf(spot).start): void {
    [this.selected, this.cursor] = [spot, Math.min(cursor, this.model.bytes.length - 1)];
    for (const pane of this.panes) pane.revealSelected();
    this.describe(spot);
  }

  hover(spot: Spot | undefined): void {
    if (isSameSpot(spot, this.hovered)) return;
    this.hovered = spot;
    for (const pane of this.panes) pane.paint();
    this.describe(spot ?? this.selected);
  }

  /** Only the address after the # changes, so the browser's Back returns to the pointer. */
  follow(address: string): void {
    history.replaceState(this.selected, '', `#0x${this.model.addressOf(this.cursor).toString(16)}`);
    location.hash = address;
  }

  /** An address at the start of a record or an object means all of it. */
  private goTo(address: string): void {
    const hit = hitAtAddress(this.model, address);
    if (hit === undefined) return;
    const whole = { block: hit.block, node: 0 };
    this.select(
      (history.state as Spot | null) ?? (this.model.rangeOf(whole).start === hit.index ? whole : hit),
      hit.index,
    );
  }

  private showHit(number: number, query: string): void {
    const { length } = this.hits;
    this.hitNumber = (number + length) % length;
    const total = length < MOST_HITS ? `${length}` : `${length}+`;
    byId('hits').textContent = length > 0 ? `${this.hitNumber + 1} of ${total}` : query.trim() && 'not found';
    if (length > 0) this.select(this.hits[this.hitNumber], this.hits[this.hitNumber].index);
  }

  private describe(spot: Spot): void {
    const { model } = this;
    const { path, start, end } = model.nodeAt(spot);
    const address = model.addressOf(model.rangeOf(spot).start).toString(16);
    const size = `${end - start} byte${end - start === 1 ? '' : 's'}`;
    const inside = spot.node === 0 ? '' : `, offset ${start} in ${model.titleOf(spot.block)}`;
    byId('status').replaceChildren(
      element('span', 'name', spot.node === 0 ? model.titleOf(spot.block) : path),
      ...valueParts(model, spot),
      element('span', 'remark', `${size} at 0x${address}${inside}`),
    );
  }
}

byId('theme').addEventListener('click', () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
});

const data = JSON.parse(byId('data').textContent) as PageData;
if (data.bytes === '') byId('status').append('There are no bytes to show.');
else new Page(new Model(data));
