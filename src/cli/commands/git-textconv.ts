/** The text that git compares. It never fails, since that would end a `git log`. Git runs it at the top of the tree. */
import { basename, posix } from 'node:path';
import type { Argv } from 'yargs';
import { startsWithPackMagic } from '../../binary/pack/format.js';
import { CONFIG_NAME, nearestRule, readRules, type Rules, settingsOfRule } from '../../convert/config.js';
import { readBinary } from '../../convert/read-binary.js';
import { escapeGlob } from '../../convert/glob.js';
import { binaryRequest, type Settings } from '../../convert/settings.js';
import { dumpSink } from '../../convert/text.js';
import { StructdumpError, type Warning } from '../../support/errors.js';
import { printable } from '../../support/words.js';
import type { Flags } from '../flags.js';
import { hexDump } from '../git/hex-dump.js';
import { originOf, type Search } from '../git/origin.js';
import { Repository, withSlashes } from '../git/repository.js';
import { readAsOf } from '../git/revision.js';
import { print } from '../output.js';
import { readBytes } from '../whole-file.js';

type Pieces = (Uint8Array | string)[];

export function describe(yargs: Argv): Argv {
  return yargs;
}

function comment(text: string): string {
  return `# ${printable(text)}\n`;
}

/** What is wrong with the data, such as a checksum, is for the reader of the diff. What is odd in the header is not. */
function valuesOf(bytes: Uint8Array, settings: Settings): Pieces {
  const [pieces, warnings]: [Pieces, Warning[]] = [[], []];
  const request = { ...binaryRequest(settings, () => undefined), warn: (each: Warning) => void warnings.push(each) };
  readBinary(
    bytes,
    request,
    dumpSink({ values: true }, (piece) => void pieces.push(Buffer.from(piece))),
  );
  return [...pieces, ...warnings.map(({ message }) => comment(`warning: ${message}`))];
}

/** Git's temporary file has the real one's name; in older versions, with six characters and _ in front. */
function searchFor(file: string, config: string, glob: string, rules: Rules): Search {
  const folder = config.slice(0, -CONFIG_NAME.length);
  const names = [basename(file), basename(file).replace(/^\w{6}_/, '')];
  // Files under other rules may have the same name and the same bytes.
  const hasThisRule = (path: string): boolean => {
    const found = nearestRule(path);
    return found?.glob === glob && withSlashes(found.configFile) === config;
  };
  return {
    pathspec: `:(glob)${escapeGlob(folder)}**/*${escapeGlob(names[1])}`,
    accepts: (path) => names.includes(posix.basename(path)) && (!rules.has(glob) || hasThisRule(path)),
  };
}

function textOf(bytes: Uint8Array, file: string, config: string, glob: string): Pieces {
  if (startsWithPackMagic(bytes)) return valuesOf(bytes, {});
  const rules = readRules(config) ?? new Map();
  const today = settingsOfRule(rules, glob, config);
  const repository = new Repository();
  const origin = originOf(repository, bytes, searchFor(file, config, glob, rules));
  if (origin === undefined) return valuesOf(bytes, today);
  try {
    return readAsOf(repository, origin, today, (settings) => valuesOf(bytes, settings));
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    try {
      return [
        comment(`read with today's header; with that of its commit, ${error.message}`),
        ...valuesOf(bytes, today),
      ];
    } catch {
      throw error;
    }
  }
}

export function run(flags: Flags): void {
  const [config, glob, file] = [flags.config, flags.glob, flags.file] as string[];
  let bytes: Uint8Array = new Uint8Array(0);
  let pieces: Iterable<Uint8Array | string>;
  try {
    bytes = readBytes(file === '-' ? './-' : file);
    pieces = textOf(bytes, file, config, glob);
  } catch (error) {
    print(comment(`structdump cannot read this: ${error instanceof Error ? error.message : error}`));
    pieces = hexDump(bytes);
  }
  for (const piece of pieces) print(piece);
}
