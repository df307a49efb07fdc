/** The arrays with a `strings` hint. Where a string lies depends on those before it, so all are laid out at the end. */
import { splitStrings } from '../../binary/walk.js';
import type { RunField } from '../../schema/fields.js';
import { type ErrorCode, StructdumpError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import type { Spot } from './assignable.js';

interface StringList {
  readonly run: RunField;
  readonly spot: Spot;
  readonly strings: Map<number, ArrayLike<number>>;
}

function fault(code: ErrorCode, path: string, message: string, help?: string): StructdumpError {
  return new StructdumpError(code, message, { place: { path }, help });
}

export class StringLists {
  /** By where each array starts. */
  private readonly lists = new Map<number, StringList>();

  /** For a value that stands for the whole array. */
  clear(run: RunField, spot: Spot): void {
    const { strings } = this.listAt(run, spot);
    if (spot.draft.isEdit) strings.clear();
  }

  /** An empty string would end the list, so in an edit it takes its string out. */
  set(run: RunField, spot: Spot, index: number, units: ArrayLike<number>): void {
    const { strings } = this.listAt(run, spot);
    const path = `${spot.path}[${index}]`;
    const { isEdit } = spot.draft;
    if (!isEdit && strings.has(index)) throw fault('repeated-member', path, `${path} is given twice`, 'remove one');
    if (Array.from(units).includes(0) || (units.length === 0 && !isEdit))
      throw fault('value-range', path, `${path} cannot be empty or hold a NUL, which would end it or its list`);
    strings.set(index, units);
  }

  layOut(): void {
    for (const { run, spot, strings } of this.lists.values()) {
      const { draft, path } = spot;
      const bytes = Array.from(strings.keys(), (_, index) => {
        const units = strings.get(index);
        if (units !== undefined) return units.length === 0 ? [] : [...Array.from(units), 0];
        throw fault(
          'missing-member',
          path,
          `${path}[${index}] has no value, but a later string has`,
          'number them with no gap',
        );
      }).flat();
      const room = Number(run.length);
      // The last string needs no NUL where the array ends.
      if (bytes.length - 1 > room)
        throw fault(
          'string-length',
          path,
          `the strings of ${path} take ${plural(bytes.length, 'byte')}, but it holds ${room}`,
        );
      const extent = draft.stringExtent(run, spot, bytes.length, room);
      for (let i = 0; i < extent; i++)
        draft.put(run.element, { ...spot, base: spot.base + run.offset + i }, BigInt(bytes[i] ?? 0));
    }
    this.lists.clear();
  }

  private listAt(run: RunField, spot: Spot): StringList {
    const at = spot.base + run.offset;
    const { data, isEdit } = spot.draft;
    let list = this.lists.get(at);
    if (list === undefined) {
      const old = isEdit ? splitStrings(data, at, Number(run.length)) : [];
      const strings = new Map(old.map((each, index) => [index, data.bytes.slice(each.at, each.at + each.length)]));
      this.lists.set(at, (list = { run, spot, strings }));
    }
    return list;
  }
}
