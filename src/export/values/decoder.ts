/** Turns records and graphs into JavaScript values. */
import { type Graph, type GraphObject, leadsToWhole, type Link, linkAt } from '../../binary/graph.js';
import type { RecordSink } from '../../binary/record-sink.js';
import { type Bytes, shownArm } from '../../binary/walk.js';
import type { ObjectType, PointerField } from '../../schema/fields.js';
import { pointerTag, readField } from '../../schema/integers.js';
import { findSubobject } from '../../schema/subobjects.js';
import { spellSteps } from '../../schema/syntax.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { isStruct } from '../../text/format.js';
import { elementShapeOf, forEachElement } from '../elements.js';
import { pointeeOf } from '../pointees.js';
import { type ArrayShape, type Entry, isOneValue, type Shape } from '../shape.js';
import { type Holder, IN, isObject, memberOf, objectShapeOf, PATH, setMember, TAG, TO } from './forms.js';
import { type Read, runReader, scalarReader } from './read-leaves.js';

/** Stands in for a followed pointer until every object has been made. */
class Pending {
  holder: Holder = {};
  key: string | number = 0;

  constructor(
    readonly link: Link,
    readonly base: number,
  ) {}
}

export class Decoder implements RecordSink {
  private readonly reads = new Map<ObjectType, Read>();
  private owner: GraphObject | undefined;
  private pending: Pending[] = [];
  private heap: Bytes = new ByteBuffer(0);

  constructor(private readonly results: unknown[]) {}

  records(type: ObjectType, source: Bytes, at: number, size: number, count: number): void {
    const [read, extraBytes] = [this.readerOf(type), size - type.plan.size];
    this.owner = undefined;
    for (let i = 0; i < count; i++) this.results.push(read(source, at + i * size, extraBytes));
  }

  graph({ heap, objects, roots }: Graph): void {
    this.heap = heap;
    const values = objects.map((object) => {
      const { type, at, size } = (this.owner = object);
      return this.readerOf(type)(heap, at, size - type.plan.size);
    });
    for (const pending of this.pending) setMember(pending.holder, pending.key, this.resolve(pending, values));
    this.pending = [];
    for (const { index } of roots) this.results.push(values[index]);
  }

  outside(): void {}

  flush(): void {}

  end(): void {}

  private resolve({ link, base }: Pending, values: readonly unknown[]): unknown {
    const { follow, target, offset } = link;
    const whole = values[target.index];
    if (!isObject(whole)) {
      // A string has no identity to share or to point into.
      const { at, size } = pointeeOf(link, this.heap, base);
      if (target.type === follow.object && size === target.size) return whole;
      return this.readerOf(follow.object)(this.heap, at, size - follow.plan.size);
    }
    if (leadsToWhole(link)) return whole;
    if (isStruct(follow.object)) {
      const found = findSubobject(target.type, target.size, offset - follow.inset, follow.object.element);
      const inner = found?.steps.reduce<unknown>(memberOf, whole);
      if (isObject(inner)) return inner;
    }
    const steps = findSubobject(target.type, target.size, offset, follow.pointee)?.steps ?? [];
    return { [IN]: whole, [PATH]: spellSteps(steps) };
  }

  private readerOf(type: ObjectType): Read {
    const read = this.reads.get(type) ?? this.compile(objectShapeOf(type));
    this.reads.set(type, read);
    return read;
  }

  private compile(shape: Shape): Read {
    if (shape.kind === 'scalar') return scalarReader(shape);
    if (shape.kind === 'pointer') return this.pointer(shape);
    if (isOneValue(shape)) return runReader(shape);
    if (shape.kind !== 'object') return this.array(shape);
    const fill = this.entries(shape.entries);
    return (source, base, extraBytes) => fill({}, source, base, extraBytes);
  }

  private entries(entries: readonly Entry[]): (holder: Holder, ...place: Parameters<Read>) => Holder {
    const fills = entries.map((entry): ((holder: Holder, ...place: Parameters<Read>) => void) => {
      if (entry.kind === 'union') {
        const arms = entry.arms.map((arm) => this.entries(arm));
        return (holder, source, base) => arms[shownArm(entry.union, source.view, base)](holder, source, base, 0);
      }
      const read = this.compile(entry.shape);
      return (holder, source, base, extraBytes) => store(holder, entry.name, read(source, base, extraBytes));
    });
    return (holder, source, base, extraBytes) => {
      for (const fill of fills) fill(holder, source, base, extraBytes);
      return holder;
    };
  }

  private array(array: ArrayShape): Read {
    const read = this.compile(elementShapeOf(array));
    return (source, base, extraBytes) => {
      const elements = [] as unknown as Holder;
      forEachElement(array, source, base, extraBytes, (at, size, index) =>
        store(elements, index, read(source, at, size)),
      );
      return elements;
    };
  }

  private pointer(field: PointerField): Read {
    return ({ view }, base) => {
      const link = this.owner && linkAt(this.owner, base + field.offset - this.owner.at);
      if (link === undefined) return readField(field, view, base) || null;
      const pending = new Pending(link, base);
      this.pending.push(pending);
      const tag = pointerTag(field, view, base);
      if (tag === 0n) return pending;
      const tagged = { [TO]: null, [TAG]: tag };
      store(tagged, TO, pending);
      return tagged;
    };
  }
}

function store(holder: Holder, key: string | number, value: unknown): void {
  if (value instanceof Pending) [value.holder, value.key] = [holder, key];
  setMember(holder, key, value);
}
