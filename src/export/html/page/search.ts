/** Finds members by name, by value, by both as in `mode = 3`, and by offset or address as in `0x1a4`. */
import type { Model, Spot } from './model.js';

/** Past this many, nobody steps through them. */
export const MOST_HITS = 10_000;

export interface Hit extends Spot {
  /** The byte, where an address was asked for. */
  readonly index?: number;
}

export function hitAtAddress(model: Model, text: string): Required<Hit> | undefined {
  const index = /^0x[0-9a-f]+$/i.test(text) ? model.indexOf(BigInt(text)) : undefined;
  return index === undefined ? undefined : { ...model.spotAt(index), index };
}

/** With a name, a value must match whole, so that `id = 5` does not find 50; a string need only hold it. */
function isWholeValue(line: string, wanted: string): boolean {
  const [value] = line.split('\t');
  return wanted === '' || value === wanted || (!/^-?\d/.test(value) && value.includes(wanted));
}

export function search(model: Model, text: string): Hit[] {
  const query = text.trim().toLowerCase();
  if (query === '') return [];
  const [, name = query, value = query] = /^([\w$.[\]]*)\s*==?\s*(.*)$/.exec(query) ?? [];
  const needsBoth = name !== query;
  const hits: Hit[] = [hitAtAddress(model, query) ?? []].flat();
  const { layouts, blocks } = model.data;
  const named = layouts.map((parts) => parts.map(([path]) => path.toLowerCase().includes(name)));
  const anyNamed = named.map((parts) => parts.includes(true));
  for (let block = 0; block < blocks.length && hits.length < MOST_HITS; block++) {
    const [title, , layout, values] = blocks[block];
    if (title.toLowerCase().includes(query)) hits.push({ block, node: 0 });
    const lowered = values.toLowerCase();
    if (needsBoth ? !anyNamed[layout] || !lowered.includes(value) : !anyNamed[layout] && !lowered.includes(value))
      continue;
    lowered.split('\n', layouts[layout].length).forEach((line, part) => {
      const hasName = named[layout][part];
      const isHit = needsBoth ? hasName && isWholeValue(line, value) : hasName || line.includes(value);
      if (isHit && hits.length < MOST_HITS) hits.push({ block, node: model.outlineOf(block).partNodes[part] });
    });
  }
  return hits;
}
