import { extname } from 'node:path';
import type { Argv } from 'yargs';
import { layoutsOf, layoutsOfDump, noOffsetsError } from '../../convert/layouts.js';
import { LoadedSchema, noSchemaError } from '../../convert/load-schema.js';
import type { Settings } from '../../convert/settings.js';
import { sniff } from '../../convert/sniff.js';
import type { SurveyedType } from '../../export/layout/survey.js';
import { tableOf } from '../../export/layout/table.js';
import { toJson } from '../../export/rows/strings.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { decodeText } from '../../support/encoding.js';
import { StructdumpError, withPlace } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { type Flags, OUTPUT_FLAG, settingsFor, valueFlag, withSchemaFlags } from '../flags.js';
import { Input } from '../input.js';
import { withOutput } from '../output.js';
import { warn } from '../report.js';
import { coloursFor, isTerminal, STDIN, STDOUT } from '../terminal.js';

const SOURCE_EXTENSIONS = ['.h', '.c', '.i'];

export function describe(yargs: Argv): Argv {
  return withSchemaFlags(yargs)
    .positional('file', { type: 'string', describe: 'A header, an ELF file, a dump, or a binary that has a rule' })
    .option('root', valueFlag('Show the type of this variable of an ELF file'))
    .option('json', { type: 'boolean', describe: 'Print a line of JSON for each type' })
    .option('output', OUTPUT_FLAG)
    .example('$0 layout person.h', 'Each outermost struct of a header')
    .example('$0 layout fw.h --type config --target avr', 'One struct on another ABI')
    .example('$0 layout people.bin --json | jq .size', 'By the rule in structdump.json');
}

class Enough extends Error {}

/** As much as any preamble takes. */
async function startOf(input: Input): Promise<Uint8Array> {
  const start = new ByteBuffer();
  const write = (bytes: Uint8Array): void => {
    start.append(bytes);
    if (start.length > LIMITS.schemaSize.most) throw new Enough();
  };
  await input
    .read(() => ({ write, end: () => undefined }))
    .catch((error: unknown) => {
      if (!(error instanceof Enough)) throw error;
    });
  return start.contents();
}

function ofSchema(settings: Settings, file: string, source?: string): SurveyedType[] {
  const { root } = settings;
  const loaded = new LoadedSchema({ ...settings, file, source, onWarning: warn });
  if (typeof root === 'string' && loaded.program === undefined) {
    throw new StructdumpError('usage', `--root ${root} names a variable, which takes an ELF file as the schema`, {
      help: 'name its type with --type',
    });
  }
  return layoutsOf(loaded, typeof root === 'string' ? root : undefined);
}

function ofDump(text: string, flags: Flags, name: string): SurveyedType[] {
  const changed = ['target', 'endian', 'pack', 'short-enums', 'short-wchar'].find((flag) => flags[flag] !== undefined);
  if (changed !== undefined) {
    throw new StructdumpError(
      'no-schema',
      `a dump holds its own layout, and --${changed} takes a schema to change it`,
      {
        help: 'add --schema with the C header',
      },
    );
  }
  try {
    return layoutsOfDump(text, flags.type as string | undefined);
  } catch (error) {
    throw withPlace(error, { file: name });
  }
}

async function findLayouts(flags: Flags): Promise<SurveyedType[]> {
  const file = flags.file as string | undefined;
  const isSource = file !== undefined && SOURCE_EXTENSIONS.includes(extname(file).toLowerCase());
  if (isSource && flags.schema === undefined) return ofSchema(settingsFor(flags), file);
  const settings = settingsFor(flags, file);
  if (flags.schema !== undefined) return ofSchema(settings, settings.file as string);
  if ((file ?? '-') === '-' && isTerminal(STDIN))
    throw new StructdumpError('usage', 'no file was given', { help: 'name a C header, or a binary that has a rule' });
  const input = new Input(file);
  const start = await startOf(input);
  const text = decodeText(start, input.name, 'latin1');
  if (/^(\s|#.*[\r\n])*%structdump\b/i.test(text.slice(0, 4096))) return ofDump(text, flags, input.name);
  if (settings.file !== undefined) return ofSchema(settings, settings.file);
  const format = sniff(start);
  if (format === 'pack') throw withPlace(noOffsetsError(), { file: input.name });
  if (format === 'elf' && !input.isStream && file !== undefined) return ofSchema(settings, file);
  if (format !== 'bytes' || text.includes('\0') || !/\b(struct|union|typedef|include)\b/.test(text))
    throw noSchemaError(input.name);
  return ofSchema(settings, input.name, input.isStream || input.path === undefined ? text : undefined);
}

export async function run(flags: Flags): Promise<void> {
  const layouts = await findLayouts(flags);
  await withOutput(flags.output as string | undefined, ({ write, usesColour }) => {
    const { bold, dim, cyan, yellow } = coloursFor(STDOUT);
    const paints = { title: bold, heading: dim, leaf: String, group: cyan, hole: yellow };
    const blocks = layouts.map((surveyed) => {
      if (flags.json === true) return `${toJson(surveyed.layout)}\n`;
      return tableOf(surveyed)
        .map(({ text, tone }) => `${usesColour ? paints[tone](text) : text}\n`)
        .join('');
    });
    write(Buffer.from(blocks.join(flags.json === true ? '' : '\n')));
  });
}
