/** The text that git compares. It never fails, since that would end a `git log`. Git runs it at the top of the tree. */
import type { Argv } from 'yargs';
import type { Flags } from '../flags.js';
import { hexDump } from '../git/hex-dump.js';
import { comment, viewOf } from '../git/view.js';
import { print } from '../output.js';
import { readBytes } from '../whole-file.js';

export function describe(yargs: Argv): Argv {
  return yargs;
}

export function run(flags: Flags): void {
  const [config, glob, file] = [flags.config, flags.glob, flags.file] as string[];
  let bytes: Uint8Array = new Uint8Array(0);
  let pieces: Iterable<Uint8Array | string>;
  try {
    bytes = readBytes(file === '-' ? './-' : file);
    pieces = viewOf({ config, glob, file, bytes });
  } catch (error) {
    print(comment(`structdump cannot read this: ${error instanceof Error ? error.message : error}`));
    pieces = hexDump(bytes);
  }
  for (const piece of pieces) print(piece);
}
