import type { Argv } from 'yargs';
import { sharedDumpSink } from '../../convert/chunks/shared-writer.js';
import { binaryRequest } from '../../convert/settings.js';
import { dumpSink } from '../../convert/text.js';
import type { Export, Presentation } from '../../export/formats.js';
import { type FormatOptions, FORMATS, isDump, showsBytes } from '../../export/options.js';
import { StructdumpError, type Warning } from '../../support/errors.js';
import { basename } from '../../support/host.js';
import { filtersOf, withFilterFlags } from '../filter-flags.js';
import { type Flags, hasSchemaFlags, OUTPUT_FLAG, settingsFor, valueFlag, withBinaryFlags } from '../flags.js';
import { hexPaint, highlighting } from '../highlight.js';
import { Input } from '../input.js';
import { type Output, withOutput } from '../output.js';
import { warn, warnAbout } from '../report.js';
import { coloursFor, isTerminal, STDIN, STDOUT } from '../terminal.js';

export function describe(yargs: Argv): Argv {
  return withFilterFlags(withBinaryFlags(yargs), true)
    .positional('file', { type: 'string', describe: 'The binary; by default, standard input' })
    .option('format', valueFlag('What to write', { choices: FORMATS, defaultDescription: 'text' }))
    .option('at', valueFlag('Show in hex what is at this offset, address or path'))
    .option('values', { type: 'boolean', describe: 'Print sections alone, with no % or ~ lines' })
    .option('output', OUTPUT_FLAG)
    .example('$0 to-text people.bin --schema person.h', 'Records that fwrite left')
    .example('$0 to-text ram.bin --schema fw.h --type config --target arm-none-eabi --base 0x20000000', 'A RAM dump')
    .example('$0 to-text core --schema ./app --root queue', 'A variable in a core file, and all it points to')
    .example("$0 to-text log.bin --where 'temp > 80' --only time,temp --format csv", 'Part of a log, as a table')
    .example('$0 to-text config.bin --format hex', 'The bytes beside their members; html makes a page of them')
    .example('$0 to-text tree.pack --format dot | dot -Tsvg -o tree.svg', 'A drawing of the pointers');
}

async function exportFor(
  flags: Flags,
  input: Input,
  options: FormatOptions,
  output: Output,
  page: Presentation,
): Promise<Export> {
  const colour = output.usesColour ? coloursFor(STDOUT) : undefined;
  const isText = (options.format ?? 'text') === 'text' && !showsBytes(options);
  const write = colour && isText ? highlighting(output.write, colour) : output.write;
  if (isDump(options)) {
    const [dump, helpers] = [{ values: flags.values === true }, await input.helpers()];
    return { open: helpers ? sharedDumpSink(dump, write, helpers) : dumpSink(dump, write), finish: () => undefined };
  }
  const { openExport } = await import('../../export/formats.js');
  return openExport(options, write, { ...page, paint: colour && hexPaint(colour) });
}

export function run(flags: Flags): Promise<void> {
  const input = new Input(flags.file as string | undefined);
  if (input.path === undefined && isTerminal(STDIN)) {
    throw new StructdumpError('usage', 'no binary was given', { help: 'name a file, or pipe one in' });
  }
  const { format, at } = flags as FormatOptions;
  const options = { ...filtersOf(flags), format, at };
  const warnings: Warning[] = [];
  const request = binaryRequest(settingsFor(flags, input.path), (warning) => {
    warnings.push(warning);
    warnAbout(input.name)(warning);
  });
  return withOutput(flags.output as string | undefined, async (output) => {
    const result = await exportFor(flags, input, options, output, { title: basename(input.name), warnings });
    await input.readBinary({ ...request, salvage: showsBytes(options) }, (contents) => {
      if (contents.kind === 'pack' && hasSchemaFlags(flags)) {
        warn({ message: 'a pack holds its own schema, so the schema options were not used' });
      }
      return result.open(contents);
    });
    result.finish();
  });
}
