import { type Place, StructdumpError } from './errors.js';

const MIB = 1024 * 1024;

/** The most we accept, as listed in docs/errors.md. Each is checked before it can drive an allocation. */
export const LIMITS = {
  recordSize: { most: 256 * MIB, what: 'bytes in one record or object' },
  members: { most: 100_000, what: 'members in one flattened type' },
  nesting: { most: 100, what: 'levels of nesting' },
  includeDepth: { most: 200, what: 'nested includes' },
  macroExpansion: { most: 1_000_000, what: 'tokens from one macro expansion' },
  declarationSize: { most: 500_000, what: 'tokens in one declaration' },
  headerSize: { most: 16 * MIB, what: 'bytes in one header file' },
  headerSteps: { most: 5_000_000, what: 'steps of work on one header with its includes' },
  lineLength: { most: 16 * MIB, what: 'bytes in one line' },
  schemaSize: { most: 16 * MIB, what: 'bytes in the schema of a dump or pack' },
  frameSize: { most: 1024 * MIB, what: 'bytes in one frame, graph or image' },
  objects: { most: 4_000_000, what: 'objects in one graph' },
  pointers: { most: 8_000_000, what: 'followed pointers in one graph' },
  elfParts: { most: 500_000, what: 'sections, segments or DWARF units in one ELF file' },
  debugNames: { most: 8_000_000, what: 'types, variables and scopes in the debug information of one file' },
  buildSize: { most: 256 * MIB, what: 'bytes in a compilation database' },
  pageSize: { most: 2 * MIB, what: 'bytes in one HTML page' },
} as const;

export type Limit = keyof typeof LIMITS;

export function limitError(limit: Limit, place?: Place): StructdumpError {
  const { most, what } = LIMITS[limit];
  return new StructdumpError('limit', `more than ${most} ${what}`, {
    place,
    help: 'this is past what structdump accepts; check that the input is what you meant, or split it',
  });
}

export function checkLimit(limit: Limit, amount: number, place?: Place): void {
  if (!(amount <= LIMITS[limit].most)) throw limitError(limit, place);
}
