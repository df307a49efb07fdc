import type { Argv } from 'yargs';
import { fromTextReader, type FromTextRequest, TEXT_FORMATS, type TextFormat } from '../../convert/from-text.js';
import type { BindingOptions } from '../../convert/options.js';
import { loadSettings, type Settings } from '../../convert/settings.js';
import { ByteBuffer, type ByteSink } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { type Flags, hasSchemaFlags, OUTPUT_FLAG, settingsFor, valueFlag, withSchemaFlags } from '../flags.js';
import { Input } from '../input.js';
import { binaryOnTerminalError, withOutput } from '../output.js';
import { warn, warnAbout } from '../report.js';
import { withWriteAsFlags, writeAsFor } from '../write-as.js';

/** A raw file has no end mark, so output is held back this far: a small conversion that fails then writes nothing. */
const MOST_HELD = 1 << 20;

export function describe(yargs: Argv): Argv {
  return withWriteAsFlags(withSchemaFlags(yargs))
    .positional('file', { type: 'string', describe: 'The text; by default, standard input' })
    .option('format', valueFlag('What the input is; by default, text', { choices: TEXT_FORMATS }))
    .option('kind', valueFlag('What to write; by default, what the dump was made from', { choices: ['raw', 'pack'] }))
    .option('missing', valueFlag('What to do about a member that the text lacks', { choices: ['error', 'zero'] }))
    .option('unknown', valueFlag('What to do about a member that the schema lacks', { choices: ['error', 'drop'] }))
    .option('fix-checksums', { type: 'boolean', describe: 'Recompute the members that have a checksum hint' })
    .option('output', OUTPUT_FLAG)
    .example('$0 from-text people.txt -o people.bin', 'The same bytes again')
    .example('$0 from-text old.txt --schema v2.h --missing zero -o new.bin', 'Migrate to a new version of the struct')
    .example('$0 from-text people.csv --format csv --schema person.h -o people.bin', 'Back from a spreadsheet')
    .example('$0 from-text list.txt --schema list.h --kind pack -o list.pack', 'A pack from hand-written text');
}

function requestFor(flags: Flags, input: Input): FromTextRequest {
  let known: Settings | undefined;
  const settings = (): Settings =>
    (known ??= settingsFor({ ...flags, base: undefined }, flags.output as string | undefined, input.path));
  return {
    ...(flags as BindingOptions),
    format: flags.format as TextFormat | undefined,
    fixChecksums: flags['fix-checksums'] === true,
    warn: warnAbout(input.name),
    offset: () => settings().offset,
    schema(hasPreamble) {
      if (hasPreamble && !hasSchemaFlags(flags)) return undefined;
      if (!hasPreamble || settings().file !== undefined) return loadSettings(settings(), warn);
      throw new StructdumpError('no-schema', 'a dump holds its own layout, and changing that takes a schema', {
        help: 'add --schema with the C header',
      });
    },
  };
}

/** The format is never guessed, but the name of a file that is not text says what was forgotten. */
function suggestFormat(error: unknown, name: string): unknown {
  const format = /\.jsonl?$/i.test(name) ? 'json' : /\.[ct]sv$/i.test(name) ? 'csv' : undefined;
  if (format === undefined || !(error instanceof StructdumpError) || error.code !== 'syntax') return error;
  return new StructdumpError(error.code, error.message, { place: error.place, help: `add --format ${format}` });
}

export function run(flags: Flags): Promise<void> {
  const writer = writeAsFor(flags);
  const input = new Input(flags.file as string | undefined);
  return withOutput(flags.output as string | undefined, async ({ write, isTerminal, replacesContent }) => {
    let held: ByteBuffer | undefined = new ByteBuffer();
    const writeRaw: ByteSink = (bytes) => {
      if (held !== undefined && held.length + bytes.length <= MOST_HELD) return void held.append(bytes);
      release();
      write(bytes);
    };
    const release = (): void => {
      if (held !== undefined) write(held.contents());
      held = undefined;
    };
    const request = {
      ...requestFor(flags, input),
      replacesContent,
      takeImage: writer.takeImage,
      helpers: await input.helpers(),
    };
    const reading = input.read(() =>
      fromTextReader(request, (contents) => {
        if (isTerminal && !writer.isText(contents)) throw binaryOnTerminalError();
        // A reader can tell a pack that was cut short, and may be waiting for each frame.
        if (contents.kind === 'pack' && input.isStream) release();
        return writer.open(contents, writeRaw);
      }),
    );
    await reading.catch((error: unknown) => {
      throw flags.format === undefined ? suggestFormat(error, input.name) : error;
    });
    writer.end(writeRaw);
    release();
  });
}
