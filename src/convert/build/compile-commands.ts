/** `--compile-commands`: finds the source that includes a header, and reads the header with that source's flags. */
import { includesHeader } from '../../c/header.js';
import { asBuffer } from '../../support/encoding.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import { basename, isFile, readFile, realPath } from '../../support/host.js';
import { plural } from '../../support/words.js';
import type { LoadOptions } from '../options.js';
import { type BuildFlags, languageOfFile, macroName, PACK_ALL, readFlags } from './compiler-flags.js';
import { type CompileCommand, readDatabase } from './database.js';

/** Each costs one more reading of the header. */
const MOST_RIVALS = 4;

export interface Build {
  readonly options: LoadOptions;
  /** The same for sources that name the header too, and are built with other flags. */
  readonly rivals: readonly LoadOptions[];
}

/** The user's own options win, and lists are joined. */
function withFlags(given: LoadOptions, within: string | undefined, { options, harmless }: BuildFlags): LoadOptions {
  const { includeDirs = [], defines = [], undefines = [], preincludes = [] } = given;
  const isKept = (macro: string): boolean => !defines.map(macroName).includes(macroName(macro));
  return {
    ...options,
    ...(Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) as LoadOptions),
    compileCommands: undefined,
    within,
    compilerFlags: harmless,
    includeDirs: [...includeDirs, ...(options.includeDirs ?? [])],
    defines: [...(options.defines ?? []).filter(isKept), ...defines],
    undefines: [...(options.undefines ?? []).filter(isKept), ...undefines],
    preincludes: [...(options.preincludes ?? []), ...preincludes],
  };
}

function refuseDoubts(
  { source }: CompileCommand,
  { unknownCompiler, unmodelled }: BuildFlags,
  given: LoadOptions,
): void {
  if (given.compiler !== undefined) return;
  if (unknownCompiler !== undefined && given.target === undefined) {
    throw new StructdumpError('unknown-target', `${source} is built by ${unknownCompiler}, whose target is not known`, {
      help: 'name the target with --target, or have that compiler lay the types out with --cc',
    });
  }
  const [flag] = unmodelled.filter((each) => !each.startsWith(PACK_ALL) || given.pack === undefined);
  if (flag !== undefined) {
    const nearly = flag.startsWith(PACK_ALL)
      ? `; --pack ${flag.split('=')[1] ?? 1} is the same, but for aligned members, :0 and #pragma pack`
      : '';
    throw new StructdumpError('unsupported', `${source} is built with ${flag}, which changes its layouts`, {
      help: `have the compiler lay the types out with --cc, or give a build with -g as the schema${nearly}`,
    });
  }
}

function mentions({ source }: CompileCommand, name: string): boolean {
  return asBuffer(attemptIo(`read ${source}`, () => readFile(source))).includes(name);
}

export function buildOf(given: LoadOptions, database: string): Build {
  const header = attemptIo(`read ${given.file}`, () => realPath(given.file));
  const listed = readDatabase(database).filter(({ source }) => languageOfFile(source) !== undefined);
  const commands = listed.filter(({ source }) => isFile(source));
  const own = commands.filter(({ source }) => basename(source) === basename(header) && realPath(source) === header);
  const likely = new Set(own.length > 0 ? own : commands.filter((command) => mentions(command, basename(header))));
  const found = new Map<string, LoadOptions>();
  for (const command of [...likely, ...commands.filter((each) => !likely.has(each))]) {
    if (found.size > (likely.has(command) ? MOST_RIVALS : 0)) break;
    const flags = readFlags(command);
    const key = JSON.stringify(flags);
    if (found.has(key)) continue;
    const options = withFlags(given, own.length > 0 ? undefined : command.source, flags);
    if (own.length === 0 && !includesHeader({ ...options, text: options.source })) continue;
    if (found.size === 0) refuseDoubts(command, flags, given);
    found.set(key, options);
  }
  const [options, ...rivals] = found.values();
  if (options !== undefined) return { options, rivals };
  const missing = listed.length - commands.length;
  throw new StructdumpError('usage', `no source in ${database} includes ${given.file}`, {
    help:
      missing > 0
        ? `${plural(missing, 'source')} of it cannot be found; if the project has moved, run its build set-up again`
        : 'check that it is the database of this project, or give -I, -D and --target in its place',
  });
}
