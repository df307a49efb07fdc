import type { Argv } from 'yargs';
import { faultOf } from '../../binary/record-checks.js';
import { noSchemaError } from '../../convert/load-schema.js';
import { binaryRequest } from '../../convert/settings.js';
import { readDocument } from '../../document/read.js';
import { writeTemplate, writeTemplateOf } from '../../edit/template/template.js';
import { fileSource } from '../../support/byte-source.js';
import { StructdumpError, type Warn } from '../../support/errors.js';
import { type Flags, OUTPUT_FLAG, settingsFor, valueFlag, withSchemaFlags } from '../flags.js';
import { withOutput } from '../output.js';
import { warn } from '../report.js';

export function describe(yargs: Argv): Argv {
  return withSchemaFlags(yargs)
    .option('root', valueFlag('Start from the initial values of this variable of the program that is the schema'))
    .option('output', OUTPUT_FLAG)
    .example('$0 template --schema config.h -o config.txt', "Defaults, with the header's comments")
    .example('$0 template --schema app.elf --root settings', 'The values that the firmware starts with');
}

export function run(flags: Flags): Promise<void> {
  const path = flags.output as string | undefined;
  // A template has no lines for checksums, so it does not matter what they are.
  const tell: Warn = (warning) => (faultOf(warning) === 'checksum' ? undefined : warn(warning));
  const request = binaryRequest(settingsFor(flags, path), tell);
  const loaded = request.schema();
  if (loaded === undefined) throw noSchemaError('a template');
  const { program, options } = loaded;
  if (flags.root !== undefined && program === undefined) {
    throw new StructdumpError('usage', `--root takes its values from a program, but ${options.file} is not one`, {
      help: 'give the ELF file, built with -g, as --schema',
    });
  }
  return withOutput(path, ({ write }) => {
    const output = (text: string): void => write(Buffer.from(text));
    if (program === undefined || request.root === undefined) writeTemplate(loaded.schema, output);
    else
      writeTemplateOf(readDocument(fileSource(options.file), { ...request, base: undefined, kind: undefined }), output);
  });
}
