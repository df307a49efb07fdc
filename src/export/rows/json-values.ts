/** Writes shapes as JSON. */
import { shownArm } from '../../binary/walk.js';
import { Phrase, type TextOutput } from '../../text/write/text-output.js';
import { type ArrayShape, countOf, type Entry, type PointerShape, type Shape, shapeOf } from '../shape.js';
import { type Dialect, LeafWriter } from './leaves.js';
import { inTurn, type Put, type RowSource } from './row-source.js';
import { toJson } from './strings.js';

const JSON_DIALECT: Dialect = { quote: '"', spacesBytes: false, text: toJson, flags: toJson };

const [COMMA, OPEN_BRACKET, CLOSE_BRACKET] = [0x2c, 0x5b, 0x5d];

export class JsonValues {
  private readonly leaves: LeafWriter;
  /** Whether the object that is being written has no key yet. Its brace goes out with the first. */
  private isEmpty = true;

  /** `sigil` starts a reference. */
  constructor(
    out: TextOutput,
    private readonly row: RowSource,
    private readonly sigil: string,
  ) {
    this.leaves = new LeafWriter(out, row, JSON_DIALECT);
  }

  value(shape: Shape): Put {
    if (shape.kind === 'scalar') return this.leaves.scalar(shape);
    if (shape.kind === 'pointer') return this.pointer(shape);
    if (shape.kind === 'object') return this.object(shape.entries);
    return shape.kind === 'run' && shape.form !== 'list' ? this.leaves.run(shape) : this.array(shape);
  }

  /** `opening` gives keys and values to go before the members. */
  object(entries: readonly Entry[], opening?: () => string, closing = '}'): Put {
    const { leaves } = this;
    const members = this.entries(entries);
    const [empty, end] = [new Phrase(`{${closing}`), new Phrase(closing)];
    return (base, elementCount) => {
      this.isEmpty = opening === undefined;
      if (opening !== undefined) leaves.write(`{${opening()}`);
      members(base, elementCount);
      leaves.writePhrase(this.isEmpty ? empty : end);
    };
  }

  private entries(entries: readonly Entry[]): Put {
    return inTurn(entries.map((entry) => this.entry(entry)));
  }

  private entry(entry: Entry): Put {
    const { leaves, row } = this;
    if (entry.kind === 'union') {
      const arms = entry.arms.map((arm) => this.entries(arm));
      return (base) => arms[shownArm(entry.union, row.source.view, base)](base, 0);
    }
    const [first, later] = ['{', ','].map((before) => new Phrase(`${before}${toJson(entry.name)}:`));
    const value = this.value(entry.shape);
    const put: Put = (base, elementCount) => {
      leaves.writePhrase(this.isEmpty ? first : later);
      value(base, elementCount);
      this.isEmpty = false;
    };
    if (entry.kind === 'member') return put;
    const { array, index } = entry;
    return (base, elementCount) => {
      if (index < countOf(array, elementCount)) put(base + array.offset + index * array.stride, 0);
    };
  }

  private array(array: ArrayShape): Put {
    const { leaves } = this;
    const { offset, stride } = array;
    const put = this.value(array.element);
    return (base, elementCount) => {
      leaves.writeByte(OPEN_BRACKET);
      for (let i = 0, count = countOf(array, elementCount); i < count; i++) {
        if (i > 0) leaves.writeByte(COMMA);
        put(base + offset + i * stride, 0);
      }
      leaves.writeByte(CLOSE_BRACKET);
    };
  }

  private pointer(field: PointerShape): Put {
    const { leaves, row } = this;
    // Types may point to each other, so a pointee is only compiled once it is met.
    let put: Put | undefined;
    return (base) => {
      const pointed = row.pointed(field, base);
      if (pointed.kind === 'null') leaves.write('null');
      else if (pointed.kind === 'lost') leaves.write(toJson({ '@address': pointed.text }));
      else if (pointed.kind !== 'value')
        leaves.write(toJson(pointed.kind === 'reference' ? this.sigil + pointed.text : pointed.text));
      else row.visit(pointed.pointee, (put ??= this.pointee(field.pointee ?? shapeOf(pointed.pointee.plan))));
    };
  }

  /** As an array of one, a pointer to null differs from null. */
  private pointee(shape: Shape): Put {
    if (shape.kind !== 'pointer') return this.value(shape);
    return this.array({ kind: 'repeat', path: '', offset: 0, stride: 0, length: 1, element: shape });
  }
}
