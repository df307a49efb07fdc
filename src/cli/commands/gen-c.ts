import { existsSync, mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Argv } from 'yargs';
import { canInclude } from '../../cgen/c-text.js';
import { generateC } from '../../cgen/generate.js';
import { loadSettings } from '../../convert/settings.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import { replaceFile } from '../atomic-file.js';
import { type Flags, settingsFor, valueFlag, withSchemaFlags } from '../flags.js';
import { warn } from '../report.js';

export function describe(yargs: Argv): Argv {
  return withSchemaFlags(yargs)
    .describe('schema', 'The C header, which the generated code includes')
    .option('output', valueFlag('The folder for the files; by default, the current one', { alias: 'o' }))
    .option('prefix', valueFlag("What the names of files and functions start with; by default, the type's name"))
    .example('$0 gen-c --schema shop.h --type shop -o gen', 'shop_write, shop_read and more, in gen/shop_dump.c');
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

export function run(flags: Flags): void {
  const folder = (flags.output as string | undefined) ?? '.';
  const loaded = loadSettings(settingsFor(flags), warn);
  if (loaded === undefined || loaded.program !== undefined || /\.c$/i.test(loaded.options.file)) {
    throw new StructdumpError('no-schema', 'gen-c needs a C header, which the generated code includes', {
      help: 'give one, as in --schema types.h',
    });
  }
  const { file } = loaded.options;
  const files = generateC(loaded.schema, {
    include: includePath(file, folder),
    prefix: flags.prefix as string | undefined,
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
