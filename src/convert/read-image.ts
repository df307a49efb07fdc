/** Reads the graph of an image that has been opened, and passes it on. */
import { FLAT } from '../binary/image/containers/flat.js';
import { type ImageGraph, placeGraph, readImage } from '../binary/image/reader.js';
import { withStart } from '../binary/image/reframe.js';
import { bytesAt } from '../binary/image/segments.js';
import { isFramed } from '../binary/raw-writer.js';
import type { LoadedSegment, OpenSink } from '../binary/record-sink.js';
import type { Firmware } from '../elf/firmware.js';
import { warnOfDoubts } from '../schema/doubts.js';
import type { Schema } from '../schema/schema.js';
import type { Warn } from '../support/errors.js';
import { hex } from '../support/words.js';
import { findRoot } from './find-root.js';
import type { LoadedSchema } from './load-schema.js';
import type { OpenImage } from './open-image.js';
import type { LocationOptions } from './options.js';

/** For a graph whose pointers were followed into the flash of an AVR. */
function warnOfRamPointers({ graph, addressOf }: ImageGraph, firmware: Firmware, warn: Warn): void {
  const doubtful = graph.objects
    .slice(graph.roots.length)
    .map(addressOf)
    .find((address) => firmware.isAlsoRam(address));
  if (doubtful === undefined) return;
  warn({
    message: `a pointer to ${hex(doubtful)} was followed into flash, but RAM has that address too`,
    help: 'an AVR pointer does not say which memory it is for; if it is for RAM, give it the opaque hint',
  });
}

/** In an image a lone type is one record, where in a raw file it is all of them. Hints on framing suggest a log. */
function warnOfMoreRecords(
  { graph }: ImageGraph,
  schema: Schema,
  segments: readonly LoadedSegment[],
  start: bigint,
  warn: Warn,
): void {
  if (schema.sequence.length > 1 || schema.sequence[0].repetition.kind !== 'bare' || !isFramed(schema)) return;
  const [{ name, size }] = schema.roots;
  if (bytesAt(segments, start, (graph.roots.length > 0 ? graph.fileSizeOf(0) : size) + size) === undefined) return;
  warn({
    message: `in an image, a lone --type is one record, and this image has room for more of ${name}`,
    help: `for all of them, write --type '${name}[]'; '${name}[1]' silences this`,
  });
}

export function convertImage(
  image: OpenImage,
  loaded: LoadedSchema,
  options: LocationOptions & { readonly warn: Warn },
  open: OpenSink,
): void {
  const { warn, root, tail = false } = options;
  const { firmware } = image;
  const { schema, address, moves, isVariable, refusal } = findRoot(image, loaded, options, warn);
  const { format, memory, segments } = image.view(moves);
  warnOfDoubts(schema, warn);
  const found = readImage(
    schema,
    memory,
    { address, tail, crossesGap: () => segments !== undefined && !isVariable },
    warn,
  );
  if (firmware?.hasSeparateMemories && firmware.isFlash && moves.length === 0) warnOfRamPointers(found, firmware, warn);
  if (segments !== undefined && root === undefined && !isVariable)
    warnOfMoreRecords(found, schema, segments, address, warn);
  const first = found.graph.roots.at(0);
  const settings = withStart(format.settings, address, first && found.addressOf(first));
  const sink = open({ kind: 'image', schema, format: { ...format, settings }, refusal });
  const isFirmware = firmware?.isFlash === true || format.name !== FLAT.name;
  sink.graph(found.graph, segments && placeGraph(found, segments, schema, isFirmware));
  sink.end();
}
