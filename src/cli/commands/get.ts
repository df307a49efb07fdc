import type { Argv } from 'yargs';
import { binaryRequest } from '../../convert/settings.js';
import { openGet } from '../../export/formats.js';
import { filtersOf, withFilterFlags } from '../filter-flags.js';
import { type Flags, settingsFor, withBinaryFlags } from '../flags.js';
import { Input } from '../input.js';
import { withOutput } from '../output.js';
import { warnAbout } from '../report.js';

export function describe(yargs: Argv): Argv {
  return withFilterFlags(withBinaryFlags(yargs), false)
    .positional('file', { type: 'string', describe: 'The binary; - is standard input' })
    .positional('paths', { type: 'string', describe: "Members, as in net.port, '[2].name' or @id.next.qty" })
    .example('$0 get config.bin net.port name', 'Two values, one on each line')
    .example("$0 get people.bin '[1000].age'", 'From one record, by its number')
    .example("$0 get log.bin temp --where 'mode == COOL' --last 1", 'From the last record that matches');
}

export function run(flags: Flags): Promise<void> {
  const input = new Input(flags.file as string);
  const request = binaryRequest(settingsFor(flags, input.path), warnAbout(input.name));
  return withOutput(undefined, async ({ write }) => {
    const values = openGet(flags.paths as string[], filtersOf(flags), write);
    await input.readBinary(request, values.open);
    values.finish();
  });
}
