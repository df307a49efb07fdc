import { join } from 'node:path';
import fc from 'fast-check';
import { layout, loadSchema } from '../../src/index.js';
import { anySchema, lifelikeBytes, runs, seededRandom } from '../helpers/arbitrary.js';
import { BASE, layOut, webBlocks, webSchema } from '../helpers/graphs.js';
import { runTool, scratch } from '../helpers/tools.js';

const INCLUDES = '#include <stdint.h>\n#include <stdbool.h>\n#include <stddef.h>\n#include <uchar.h>\n';

/** A schema of the public API, from the text of a header. */
export function load(source, options = {}) {
  return loadSchema({ file: 'test.h', source: INCLUDES + source, target: 'x86_64-linux', ...options });
}

export function parseLines(text) {
  return text.split('\n').filter(Boolean).map(JSON.parse);
}

/** The rows as Python's csv module reads them. */
export function readCsv(text) {
  const program = `import csv, io, json, sys
csv.field_size_limit(1 << 30)
print(json.dumps(list(csv.reader(io.TextIOWrapper(sys.stdin.buffer, 'utf-8', newline=''), strict=True))))`;
  return JSON.parse(runTool('python3', ['-c', program], { input: text }));
}

/** Calls `check` with files of random structs, and the options to read them by. */
export function forAnyFile(count, check) {
  const property = fc.property(anySchema, fc.nat(), ({ source, options }, seed) => {
    const [schema, random] = [load(source, options), seededRandom(seed)];
    const [{ size, members }] = layout(schema);
    fc.pre(size < 4000);
    // A flexible array of wider elements is left empty.
    const flexible = members.find(({ path }) => path === 'rest');
    const stride = { 'char[]': 1, 'uint8_t[]': 1 }[flexible?.type];
    const records = [0, 1, 2].map(() => {
      const length = stride ? random(40) : 0;
      return flexible
        ? lifelikeBytes(flexible.offset + length, random).fill(length, 0, 1)
        : lifelikeBytes(size, random);
    });
    check(Buffer.concat(records), { schema, kind: 'raw' });
  });
  fc.assert(property, runs(count));
}

/** Calls `check` with images that have sharing, cycles and pointers into the middle of things. */
export function forAnyImage(count, check) {
  const options = { schema: loadSchema(webSchema().options), base: BASE };
  const property = fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), (size, seed) => {
    const random = seededRandom(seed);
    check(layOut(webBlocks(random, size), random), options);
  });
  fc.assert(property, runs(count));
}

/** Little-endian bytes from pairs such as `['Int16', -2]`; a string or a Buffer stands for itself. */
export function bytesFrom(...values) {
  const pieces = values.map((value) => {
    if (!Array.isArray(value)) return Buffer.from(value);
    const view = new DataView(new ArrayBuffer(/\d+/.exec(value[0]) / 8));
    view[`set${value[0]}`](0, value[1], true);
    return Buffer.from(view.buffer);
  });
  return Buffer.concat(pieces);
}

/** The arguments that name a file of these bytes, and its header. */
export function fileArguments(header, bytes, name = 'a.bin') {
  const folder = scratch({ 'a.h': INCLUDES + header, [name]: bytes });
  return [join(folder, name), '--schema', join(folder, 'a.h'), '--target', 'x86_64-linux'];
}
