/** The flags that choose a container for the output of `from-text`. */
import type { Argv } from 'yargs';
import { WRITE_AS_CHOICES, WriteAs } from '../convert/write-as.js';
import { StructdumpError } from '../support/errors.js';
import { type Flags, flagSettings, valueFlag } from './flags.js';
import { warn } from './report.js';

export function withWriteAsFlags(yargs: Argv): Argv {
  return yargs
    .option('as', valueFlag('Write a file for a programmer or loader, or a C array', { choices: WRITE_AS_CHOICES }))
    .option('base', valueFlag('With --as, the address of the first byte', { defaultDescription: '0' }))
    .option('family', valueFlag("With --as uf2, the ID of the chip's family"))
    .example('$0 from-text cal.txt --as ihex --base 0x0800f800 -o cal.hex', 'Intel HEX for a page of flash');
}

function familyOf(given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  if (/^0x[0-9a-f]{1,8}$/i.test(given)) return Number(given);
  throw new StructdumpError('usage', `--family takes an ID of 32 bits in hex, such as 0xe48bff56, not ${given}`);
}

export function writeAsFor(flags: Flags): WriteAs {
  const { as, family, output: path } = flags as Readonly<Record<string, string | undefined>>;
  const { base } = flagSettings({ base: flags.base });
  return new WriteAs({ as, base: base === undefined ? undefined : BigInt(base), family: familyOf(family), path, warn });
}
