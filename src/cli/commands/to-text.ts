import type { Argv } from 'yargs';
import type { OpenSink } from '../../binary/record-sink.js';
import { binaryRequest } from '../../convert/settings.js';
import { dumpSink } from '../../convert/text.js';
import { StructdumpError } from '../../support/errors.js';
import { type Flags, hasSchemaFlags, OUTPUT_FLAG, settingsFor, valueFlag, withBinaryFlags } from '../flags.js';
import { highlighting } from '../highlight.js';
import { Input } from '../input.js';
import { type Output, withOutput } from '../output.js';
import { warn, warnAbout } from '../report.js';
import { coloursFor, isTerminal, STDIN, STDOUT } from '../terminal.js';

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('file', { type: 'string', describe: 'The binary; by default, standard input' })
    .option(
      'format',
      valueFlag('Only text can be turned back', {
        choices: ['text', 'json', 'csv', 'dot'],
        defaultDescription: 'text',
      }),
    )
    .option('values', { type: 'boolean', describe: 'Print sections alone, with no % or ~ lines' })
    .option('output', OUTPUT_FLAG)
    .example('$0 to-text people.bin --schema person.h', 'Records that fwrite left')
    .example('$0 to-text ram.bin --schema fw.h --type config --target arm-none-eabi --base 0x20000000', 'A RAM dump')
    .example('$0 to-text core --schema ./app --root queue', 'A variable in a core file, and all it points to')
    .example('$0 to-text log.bin --format json | jq .temp', 'JSON Lines; csv suits a spreadsheet')
    .example('$0 to-text tree.pack --format dot | dot -Tsvg -o tree.svg', 'A drawing of the pointers');
}

async function sinkFor(flags: Flags, { write, usesColour }: Output): Promise<OpenSink> {
  const format = (flags.format ?? 'text') as 'text' | 'json' | 'csv' | 'dot';
  if (format !== 'text') return (await import('../../export/formats.js')).EXPORT_SINKS[format](write);
  return dumpSink({ values: flags.values === true }, usesColour ? highlighting(write, coloursFor(STDOUT)) : write);
}

export function run(flags: Flags): Promise<void> {
  const input = new Input(flags.file as string | undefined);
  if (input.path === undefined && isTerminal(STDIN)) {
    throw new StructdumpError('usage', 'no binary was given', { help: 'name a file, or pipe one in' });
  }
  const request = binaryRequest(settingsFor(flags, input.path), warnAbout(input.name));
  return withOutput(flags.output as string | undefined, async (output) => {
    const open = await sinkFor(flags, output);
    return input.readBinary(request, (contents) => {
      if (contents.kind === 'pack' && hasSchemaFlags(flags)) {
        warn({ message: 'a pack holds its own schema, so the schema options were not used' });
      }
      return open(contents);
    });
  });
}
