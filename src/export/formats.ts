/** The one way from output options to a sink, for the commands and the library alike. */
import type { OpenSink } from '../binary/record-sink.js';
import type { ByteSink } from '../support/byte-buffer.js';
import { StructdumpError } from '../support/errors.js';
import { hexView, hexViewOfByte, hexViewOfPath } from './bytes/hex.js';
import type { Paint } from './bytes/hex-writer.js';
import { dotView } from './dot.js';
import { getView } from './get.js';
import { htmlView, type PageOptions } from './html/html.js';
import type { FilterOptions, FormatOptions } from './options.js';
import { csvView } from './rows/csv.js';
import { jsonView } from './rows/json.js';
import { parseMemberPath } from './select/member-path.js';
import { narrowedTo, parseFilters, parsePlace } from './select/selection.js';
import { Selector } from './select/selector.js';
import { textView } from './text-values.js';
import type { View } from './view.js';

/** Give `open` to a reader, and call `finish` once the input has ended. */
export interface Export {
  readonly open: OpenSink;
  finish(): void;
}

/** What a command knows, and the library does not. */
export interface Presentation extends PageOptions {
  readonly paint?: Paint;
}

const VIEWS: Readonly<Record<NonNullable<FormatOptions['format']>, (output: ByteSink, how: Presentation) => View>> = {
  text: textView,
  json: jsonView,
  csv: csvView,
  dot: dotView,
  hex: (output, { paint }) => hexView(output, paint),
  html: htmlView,
};

/** For all but the dump itself; see `isDump`. */
export function openExport(options: FormatOptions, output: ByteSink, how: Presentation = {}): Export {
  const { format, at, where } = options;
  const selection = parseFilters(options);
  if (at === undefined) return new Selector(selection, VIEWS[format ?? 'text'](output, how));
  if ((format ?? 'hex') !== 'hex') {
    throw new StructdumpError('usage', `--at is for --format hex, not ${format}`, {
      help: format === 'html' ? 'open the page at a place as in page.html#0x1a4' : 'pick with --records and --only',
    });
  }
  const place = parsePlace(at);
  if (typeof place === 'bigint')
    return new Selector({ ...selection, byte: place }, hexViewOfByte(place, output, how.paint));
  return new Selector(narrowedTo(selection, [place]), hexViewOfPath(place, where !== undefined, output, how.paint));
}

export function openGet(texts: readonly string[], filters: Omit<FilterOptions, 'only'>, output: ByteSink): Export {
  const paths = texts.map(parseMemberPath);
  return new Selector(narrowedTo(parseFilters(filters), paths), getView(paths, filters.where !== undefined, output));
}
