import type { Argv } from 'yargs';
import { binaryRequest } from '../../convert/settings.js';
import { warnOfWrongName } from '../../convert/write-as.js';
import { parseArgument } from '../../edit/changes/argument.js';
import { changesInText } from '../../edit/changes/from-text.js';
import { EditableFile } from '../../edit/edit-file.js';
import { StructdumpError } from '../../support/errors.js';
import { type Flags, settingsFor, valueFlag, withBinaryFlags } from '../flags.js';
import { binaryOnTerminalError, withOutput } from '../output.js';
import { warn } from '../report.js';
import { openWhole } from '../whole-file.js';

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('file', { type: 'string', describe: 'A binary or a text, which is replaced atomically' })
    .positional('assignments', { type: 'string', describe: 'Each is PATH=VALUE, with the path that to-text shows' })
    .option('from', valueFlag('Take the values that this text gives'))
    .option('each', valueFlag('Write one file for each row of this CSV table; -o names them'))
    .option('output', valueFlag('Write the result here, and leave the file as it is', { alias: 'o' }))
    .example('$0 set device.cfg net.port=8080 name="Pump 2"', 'Checksums that cover them are recomputed')
    .example("$0 set log.bin '[3].level=0.5'", 'One record among many, counted from 0')
    .example('$0 set students.bin @1042.GPA=3.9', 'A record by its key, or an object by its ID')
    .example('$0 set app.hex --from site.txt', 'Some or all values, from a text')
    .example("$0 set app.hex --each units.csv -o 'out/{serial}.hex'", 'A file for each device');
}

export async function run(flags: Flags): Promise<void> {
  const { file: path = '', from, each, output } = flags as Readonly<Record<string, string | undefined>>;
  const given = ((flags.assignments ?? []) as string[]).map(parseArgument);
  if (given.length === 0 && (from ?? each) === undefined)
    throw new StructdumpError('usage', 'say what to change', { help: 'add PATH=VALUE, --from TEXT or --each TABLE' });
  if ([path, from, each].filter((name) => name === '-').length > 1)
    throw new StructdumpError('usage', 'only one input can be standard input');
  const fromText = from === undefined ? [] : changesInText(openWhole(from));
  const [file, request] = [openWhole(path), binaryRequest(settingsFor(flags, path), warn)];
  if (each !== undefined) {
    const { setEach } = await import('../set-each.js');
    return setEach({ file, table: openWhole(each), pattern: output ?? '', request, before: fromText, after: given });
  }
  const changes = [...fromText, ...given];
  const editable = new EditableFile(
    file,
    request,
    changes.map(({ selector }) => selector),
  );
  const edited = editable.edit(changes, warn);
  warnOfWrongName(output, editable.contents.format?.name, warn);
  if (output === undefined && path !== '-' && !edited.isChanged) return;
  await withOutput(output ?? path, ({ write, isTerminal }) => {
    if (isTerminal && !editable.isText) throw binaryOnTerminalError();
    edited.write(write);
  });
}
