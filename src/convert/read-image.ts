/** Reads the graph of an image that has been opened, and passes it on. */
import { FLAT } from '../binary/image/containers/flat.js';
import { placeGraph, readImage } from '../binary/image/reader.js';
import { withStart } from '../binary/image/reframe.js';
import type { OpenSink } from '../binary/record-sink.js';
import { warnOfDoubts } from '../schema/doubts.js';
import type { Warn } from '../support/errors.js';
import { hex } from '../support/words.js';
import { findRoot } from './find-root.js';
import type { LoadedSchema } from './load-schema.js';
import type { OpenImage } from './open-image.js';
import type { LocationOptions } from './options.js';

export function convertImage(
  image: OpenImage,
  loaded: LoadedSchema,
  options: LocationOptions & { readonly warn: Warn },
  open: OpenSink,
): void {
  const { warn } = options;
  const { schema, address, moves, isVariable, refusal } = findRoot(image, loaded, options, warn);
  const { format, memory, segments } = image.view(moves);
  warnOfDoubts(schema, warn);
  const start = { address, tail: options.tail === true, crossesGap: () => segments !== undefined && !isVariable };
  const found = readImage(schema, memory, start, warn);
  const { firmware } = image;
  if (firmware?.hasSeparateMemories && firmware.isFlash && moves.length === 0) {
    const doubtful = found.graph.objects
      .slice(found.graph.roots.length)
      .map(found.addressOf)
      .find((at) => firmware.isAlsoRam(at));
    const help = 'an AVR pointer does not say which memory it is for; if it is for RAM, give it the opaque hint';
    if (doubtful !== undefined)
      warn({ message: `a pointer to ${hex(doubtful)} was followed into flash, but RAM has that address too`, help });
  }
  const [first] = found.graph.roots;
  const settings = withStart(format.settings, address, first && found.addressOf(first));
  const sink = open({ kind: 'image', schema, format: { ...format, settings }, refusal });
  const isFirmware = firmware?.isFlash === true || format.name !== FLAT.name;
  sink.graph(found.graph, segments && placeGraph(found, segments, schema, isFirmware));
  sink.end();
}
