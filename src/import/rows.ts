/** Makes records and graphs of rows, which are the objects of JSON and the lines of CSV. A row is a section of the text. */
import type { ObjectType } from '../schema/fields.js';
import { objectTypesOf } from '../schema/object-types.js';
import { type Place, StructdumpError, type Warn } from '../support/errors.js';
import { canGenerateCode } from '../support/generated-code.js';
import { suggest } from '../support/suggest.js';
import { sectionPrefix } from '../text/format.js';
import { type Assign, type NamedField, startOf } from '../text/read/assignable.js';
import type { Binding, Collector, Header } from '../text/read/collector.js';
import { complete } from '../text/read/completion.js';
import { Draft } from '../text/read/draft.js';
import { DraftAssignment } from '../text/read/draft-assignment.js';
import type { ReadOptions } from '../text/read/dump-reader.js';
import { GraphCollector } from '../text/read/graph-collector.js';
import { Leniency } from '../text/read/leniency.js';
import { RecordCollector } from '../text/read/record-collector.js';
import { Trailer } from '../text/read/trailer.js';
import { type DatumContext, DatumReader } from './datum-reader.js';
import type { PendingText } from './pending-text.js';
import { learnPattern } from './tuned/learn.js';
import type { RowPattern, RowSyntax } from './tuned/pattern.js';

export type RowOptions = Omit<ReadOptions, 'onSlowLine'> & {
  /** Told of each row that takes the plain route, for tests that hold common files to the tuned one. */
  onSlowRow?(): void;
};

/** A row as its reader gives it. */
export interface Row {
  readonly header: Header;
  /** Where it lies in the pending text. */
  readonly start: number;
  readonly end: number;
  feed(values: DatumReader, assign: Assign): void;
  /** Gives the member at `path` a value that was held back, and says whether there was one. */
  supply?(path: string, field: NamedField, values: DatumReader, assign: Assign): boolean;
  /** Gives an error the place of the value that was being read. */
  blame(error: unknown, values: DatumReader): unknown;
}

/** Rows of a few forms take turns where a file has several types, or a union. */
const MOST_PATTERNS = 8;

/** Where rows do not repeat their form, learning each would only add to the work. */
const LEARNING_INTERVAL = 32;

const NO_POINTERS: Draft['pointers'] = [];

/** The collectors show a section's header as the place of a fault, and a row has none. */
function withoutExcerpt(place: Place | undefined): Place | undefined {
  return place && { ...place, excerpt: undefined };
}

function aboutRow(error: unknown): unknown {
  if (!(error instanceof StructdumpError)) return error;
  return new StructdumpError(error.code, error.message, { place: withoutExcerpt(error.place), help: error.help });
}

export class Rows {
  private readonly collector: Collector;
  private readonly context: DatumContext;
  private readonly patterns: RowPattern[] = [];
  private slowRows = 0;

  constructor(
    private readonly binding: Binding,
    private readonly syntax: RowSyntax,
    private readonly options: RowOptions,
  ) {
    const isLinked = binding.kind === 'pack' && objectTypesOf(binding.schema).pointedTo.size > 0;
    const warn: Warn = (warning) => options.warn({ ...warning, place: withoutExcerpt(warning.place) });
    const leniency = new Leniency(options);
    this.context = { leniency, isLinked, numbers: syntax.numbers, sigil: syntax.sigil };
    this.collector = isLinked
      ? new GraphCollector(binding, undefined, new Trailer(), leniency)
      : new RecordCollector(binding, options.fixChecksums ?? false, warn);
  }

  /** `key` is what the format calls the value that names a row's type. */
  typeOf(label: string | undefined, key: string): ObjectType {
    const { schema } = this.binding;
    const types = objectTypesOf(schema);
    const roots = new Set(schema.roots.map((type) => types.root(type)));
    const type = label === undefined ? (roots.size === 1 ? [...roots][0] : undefined) : types.labelled(label);
    if (type !== undefined) return type;
    if (label === undefined)
      throw new StructdumpError('wrong-section', `--type names several types, so each record needs its ${key}`);
    const labels = types.all.map((each) => each.label);
    throw new StructdumpError('wrong-section', `the schema has no type ${label}`, { help: suggest(label, labels) });
  }

  /** The plain route, which alone raises errors. */
  read(row: Row, text: PendingText): void {
    const { collector, options } = this;
    const { header } = row;
    const { type } = header;
    const values = new DatumReader(this.context);
    const draft = new Draft(type, type.plan, sectionPrefix(type));
    const context = { ...this.context, label: type.label, constant: this.binding.schema.constant };
    const assignment = new DraftAssignment(context, header.line);
    const start = startOf(draft, draft.path);
    const assign: Assign = (steps, given) => assignment.assignInSection(type.plan.fields, start, steps, given);
    options.onSlowRow?.();
    try {
      row.feed(values, assign);
      complete(draft, { ...context, supply: (path, field) => row.supply?.(path, field, values, assign) ?? false });
    } catch (error) {
      throw row.blame(error, values);
    }
    this.add(header, draft.contents(), draft.pointers);
    const isDue = ++this.slowRows <= LEARNING_INTERVAL || this.slowRows % LEARNING_INTERVAL === 0;
    if (!isDue || options.isPlain || !canGenerateCode() || collector.isLinked || values.uses === undefined) return;
    const pattern = learnPattern({ ...row, text: text.bytes, draft, uses: values.uses }, this.syntax, context);
    if (pattern !== undefined && this.patterns.unshift(pattern) > MOST_PATTERNS) this.patterns.pop();
  }

  /** The tuned route: takes the next row if it has the form of an earlier one, and says whether it did. */
  readQuickly(text: PendingText): boolean {
    const { patterns } = this;
    for (let i = 0; i < patterns.length; i++) {
      const pattern = patterns[i];
      const end = pattern.read(text.bytes, text.view, text.position, text.limit);
      if (end < 0) continue;
      this.add({ type: pattern.type, id: undefined, line: text.line }, pattern.record, NO_POINTERS);
      text.position = end;
      text.line += pattern.lineCount;
      return true;
    }
    return false;
  }

  flush(): void {
    this.collector.flush();
    this.binding.sink.flush();
  }

  end(): void {
    try {
      this.collector.end();
    } catch (error) {
      throw aboutRow(error);
    }
    this.binding.sink.end();
  }

  private add(header: Header, bytes: Uint8Array, pointers: Draft['pointers']): void {
    const { collector } = this;
    try {
      collector.begin(header);
      collector.add(header, collector.buffer.append(bytes), pointers);
    } catch (error) {
      throw aboutRow(error);
    }
  }
}
