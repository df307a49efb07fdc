/** Finds the memory and the root of an image, in whichever format it comes, and passes on its graph. */
import type { HexImage } from '../binary/image/hex-records.js';
import { readIntelHex } from '../binary/image/intel-hex.js';
import { loadedSegment, placeGraph, readImage } from '../binary/image/reader.js';
import { readSrecords } from '../binary/image/srecord.js';
import type { Memory } from '../binary/memory.js';
import type { ImageFormat, LoadedSegment, OpenSink } from '../binary/record-sink.js';
import { openElfImage } from '../elf/image.js';
import type { Variable } from '../elf/variables.js';
import { warnOfUncountedArrays } from '../schema/uncounted-arrays.js';
import type { ByteSource } from '../support/byte-source.js';
import { decodeText } from '../support/encoding.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import type { LoadedSchema } from './load-schema.js';
import type { LocationOptions } from './options.js';
import type { InputFormat } from './sniff.js';

interface OpenImage {
  readonly format: ImageFormat;
  readonly memory: Memory;
  /** All the bytes, where the image can be written back. */
  readonly segments?: readonly LoadedSegment[];
  readonly defaultRoot?: bigint;
  locate(variable: Variable): bigint;
}

function usage(message: string, help: string): StructdumpError {
  return new StructdumpError('usage', message, { help });
}

function loadFlat(bytes: Uint8Array, { base, offset = 0 }: LocationOptions): HexImage {
  const address = base === undefined ? 0n : BigInt(base) - BigInt(offset);
  if (address < 0n)
    throw usage('--base is less than --offset, so the skipped bytes have no address', 'cut them off first');
  // The bytes are changed while the dump is made, and they may be the caller's.
  return { format: { name: 'flat', settings: new Map() }, segments: [{ address, bytes: new Uint8Array(bytes) }] };
}

function openLoaded(
  source: ByteSource,
  format: InputFormat,
  options: LocationOptions,
  { program }: LoadedSchema,
): OpenImage {
  checkLimit('frameSize', source.size);
  const bytes = source.read(0, source.size);
  const isFlat = format !== 'ihex' && format !== 'srec';
  const read = format === 'ihex' ? readIntelHex : readSrecords;
  const image = isFlat ? loadFlat(bytes, options) : read(decodeText(bytes, source.name, 'latin1'));
  const functionName = program?.hasFixedAddresses ? program.functionName : undefined;
  return {
    ...image,
    memory: { segments: image.segments.map(loadedSegment), functionName },
    defaultRoot: isFlat ? image.segments[0].address + BigInt(options.offset ?? 0) : undefined,
    locate({ address }) {
      if (program?.hasFixedAddresses) return address;
      throw usage(
        'this program can be loaded anywhere, so it does not say where the variable is',
        'give --root as an address, with --type',
      );
    },
  };
}

function openElf(source: ByteSource, { program }: LoadedSchema, warn: Warn): OpenImage {
  const { kind, memory, locate } = openElfImage(source, program, warn);
  return { format: { name: kind, settings: new Map() }, memory, locate };
}

function findVariable(name: string, { program }: LoadedSchema): Variable {
  if (program !== undefined) return program.variable(name);
  throw usage(
    `--root ${name} names a variable, which a header cannot place`,
    'give the program as --schema, or give --root as an address',
  );
}

export function convertImage(
  source: ByteSource,
  format: InputFormat,
  loaded: LoadedSchema,
  options: LocationOptions,
  warn: Warn,
  open: OpenSink,
): void {
  const { root, base, offset } = options;
  if (format !== 'bytes' && (base !== undefined || offset)) {
    throw usage(
      'this file has its own addresses, so --base and --offset do not apply',
      'say where to start with --root',
    );
  }
  const variable = typeof root === 'string' ? findVariable(root, loaded) : undefined;
  const name = `${root}`.replace(/^.*:/, '');
  const schema = variable === undefined ? loaded.schema : loaded.resolve({ variable: { name, type: variable.type } });
  const image = format === 'elf' ? openElf(source, loaded, warn) : openLoaded(source, format, options, loaded);
  const start = variable ? image.locate(variable) : root === undefined ? image.defaultRoot : BigInt(root);
  warnOfUncountedArrays(schema, warn);
  const found = readImage(schema, image.memory, start, warn);
  const sink = open({ kind: 'image', schema, format: image.format });
  sink.graph(found.graph, image.segments && placeGraph(found, image.segments));
  sink.end();
}
