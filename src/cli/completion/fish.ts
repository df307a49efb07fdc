import type { CommandSurvey, Values } from './survey.js';

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

function offer(values: Values): string {
  if (typeof values !== 'string') return `-f -a ${quote(values.join(' '))}`;
  return { file: '-F', folder: "-f -a '(__fish_complete_directories)'", free: '-f' }[values];
}

function commandLines({ name, summary, flags, values }: CommandSurvey): string[] {
  const within = `-n ${quote(`__fish_seen_subcommand_from ${name}`)}`;
  return [
    `-n __fish_use_subcommand -f -a ${name} -d ${quote(summary)}`,
    ...(values === 'file' ? [] : [`${within} ${offer(values)}`]),
    ...flags.map((flag) => {
      const [alias, value] = [flag.alias && `-s ${flag.alias}`, flag.values && `-r ${offer(flag.values)}`];
      return [within, `-l ${flag.name}`, alias, value, `-d ${quote(flag.summary)}`].filter(Boolean).join(' ');
    }),
  ];
}

export function fishScript(commands: readonly CommandSurvey[]): string {
  const lines = [
    '-n __fish_use_subcommand -l help',
    '-n __fish_use_subcommand -l version',
    ...commands.flatMap(commandLines),
  ];
  return `# Completion for structdump. Load it with: structdump completion fish | source
${lines.map((line) => `complete -c structdump ${line}\n`).join('')}`;
}
