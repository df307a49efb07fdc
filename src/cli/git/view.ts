/** The text that git compares: the values of a revision, read with the header of its time. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, posix } from 'node:path';
import { startsWithPackMagic } from '../../binary/pack/format.js';
import { CONFIG_NAME, nearestRule, type RuleSource, settingsOfRule } from '../../convert/config.js';
import { escapeGlob, withSlashes } from '../../convert/glob.js';
import { binaryRequest, loadSettings, type Settings } from '../../convert/settings.js';
import { dumpSink } from '../../convert/text.js';
import { readInto, showingNames } from '../../document/read.js';
import { parseHints } from '../../schema/hint-targets.js';
import { memberRow } from '../../schema/hints/apply.js';
import { bufferSource } from '../../support/byte-source.js';
import { StructdumpError, type Warning } from '../../support/errors.js';
import { printable } from '../../support/words.js';
import { agree, layoutOf, unlessRefused } from './layout.js';
import { originOf, type Search } from './origin.js';
import { Repository } from './repository.js';
import { settingsAt, todaysRules, todaysSettings } from './revision.js';
import { Snapshots } from './snapshot.js';

export type Pieces = (Uint8Array | string)[];

/** What a driver is told: the rule that it stands for, and a file, mostly a temporary one. */
export interface Viewed {
  readonly config: string;
  readonly glob: string;
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** Hints that are only for show, besides those whose rows say so. */
const SHOWING_WORDS = ['key', 'string', 'bytes', 'select', 'unit'];

/** Whether a hint changes how values are shown, but not what they are. */
function isCosmetic(hint: string): boolean {
  const isForShow = (word: string): boolean => {
    const row = memberRow(word);
    return SHOWING_WORDS.includes(word) || (row?.style ?? row?.isForShow) !== undefined;
  };
  return parseHints(hint).every(({ words }) => words.every(({ word }) => isForShow(word)));
}

export function comment(text: string): string {
  return `# ${printable(text)}\n`;
}

/** What is wrong with the data, such as a checksum, is for the reader of the diff. What is odd in the header is not. */
function valuesOf(bytes: Uint8Array, settings: Settings): Pieces {
  const [pieces, warnings]: [Pieces, Warning[]] = [[], []];
  const request = { ...binaryRequest(settings, () => undefined), warn: (each: Warning) => void warnings.push(each) };
  readInto(
    showingNames({ file: bufferSource('the file', bytes), request }),
    dumpSink({ values: true }, (piece) => void pieces.push(Buffer.from(piece))),
  );
  return [...pieces, ...warnings.map(({ message }) => comment(`warning: ${message}`))];
}

/** Without the hints that were added since, every line that they restyle would show as changed. */
function valuesInTodaysStyle(bytes: Uint8Array, settings: Settings, today: Settings): Pieces {
  const { hints = [] } = settings;
  const added = (today.hints ?? []).filter((hint) => !hints.includes(hint));
  try {
    return valuesOf(bytes, { ...settings, hints: [...added.filter(isCosmetic), ...hints] });
  } catch (error) {
    if (added.length === 0 || !(error instanceof StructdumpError)) throw error;
    return valuesOf(bytes, settings);
  }
}

/** Git's temporary file has the real one's name; in older versions, with six characters and _ in front. */
function searchFor({ file, config, glob }: Viewed, source: RuleSource): Search {
  const folder = config.slice(0, -CONFIG_NAME.length);
  const names = [basename(file), basename(file).replace(/^\w{6}_/, '')];
  // Files under other rules may have the same name and the same bytes.
  const hasThisRule = (path: string): boolean => {
    const found = nearestRule(path, source);
    return found?.glob === glob && withSlashes(found.configFile) === config;
  };
  return {
    pathspec: `:(glob)${escapeGlob(folder)}**/*${escapeGlob(names[1])}`,
    accepts: (path) =>
      names.includes(posix.basename(path)) && (!source.rulesIn(config)?.has(glob) || hasThisRule(path)),
  };
}

function readsOtherwise(bytes: Uint8Array, then: Settings, today: Settings): boolean {
  const file = bufferSource('the file', bytes);
  const [old, now] = [then, today].map((settings) =>
    layoutOf(
      file,
      binaryRequest(settings, () => undefined),
    ),
  );
  if (agree(old, now)) return false;
  // A migration may leave the bytes as they were, as when two members that traded places hold one value.
  const linesOf = (settings: Settings): string =>
    `${Buffer.concat(valuesOf(bytes, settings).map((piece) => Buffer.from(piece)))}`.split('\n').sort().join('\n');
  return now === undefined || linesOf(then) !== unlessRefused(() => linesOf(today));
}

/** Whether these bytes are still in the working tree, under a header that no longer reads them as they were meant. */
function isLeftBehind(
  snapshots: Snapshots,
  bytes: Uint8Array,
  search: Search,
  then: Settings,
  rule: Settings,
): boolean {
  const holdsThem = (path: string): boolean =>
    search.accepts(path) &&
    existsSync(path) &&
    statSync(path).size === bytes.length &&
    readFileSync(path).equals(bytes);
  if (!snapshots.repository.list(['ls-files', '-z', '--', search.pathspec]).some(holdsThem)) return false;
  try {
    const today = todaysSettings(snapshots, rule);
    // A fault in today's header is not this file's.
    loadSettings(today, () => undefined);
    return readsOtherwise(bytes, then, today);
  } catch (error) {
    if (error instanceof StructdumpError) return false;
    throw error;
  }
}

/** As text that is equal for equal settings, wherever their paths count from. */
function spell(settings: Settings, top: string): string {
  return JSON.stringify(settings, (_, value) => (typeof value === 'bigint' ? `${value}` : value)).replaceAll(
    `${top}/`,
    '',
  );
}

function committedValues(snapshots: Snapshots, viewed: Viewed, source: RuleSource, rule: Settings): Pieces | undefined {
  const { repository } = snapshots;
  const { bytes } = viewed;
  const search = searchFor(viewed, source);
  const origin = originOf(repository, repository.blobOf(viewed.file), search);
  if (origin === undefined) return undefined;
  const then = settingsAt(snapshots, origin, rule);
  const values = valuesInTodaysStyle(bytes, then, rule);
  const isAsToday = spell(then, repository.top) === spell(rule, repository.top);
  if (isAsToday || !isLeftBehind(snapshots, bytes, search, then, rule)) return values;
  const commit = origin.commit.slice(0, 10);
  return [
    comment('warning: the header has changed since this file was written, and no longer reads it as shown here'),
    comment(`migrate it from these values, which the header of commit ${commit} gives`),
    ...values,
  ];
}

export function viewOf(viewed: Viewed): Pieces {
  const { bytes, config, glob } = viewed;
  if (startsWithPackMagic(bytes)) return valuesOf(bytes, {});
  return Snapshots.with(new Repository({ mayFetch: false }), (snapshots) => {
    const source = todaysRules(snapshots.repository);
    const rule = settingsOfRule(source.rulesIn(config) ?? new Map(), glob, config);
    const todaysValues = (): Pieces => valuesOf(bytes, todaysSettings(snapshots, rule));
    try {
      const values = committedValues(snapshots, viewed, source, rule);
      if (values !== undefined) return values;
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      const reason = snapshots.withRealNames(error.message);
      try {
        return [comment(`read with today's header; with that of its commit, ${reason}`), ...todaysValues()];
      } catch {
        throw error;
      }
    }
    return todaysValues();
  });
}
