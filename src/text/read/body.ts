/** Reads what follows the preamble: sections, `~` lines and the trailer. */
import { isFramed } from '../../binary/raw-writer.js';
import type { Contents } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { type AssignmentLine, type HiddenLine, type SectionLine, spanPlace } from '../../schema/syntax.js';
import type { Outside, TrailerLine } from '../../schema/syntax.js';
import { innermost, type RecordType } from '../../schema/types.js';
import { StructdumpError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { ArrayReader } from '../fast/array-reader.js';
import { skipBlanks } from '../fast/loose-values.js';
import type { ReaderRuntime } from '../fast/reader-runtime.js';
import { type HiddenUse, SectionReader, type SectionTypes } from '../fast/section-reader.js';
import type { Binding, Collector } from './collector.js';
import { GraphCollector } from './graph-collector.js';
import { fillHidden, sizeOfHidden } from './hidden.js';
import { Leniency, type LeniencyOptions } from './leniency.js';
import { OpenSection } from './open-section.js';
import { RecordCollector } from './record-collector.js';
import { Trailer } from './trailer.js';

export type BodyLine = SectionLine | AssignmentLine | HiddenLine | TrailerLine;

export interface BodyOptions extends LeniencyOptions {
  readonly fixChecksums?: boolean;
}

function hasFunctionPointer({ members }: RecordType): boolean {
  return members
    .map(({ type }) => innermost(type))
    .some((leaf) => leaf.kind === 'pointer' && leaf.target === 'function');
}

function refuseUnframed(where: Outside): never {
  throw new StructdumpError('wrong-section', `a ~${where} line needs a type with a size=, align= or erased= hint`);
}

export class Body implements SectionTypes {
  hasDroppedHidden = false;
  private readonly leniency: Leniency;
  private readonly trailer = new Trailer();
  private readonly collector: Collector;
  private readonly sections: SectionReader;
  private readonly arrays: ArrayReader;
  /** `dropped` is a section of a type that the schema does not have. */
  private section: OpenSection | 'dropped' | undefined;
  private part: 'head' | 'records' | 'tail' = 'head';

  constructor(
    readonly binding: Binding,
    readonly dump: Contents | undefined,
    private readonly runtime: ReaderRuntime,
    options: BodyOptions,
  ) {
    const { kind, schema } = binding;
    const mayNameFunctions = (dump?.kind ?? 'image') === 'image' && schema.records.some(hasFunctionPointer);
    const isLinked =
      kind === 'image' || (kind === 'pack' && (mayNameFunctions || objectTypesOf(schema).pointedTo.size > 0));
    this.leniency = new Leniency(options);
    this.collector = isLinked
      ? new GraphCollector(binding, dump?.kind, this.trailer, this.leniency)
      : new RecordCollector(binding, options.fixChecksums ?? false, options.warn);
    this.sections = new SectionReader(runtime, this.collector, this);
    this.arrays = new ArrayReader(runtime, isLinked);
  }

  typeOf(label: string): ObjectType | undefined {
    return objectTypesOf(this.binding.schema).labelled(label) ?? this.binding.aliases.get(label);
  }

  formerTypeOf(label: string): ObjectType | undefined {
    const { dump, binding } = this;
    return dump === undefined || dump.schema === binding.schema
      ? undefined
      : objectTypesOf(dump.schema).labelled(label);
  }

  get constant(): SectionTypes['constant'] {
    return this.binding.schema.constant;
  }

  get hasOutside(): boolean {
    return this.binding.kind === 'raw' && this.dump?.kind !== 'image';
  }

  hiddenUse(type: ObjectType): HiddenUse {
    const { kind, isUnchanged } = this.binding;
    if (kind === 'image') return 'apart';
    return kind === 'raw' && this.dump?.kind !== 'image' && isUnchanged(type) ? 'kept' : 'dropped';
  }

  /** Reads what it can by the compiled route, and returns where it stopped. */
  readQuickly(p: number, limit: number, end: number): number {
    if (this.runtime.text[p] === 0x25 && this.section === undefined && this.dump?.kind === 'image')
      return this.trailer.readPlaces(this.runtime, p, limit, this.binding.kind === 'image');
    if (this.runtime.text[skipBlanks(this.runtime.text, p)] !== 0x5b) {
      return this.section instanceof OpenSection ? this.arrays.read(this.section.arrays, p) : p;
    }
    if (this.part === 'tail' || !this.sections.startsAt(p)) return p;
    this.endSection();
    const next = this.sections.read(p, limit, end);
    if (next > p) this.part = 'records';
    return next;
  }

  read(syntax: BodyLine, text: string, line: number): void {
    if (syntax.kind === 'section') return this.beginSection(syntax, line);
    if (syntax.kind === 'hidden') return this.readHidden(syntax, text, line);
    if (syntax.kind !== 'assignment') {
      this.endSection();
      if (this.dump?.kind !== 'image')
        throw new StructdumpError('preamble', 'only the dump of an image can have this line');
      if (this.binding.kind === 'image') this.trailer.add(syntax);
    } else if (this.section instanceof OpenSection) this.section.assign(syntax, text, line);
    else if (this.section === undefined) {
      const { name } = this.binding.schema.roots[0];
      throw new StructdumpError('wrong-section', 'this value is in no section', {
        help: `put a line such as [${name}] before it`,
      });
    }
  }

  /** Whether any stretch of its sections means the same on its own: they are all of one type and size. */
  get isDivisible(): boolean {
    return this.collector instanceof RecordCollector && this.collector.isUniform && this.dump?.kind !== 'image';
  }

  adopt(records: Uint8Array): boolean {
    return this.part === 'records' && this.collector instanceof RecordCollector && this.collector.adopt(records);
  }

  finishSection(): void {
    this.endSection();
    this.flush();
  }

  flush(): void {
    this.collector.flush();
    this.binding.sink.flush();
  }

  end(): void {
    this.endSection();
    this.collector.end(this.part === 'tail');
    this.binding.sink.end();
  }

  private endSection(): void {
    const { section } = this;
    this.section = undefined;
    if (section instanceof OpenSection) this.sections.compare(section.header.line, section.finish(this.collector));
  }

  private beginSection(syntax: SectionLine, line: number): void {
    this.endSection();
    const { label, id } = syntax;
    const type = this.typeOf(label);
    const place = spanPlace(syntax);
    if (this.part === 'tail')
      throw new StructdumpError('wrong-section', 'no section can follow the ~tail lines', { place });
    this.part = 'records';
    if (type === undefined) {
      const labels = objectTypesOf(this.binding.schema).all.map((each) => each.label);
      const error = new StructdumpError('wrong-section', `the schema has no section of type ${label}`, {
        place,
        help: suggest(label, labels),
      });
      if (id === null || !this.collector.isLinked) throw error;
      this.leniency.unknown(`[${label}]`, () => error);
      this.section = 'dropped';
      return;
    }
    const header = { type, id: id ?? undefined, line };
    this.collector.begin(header);
    this.section = new OpenSection(header, {
      label,
      leniency: this.leniency,
      isLinked: this.collector.isLinked,
      constant: this.constant,
      mayPredateHints: this.dump?.schema !== this.binding.schema,
    });
  }

  private dropHidden(): void {
    this.hasDroppedHidden = true;
    const reason = { pack: 'a pack holds values alone', raw: 'the layout has changed', image: '' }[this.binding.kind];
    this.leniency.tell(`the bytes of ~ lines were left out, because ${reason}`);
  }

  private readHidden(syntax: HiddenLine, text: string, line: number): void {
    const { section, binding } = this;
    if (binding.kind === 'image') return this.trailer.addHidden(syntax);
    if (binding.kind === 'pack' || this.dump?.kind === 'image') return this.dropHidden();
    if (typeof syntax.where === 'string') return this.readOutside(syntax.where, syntax);
    if (!(section instanceof OpenSection)) throw new StructdumpError('wrong-section', 'these bytes are in no section');
    if (this.hiddenUse(section.header.type) === 'kept') section.addHidden(syntax, text, line);
    else this.dropHidden();
  }

  /** Slots that have a count are filled again where the records end. Other erased space means nothing in a new layout. */
  private dropErased(): void {
    this.leniency.tell('the layout has changed, so erased space was left out, or moved after the records');
  }

  private readOutside(where: Outside, syntax: HiddenLine): void {
    const { sink, schema, isUnchanged } = this.binding;
    if (where === 'head' && this.part !== 'head')
      throw new StructdumpError('wrong-section', 'the ~head lines must come before the first section');
    if (where !== 'tail' && this.part === 'tail')
      throw new StructdumpError('wrong-section', 'only ~tail lines can follow a ~tail line');
    if (where !== 'head' && where !== 'tail' && !isFramed(schema))
      return this.dump === undefined || this.dump.schema === schema ? refuseUnframed(where) : this.dropHidden();
    this.endSection();
    this.collector.flush();
    this.part = where === 'head' || where === 'tail' ? where : 'records';
    const isSame = (): boolean => schema.roots.every((type) => isUnchanged(objectTypesOf(schema).root(type)));
    if (where === 'erased' && !isSame()) return this.dropErased();
    if (where !== 'head' && !isSame()) return this.dropHidden();
    if (where === 'erased') this.collector.erased?.(sizeOfHidden(syntax));
    if (where === 'unpadded' && syntax.bytes.hex === '') sink.outside(where, new Uint8Array(0));
    let left = sizeOfHidden(syntax);
    const piece = new Uint8Array(
      Math.min(left, (syntax.bytes.hex.length / 2) * Math.ceil(2 ** 17 / syntax.bytes.hex.length)) || 0,
    );
    fillHidden(piece, syntax);
    for (; left > 0; left -= piece.length) sink.outside(where, piece.subarray(0, left));
  }
}
