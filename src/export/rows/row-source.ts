/** Turns records and graphs into rows: a line of JSON or of CSV each. */
import { linkAt } from '../../binary/graph.js';
import type { Bytes } from '../../binary/walk.js';
import type { ObjectType, PointerField } from '../../schema/fields.js';
import { pointerTag } from '../../schema/integers.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { formatAddress } from '../../text/values/format.js';
import type { TextOutput } from '../../text/write/text-output.js';
import { elementAt } from '../elements.js';
import { behind, isPlainValue } from '../pointees.js';
import type { ElementEntry } from '../shape.js';
import { type Instance, type Section, sectionOf, type View } from '../view.js';

/** `base` is what the field's offset counts from, and `extraBytes` the size of the array whose length varies. */
export type Put = (base: number, extraBytes: number) => void;

export type Pointed =
  | { readonly kind: 'null' }
  /** An address or a function's name. It is `lost` where a string or a number would have stood in its place. */
  | { readonly kind: 'address' | 'lost'; readonly text: string }
  /** As in `id.member[2]`, or `id | 0x1` for a pointer with a tag. */
  | { readonly kind: 'reference'; readonly text: string }
  | { readonly kind: 'value'; readonly pointee: Instance; readonly tag: bigint };

/** The row that is being written. One serves all the packs of an input. */
export class RowSource {
  source: Bytes = new ByteBuffer(0);
  graphNumber = 0;
  id: string | undefined;
  private linked: Instance['linked'];

  /** All of a view but its beginning. `putFor` gives the function that writes a whole row of a type. */
  view(out: TextOutput, putFor: (type: ObjectType) => Put): Omit<View, 'begin'> {
    const write = (section: Section): void => {
      this.source = section.source;
      this.visit(section, putFor(section.type));
      out.pause();
    };
    return {
      record: write,
      graph: (graph) => {
        this.graphNumber = graph.number;
        for (const object of graph.sections) {
          if (isPlainValue(object.type)) continue;
          this.id = graph.names.idOf(object);
          write(sectionOf(graph, object));
        }
      },
      flush: () => out.flush(),
      end: () => out.flush(),
    };
  }

  /** Strings and numbers stand in the place of every pointer to them, so that sharing does not change a member's type. */
  pointed(field: PointerField, base: number): Pointed {
    const { linked, source } = this;
    const link = linked && linkAt(linked.owner, base + field.offset - linked.owner.at);
    if (linked === undefined || link === undefined) {
      const text = linked?.names.pointerValue(linked.owner, field, base) ?? formatAddress(field, source.view, base);
      if (text === 'null') return { kind: 'null' };
      return { kind: linked && field.follow && isPlainValue(field.follow.object) ? 'lost' : 'address', text };
    }
    if (!isPlainValue(link.follow.object) && !linked.names.isInline(link.target))
      return { kind: 'reference', text: linked.names.pointerValue(linked.owner, field, base).slice(1) };
    return {
      kind: 'value',
      pointee: behind({ source, linked }, field, base) as Instance,
      tag: pointerTag(field, source.view, base),
    };
  }

  /** Writes one element of an array, or calls `otherwise` where the array is too short to have it. */
  ifPresent({ array, index }: Pick<ElementEntry, 'array' | 'index'>, put: Put, otherwise?: () => void): Put {
    return (base, extraBytes) => {
      const element = elementAt(array, this.source, { base, extraBytes }, index);
      if (element === undefined) otherwise?.();
      else put(element.base, element.extraBytes);
    };
  }

  /** Writes a row or a pointee, whose pointers are its own. */
  visit({ plan, at, size, linked }: Instance, put: Put): void {
    const outer = this.linked;
    this.linked = linked;
    put(at, size - plan.size);
    this.linked = outer;
  }
}
