import type { Argv } from 'yargs';
import { sameBytes } from '../../document/item.js';
import { Argument } from '../../edit/argument.js';
import { setValues } from '../../edit/set.js';
import { type Flags, settingsFor, valueFlag, withBinaryFlags } from '../flags.js';
import { warn } from '../report.js';
import { documentOf, readWhole, writeWhole } from '../whole-file.js';

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('file', { type: 'string', describe: 'The binary, which is replaced atomically' })
    .positional('assignments', { type: 'string', describe: 'Each is PATH=VALUE, with the path that to-text shows' })
    .option('output', valueFlag('Write the result here, and leave the binary as it is', { alias: 'o' }))
    .example('$0 set device.cfg net.port=8080 name="Pump 2"', 'Checksums that cover them are recomputed')
    .example("$0 set log.bin '[3].level=0.5'", 'One record among many, counted from 0')
    .example('$0 set students.bin @1042.GPA=3.9', 'A record by its key, or an object by its ID');
}

export async function run(flags: Flags): Promise<void> {
  const [path, output] = [flags.file as string, flags.output as string | undefined];
  const assignments = (flags.assignments as string[]).map((text) => new Argument(text));
  const file = readWhole(path);
  const old = file.read(0, file.size);
  const bytes = setValues(documentOf(file, settingsFor(flags, path)), old, assignments, warn);
  if (output !== undefined || path === '-' || !sameBytes(bytes, old)) await writeWhole(output ?? path, bytes);
}
