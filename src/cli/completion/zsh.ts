import { type CommandSurvey, type FlagSurvey, type Values } from './survey.js';

function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function action(values: Values): string {
  if (typeof values !== 'string') return `(${values.join(' ')})`;
  return { file: '_files', folder: '_files -/', free: ' ' }[values];
}

function specsOf({ name, alias, summary, values }: FlagSurvey): string[] {
  const spellings = [`--${name}${values ? '=' : ''}`, ...(alias ? [`-${alias}${values ? '+' : ''}`] : [])];
  const value = values === undefined ? '' : `:${name}:${action(values)}`;
  return spellings.map((spelling) => `*${spelling}[${summary.replace(/[[\]:\\]/g, '\\$&')}]${value}`);
}

function commandCase({ name, flags, values }: CommandSurvey): string {
  const specs = [...flags.flatMap(specsOf), ...(values === 'free' ? [] : [`*:argument:${action(values)}`])];
  return [`    ${name})`, `      _arguments -S \\\n        ${specs.map(quote).join(' \\\n        ')}`, '      ;;'].join(
    '\n',
  );
}

export function zshScript(commands: readonly CommandSurvey[]): string {
  return `#compdef structdump
# Load it after compinit with: eval "$(structdump completion zsh)", or save it as _structdump in a folder of $fpath.

_structdump() {
  if ((CURRENT == 2)); then
    local -a subcommands=(
      ${commands.map(({ name, summary }) => quote(`${name}:${summary}`)).join('\n      ')}
    )
    if [[ $PREFIX == -* ]]; then compadd -- --help --version; else _describe command subcommands; fi
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${commands.map(commandCase).join('\n')}
  esac
}

if [[ $funcstack[1] == _structdump ]]; then _structdump "$@"; else compdef _structdump structdump; fi
`;
}
