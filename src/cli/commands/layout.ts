import type { Argv } from 'yargs';
import { undefinedMacrosNote } from '../../convert/explain-size.js';
import { gatherSchema, layoutsOf } from '../../convert/layouts.js';
import { wordsOf } from '../../convert/named-types.js';
import { SAVED_MARK } from '../../convert/stored/format.js';
import { savedSchema } from '../../convert/stored/save.js';
import type { SurveyedType } from '../../export/layout/survey.js';
import { tableOf } from '../../export/layout/table.js';
import { typeScriptOf } from '../../export/layout/typescript.js';
import { toJson } from '../../export/rows/strings.js';
import { fileSource } from '../../support/byte-source.js';
import { decodeText } from '../../support/encoding.js';
import { StructdumpError } from '../../support/errors.js';
import { isFile } from '../../support/host.js';
import { type Flags, OUTPUT_FLAG, valueFlag, withSchemaFlags } from '../flags.js';
import { type LayoutInput, type LoadedInput, schemaOfLayout } from '../layout-input.js';
import { withOutput } from '../output.js';
import { warn } from '../report.js';
import { coloursFor, STDOUT } from '../terminal.js';

export function describe(yargs: Argv): Argv {
  return withSchemaFlags(yargs)
    .positional('file', { type: 'string', describe: 'Any file that --schema takes, or a binary that has a rule' })
    .option('root', valueFlag('Show the type of this variable of an ELF file'))
    .option('json', { type: 'boolean', describe: 'Print a line of JSON for each type' })
    .option('typescript', { type: 'boolean', describe: "Print the types of the library's decoded values" })
    .option('save', valueFlag('Write a schema that needs no header or compiler, for --schema'))
    .option('output', OUTPUT_FLAG)
    .example('$0 layout person.h', 'Each outermost struct of a header')
    .example('$0 layout fw.h --type config --target avr', 'One struct on another ABI')
    .example('$0 layout people.bin --json | jq .size', 'By the rule in structdump.json')
    .example('$0 layout config.h --compile-commands build --save config.schema', 'For those who lack the SDK');
}

function checkFlags(flags: Flags): void {
  const [first, second] = ['save', 'json', 'typescript', ...(flags.save ? ['output'] : [])].filter(
    (name) => flags[name],
  );
  if (second !== undefined) throw new StructdumpError('usage', `--${first} does not go with --${second}`);
  const { save } = flags;
  if (typeof save !== 'string' || !isFile(save)) return;
  // `layout --save config.h` is easily typed by one who takes the flag for a switch.
  const start = decodeText(fileSource(save).read(0, 4096), save, 'latin1');
  if (start === '' || start.includes(SAVED_MARK)) return;
  throw new StructdumpError('usage', `--save would replace ${save}, which is not a saved schema`, {
    help: 'name the file to write, as in layout config.h --save config.schema',
  });
}

function tables(layouts: readonly SurveyedType[], usesColour: boolean): string {
  const { bold, dim, cyan, yellow } = coloursFor(STDOUT);
  const paints = { title: bold, heading: dim, leaf: String, group: cyan, hole: yellow };
  const table = (surveyed: SurveyedType): string[] =>
    tableOf(surveyed).map(({ text, tone }) => `${usesColour ? paints[tone](text) : text}\n`);
  return layouts.map((surveyed) => table(surveyed).join('')).join('\n');
}

function textOf(input: LayoutInput, flags: Flags, usesColour: boolean): string {
  if ('packed' in input) return typeScriptOf(input.packed);
  const { loaded, root } = input;
  if (flags.save !== undefined) return savedSchema(loaded, gatherSchema(loaded, root));
  if (flags.typescript === true) return typeScriptOf(gatherSchema(loaded, root).schema);
  const layouts = layoutsOf(loaded, root);
  return flags.json === true
    ? layouts.map(({ layout }) => `${toJson(layout)}\n`).join('')
    : tables(layouts, usesColour);
}

/** The reader of the header may have warned of some already. */
function warnOfMacros({ loaded, warnings }: LoadedInput): void {
  // With a compilation database, they are undefined in the build too.
  if (loaded.options.compilerFlags !== undefined) return;
  const named = new Set(warnings.flatMap(({ message }) => wordsOf(message)));
  const message = undefinedMacrosNote(loaded.types.undefinedMacros?.().filter((name) => !named.has(name)));
  if (message !== undefined) warn({ message });
}

export async function run(flags: Flags): Promise<void> {
  checkFlags(flags);
  const input = await schemaOfLayout(flags);
  await withOutput((flags.save ?? flags.output) as string | undefined, ({ write, usesColour }) => {
    write(Buffer.from(textOf(input, flags, usesColour)));
  });
  if ('loaded' in input) warnOfMacros(input);
}
