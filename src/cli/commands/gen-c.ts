import { existsSync, mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Argv } from 'yargs';
import { canInclude } from '../../cgen/c-text.js';
import { generateC } from '../../cgen/generate.js';
import { LoadedSchema } from '../../convert/load-schema.js';
import { ifUsable } from '../../convert/named-types.js';
import { olderSchema } from '../../convert/older-schema.js';
import { loadSettings } from '../../convert/settings.js';
import { describePortable } from '../../schema/describe.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import { listSome } from '../../support/suggest.js';
import { replaceFile } from '../atomic-file.js';
import { type Flags, settingsFor, valueFlag, withSchemaFlags } from '../flags.js';
import { warn } from '../report.js';

export function describe(yargs: Argv): Argv {
  return withSchemaFlags(yargs)
    .describe('schema', 'The C header, which the generated code includes')
    .option('output', valueFlag('The folder for the files; by default, the current one', { alias: 'o' }))
    .option('prefix', valueFlag("What the names of files and functions start with; by default, the type's name"))
    .option('small', {
      type: 'boolean',
      describe: 'For a microcontroller: save, load, print and assign, with no heap or stdio',
    })
    .option('reads', {
      type: 'string',
      requiresArg: true,
      describe: 'Also load the packs of this older version: a pack, dump, saved schema or header',
    })
    .example('$0 gen-c --schema shop.h --type shop -o gen', 'shop_write, shop_read and more, in gen/shop_dump.c')
    .example(
      '$0 gen-c --schema cfg.h --small --reads v1.pack',
      'cfg_save and cfg_load, which also loads what v1 saved',
    );
}

/** As the compiler will find it, which follows links before it takes a `..`. The folder need not exist yet. */
function realFolder(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realFolder(dirname(path)), basename(path));
}

function includePath(header: string, folder: string): string {
  const [from, to] = [folder, dirname(header)].map((path) => realFolder(resolve(path)));
  const path = relative(from, join(to, basename(header))).replaceAll(sep, '/');
  if ((canInclude(path) && !isAbsolute(path)) || !canInclude(basename(header))) return path;
  warn({
    message: `C cannot #include ${path}, so the header is named alone`,
    help: 'give the compiler its folder with -I',
  });
  return basename(header);
}

function noHeader(message: string, help: string): StructdumpError {
  return new StructdumpError('no-schema', message, { help });
}

function whatToMove({ schema: { records, enums }, options: { file } }: LoadedSchema, where: string): string {
  const names = [...records, ...enums].flatMap(({ cName, name }) => cName ?? (name.includes('.') ? [] : name));
  return `move ${listSome(names)} into ${where}, with any typedefs and macros in use; include that in ${basename(file)}, and give it as --schema`;
}

/** The generated code includes the schema, so it must be a header, and one that C can read. */
function headerOf(flags: Flags): LoadedSchema {
  const loaded = loadSettings(settingsFor(flags), warn);
  if (loaded?.origin === 'compiler')
    throw noHeader(
      'gen-c has no use for --cc, since your compiler lays the type out when it compiles the code',
      'leave --cc out',
    );
  if (loaded?.origin !== 'header')
    throw noHeader('gen-c needs a C header, which the generated code includes', 'give one, as in --schema types.h');
  const { file } = loaded.options;
  if (/\.(c|cc|cpp|cxx|ino)$/i.test(file))
    throw noHeader(
      `${file} is a source file, but the generated code has to include a header`,
      whatToMove(loaded, 'a header'),
    );
  if (loaded.types.language !== 'c++') return loaded;
  const asC = new LoadedSchema({ ...loaded.options, language: 'c', onWarning: undefined });
  const textOf = ({ schema }: LoadedSchema): string => describePortable(schema).join('\n');
  const message = `${file} is C++, but the generated code is C and has to include it`;
  if (textOf(loaded) !== ifUsable(() => textOf(asC)))
    throw noHeader(message, whatToMove(loaded, 'a header in plain C'));
  warn({ message, help: 'if a C compiler takes all of it, --language c says so' });
  return asC;
}

export function run(flags: Flags): void {
  const folder = (flags.output as string | undefined) ?? '.';
  const loaded = headerOf(flags);
  const files = generateC(loaded.schema, {
    include: includePath(loaded.options.file, folder),
    impliedIncludes: loaded.types.impliedIncludes?.(),
    prefix: flags.prefix as string | undefined,
    isSmall: flags.small === true,
    reads: [(flags.reads as string | string[] | undefined) ?? []]
      .flat()
      .map((file) => ({ file, schema: olderSchema(file, loaded, warn) })),
    warn,
  });
  const outputs = [...files].map(([name, text]) => {
    const path = join(folder, name);
    return { path, text, old: existsSync(path) ? attemptIo(`read ${path}`, () => readFileSync(path, 'utf8')) : '' };
  });
  const foreign = outputs.find(({ old }) => old !== '' && !/^[^\n]*structdump gen-c/.test(old));
  if (foreign !== undefined) {
    throw new StructdumpError('usage', `${foreign.path} was not written by gen-c, so it is left alone`, {
      help: 'move it, or choose another folder or --prefix',
    });
  }
  attemptIo(`create ${folder}`, () => mkdirSync(folder, { recursive: true }));
  for (const { path, text } of outputs) replaceFile(path, Buffer.from(text));
}
