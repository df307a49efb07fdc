import type { Argv } from 'yargs';
import { blaming } from '../../convert/blame.js';
import type { Certainty, Option, Proposal } from '../../suggest/proposal.js';
import { type Suggestions, suggestFor } from '../../suggest/suggest.js';
import { StructdumpError } from '../../support/errors.js';
import { printable } from '../../support/words.js';
import { type Flags, givenSettings, settingsFor, withBinaryFlags } from '../flags.js';
import { shellQuote } from '../git/drivers.js';
import { recordRuleFor } from '../new-rule.js';
import { print } from '../output.js';
import { warn, warnAbout } from '../report.js';
import { coloursFor, STDOUT } from '../terminal.js';
import { readWhole } from '../whole-file.js';

const WIDTH = 80;
const INDENT = ' '.repeat('possible  '.length);
const TONES = { sure: 'green', likely: 'yellow', possible: 'dim' } as const satisfies Record<Certainty, string>;

export function describe(yargs: Argv): Argv {
  return withBinaryFlags(yargs)
    .positional('file', { type: 'string', describe: 'The binary; the more records it has, the better' })
    .option('write', { type: 'boolean', describe: 'Record the flags, and what is sure, in structdump.json' })
    .example('$0 suggest eeprom.bin --schema config.h', 'Find the target, the checksum and more')
    .example('$0 suggest eeprom.bin --schema config.h --write', 'From then on, the file needs no flags');
}

function asFlag([name, value]: Option): string {
  return printable(value === true ? `--${name}` : `--${name} ${shellQuote(`${value}`)}`);
}

function wrapped(text: string): string[] {
  return text.match(new RegExp(`\\S.{0,${WIDTH - INDENT.length - 3}}(?= |$)|\\S+`, 'g')) ?? [];
}

function show({ options, certainty, evidence }: Proposal): string {
  const colours = coloursFor(STDOUT);
  const flags = options.map((option) => colours.bold(asFlag(option))).join(`\n${INDENT}`);
  const reasons = wrapped(printable(evidence)).map((line) => `${INDENT}  ${line}\n`);
  return `${colours[TONES[certainty]](certainty.padEnd(INDENT.length))}${flags}\n${reasons.join('')}`;
}

function ruleOf(given: Record<string, unknown>, proposals: readonly Proposal[]): Record<string, unknown> {
  const rule = { ...given };
  for (const [name, value] of proposals.flatMap(({ options }) => options)) {
    rule[name] = name === 'hint' ? [rule.hint ?? [], value].flat() : value === true ? value : `${value}`;
  }
  return rule;
}

function write(file: string, given: Record<string, unknown>, { layout, hints }: Suggestions): void {
  const doubtful = layout.filter(({ certainty }) => certainty !== 'sure').flatMap(({ options }) => options);
  if (doubtful.length > 0) {
    throw new StructdumpError('usage', 'nothing was written, since the layout is not sure', {
      help: `if ${doubtful.map(asFlag).join(' ')} is right, add it to this command; else give the flags of your build`,
    });
  }
  const rule = ruleOf(given, [...layout, ...hints.filter(({ certainty }) => certainty === 'sure')]);
  const { configFile, glob, changed } = recordRuleFor(file, rule);
  print(
    `${printable(`the rule for ${glob} in ${configFile} ${changed ? 'now has' : 'already has'} all that is sure`)}\n`,
  );
}

export function run(flags: Flags): void {
  const path = flags.file as string;
  if (flags.write === true && ['', '-'].includes(path)) {
    throw new StructdumpError('usage', '--write makes a rule for a file, and standard input has no name');
  }
  const given = flags.write === true ? givenSettings(flags) : undefined;
  const file = readWhole(path);
  const settings = settingsFor(flags, path);
  const suggestions = blaming(file.name, () => suggestFor(file.read(0, file.size), settings, warn));
  const proposals = [...suggestions.layout, ...suggestions.hints];
  print(proposals.length > 0 ? proposals.map(show).join('') : 'nothing to add to the options as they stand\n');
  suggestions.warnings.forEach(warnAbout(file.name));
  if (given !== undefined) write(path, given, suggestions);
}
