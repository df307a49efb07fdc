/** Reads the graph of an image that has been opened, and passes it on. */
import { placeGraph, readImage } from '../binary/image/reader.js';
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
  const found = readImage(schema, memory, { address, crossesGaps: segments !== undefined && !isVariable }, warn);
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
  const sink = open({ kind: 'image', schema, format, ...{ refusal } });
  sink.graph(found.graph, segments && placeGraph(found, segments));
  sink.end();
}
