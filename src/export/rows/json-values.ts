/** Turns shapes into the pieces of JSON. */
import { shownArm } from '../../binary/walk.js';
import { hex } from '../../support/words.js';
import type { TextOutput } from '../../text/write/text-output.js';
import { elementShapeOf, forEachElement, holdsStrings } from '../elements.js';
import { type ArrayShape, type Entry, isOneValue, type PointerShape, type Shape, shapeOf } from '../shape.js';
import { TAG, TO } from '../values/forms.js';
import { type Dialect, LeafWriter } from './leaves.js';
import { joined, type Piece, shifted, valuePiece, writerOf } from './pieces.js';
import type { Put, RowSource } from './row-source.js';
import { toJson } from './strings.js';

const JSON_DIALECT: Dialect = { quote: '"', spacesBytes: false, text: toJson, flags: toJson };

/** An array of up to this many pieces is laid out flat, which is quicker than a loop. */
const MOST_FLAT = 256;

export class JsonValues {
  readonly leaves: LeafWriter;
  /** Whether the object being written has no key yet. It is only kept where that differs from record to record. */
  private isEmpty = true;

  /** `sigil` starts a reference. */
  constructor(
    private readonly out: TextOutput,
    private readonly row: RowSource,
    private readonly sigil: string,
  ) {
    this.leaves = new LeafWriter(out, row, JSON_DIALECT);
  }

  writer(pieces: readonly Piece[]): Put {
    return writerOf(pieces, this.out, this.row);
  }

  value(shape: Shape): Piece[] {
    if (isOneValue(shape)) return this.leaves.pieces(shape);
    if (shape.kind === 'pointer') return [valuePiece(this.pointer(shape))];
    return shape.kind === 'object' ? this.object(shape.entries) : this.array(shape);
  }

  /** `opening` is keys and values to go before the members. */
  object(entries: readonly Entry[], opening: readonly Piece[] = []): Piece[] {
    const isFilled = opening.length > 0;
    if (isFilled || entries[0]?.kind === 'member') {
      const members = entries.flatMap((entry, index) => this.entry(entry, isFilled || index > 0 ? ',' : ''));
      return ['{', ...opening, ...members, '}'];
    }
    // A union may show nothing, and a picked element may not be there.
    const comma = valuePiece(() => this.isEmpty || this.leaves.write(','));
    const [begin, filled] = [true, false].map((isEmpty) => valuePiece(() => (this.isEmpty = isEmpty)));
    return ['{', begin, ...entries.flatMap((entry) => this.entry(entry, comma, filled)), '}'];
  }

  /** `before` and `after` go around each key with its value. */
  private entry(entry: Entry, before: Piece, after: Piece = ''): Piece[] {
    const { row } = this;
    if (entry.kind === 'union') {
      const arms = entry.arms.map((arm) => this.writer(arm.flatMap((inner) => this.entry(inner, before, after))));
      return [valuePiece((base) => arms[shownArm(entry.union, row.source.view, base)](base, 0))];
    }
    const pieces = [before, `${toJson(entry.name)}:`, ...this.value(entry.shape), after];
    return entry.kind === 'member' ? pieces : [valuePiece(row.ifPresent(entry, this.writer(pieces)))];
  }

  private array(array: ArrayShape): Piece[] {
    const { length, offset, stride, count } = array;
    const element = this.value(elementShapeOf(array));
    if (length !== 'flexible' && count === undefined && !holdsStrings(array) && length * element.length <= MOST_FLAT) {
      const elements = Array.from({ length }, (_, index) => shifted(element, offset + index * stride));
      return ['[', ...joined(elements, ','), ']'];
    }
    const [first, later] = [this.writer(element), this.writer([',', ...element])];
    const putElement = (base: number, extraBytes: number, index: number): void =>
      (index === 0 ? first : later)(base, extraBytes);
    return [
      '[',
      valuePiece((base, extraBytes) => forEachElement(array, this.row.source, base, extraBytes, putElement)),
      ']',
    ];
  }

  private pointer(field: PointerShape): Put {
    const { leaves, row } = this;
    // Types may point to each other, so a pointee is only laid out once it is met.
    let put: Put | undefined;
    return (base) => {
      const pointed = row.pointed(field, base);
      switch (pointed.kind) {
        case 'null':
          return leaves.write('null');
        case 'address':
          return leaves.write(toJson(pointed.text));
        case 'lost':
          return leaves.write(toJson({ '@address': pointed.text }));
        case 'reference':
          return leaves.write(toJson(this.sigil + pointed.text));
        case 'value': {
          const { pointee, tag } = pointed;
          if (tag !== 0n) leaves.write(`{"${TO}":`);
          row.visit(pointee, (put ??= this.writer(this.pointee(field.pointee ?? shapeOf(pointee.plan)))));
          if (tag !== 0n) leaves.write(`,"${TAG}":"${hex(tag)}"}`);
        }
      }
    };
  }

  /** As an array of one, a pointer to null differs from null. */
  private pointee(shape: Shape): Piece[] {
    return shape.kind === 'pointer' ? ['[', ...this.value(shape), ']'] : this.value(shape);
  }
}
