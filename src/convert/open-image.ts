/** Opens an image as memory, whether it is held whole or is an ELF file, and finds a program's variables in it. */
import type { StoredImage } from '../binary/image/containers/container.js';
import { applyMoves, type Move, withMoves } from '../binary/image/moves.js';
import { loadedSegment } from '../binary/image/segments.js';
import type { Memory } from '../binary/memory.js';
import type { ImageFormat, LoadedSegment } from '../binary/record-sink.js';
import { Firmware, type VariablePlace } from '../elf/firmware.js';
import { openElfImage } from '../elf/image.js';
import type { Program } from '../elf/program.js';
import type { Variable } from '../elf/variables.js';
import type { ByteSource } from '../support/byte-source.js';
import { StructdumpError, type Warn } from '../support/errors.js';

export interface ImageView {
  readonly format: ImageFormat;
  readonly memory: Memory;
  /** All the bytes, where the image can be written back. */
  readonly segments?: readonly LoadedSegment[];
}

export interface OpenImage {
  /** Where to start when nothing else says; undefined for an ELF file, where no place is likelier than another. */
  readonly firstAddress: bigint | undefined;
  /** Set where the image is held whole, and the schema is a program with fixed addresses. */
  readonly firmware?: Firmware;
  /** Undefined if the image does not hold it. */
  placeOf(variable: Variable): VariablePlace | undefined;
  view(moves: readonly Move[]): ImageView;
}

/** `offset` is how many bytes `--offset` skips. */
export function openStored(name: string, image: StoredImage, offset: number, program: Program | undefined): OpenImage {
  const placed = program?.hasFixedAddresses ? program : undefined;
  const firmware = placed && new Firmware(placed, image.segments);
  return {
    firstAddress: (image.segments.at(0)?.address ?? 0n) + BigInt(offset),
    firmware,
    placeOf(variable) {
      if (firmware !== undefined) return firmware.placeOf(variable);
      const message = 'this program can be loaded anywhere, so it does not say where the variable is';
      throw new StructdumpError('usage', message, { help: 'give --root as an address, with --type' });
    },
    view(moves) {
      const segments = applyMoves(image.segments, moves);
      const memory = {
        segments: segments.map(loadedSegment),
        functionName: placed?.functionName,
        arrayAt: placed?.arrayAt,
      };
      return {
        format: { name, settings: withMoves(image.settings, moves) },
        memory,
        segments,
      };
    },
  };
}

export function openElf(source: ByteSource, program: Program | undefined, warn: Warn): OpenImage {
  const { kind, memory, locate } = openElfImage(source, program, warn);
  return {
    firstAddress: undefined,
    placeOf: (variable) => ({ address: locate(variable), moves: [] }),
    view: () => ({ format: { name: kind, settings: new Map() }, memory }),
  };
}
