import { type CommandSurvey, spellingsOf, type Values } from './survey.js';

/** File names are left to bash itself, which knows how to quote them. */
function offer(values: Values): string {
  if (typeof values !== 'string') return `COMPREPLY=($(compgen -W '${values.join(' ')}' -- "$word"))`;
  return values === 'free' ? ':' : `compopt -o ${values === 'file' ? 'default' : 'dirnames'}`;
}

function commandCase({ name, flags, values }: CommandSurvey): string {
  const valueCases = flags.flatMap((flag) =>
    flag.values === undefined
      ? []
      : `        ${spellingsOf(flag)
          .map((each) => `${each},*`)
          .join(' | ')}) ${offer(flag.values)} ;;`,
  );
  return [
    `    ${name})`,
    '      case $flag,$word in',
    ...valueCases,
    `        *,-*) ${offer(flags.map((flag) => `--${flag.name}`))} ;;`,
    `        *) ${offer(values)} ;;`,
    '      esac',
    '      ;;',
  ].join('\n');
}

/** Does without the bash-completion package. */
export function bashScript(commands: readonly CommandSurvey[]): string {
  return `# Completion for structdump. Load it with: eval "$(structdump completion bash)"

_structdump() {
  local IFS=$' \\t\\n' word=\${COMP_WORDS[COMP_CWORD]} flag=\${COMP_WORDS[COMP_CWORD - 1]}
  COMPREPLY=()
  # bash splits --flag=value at the sign.
  if [[ $word == = ]]; then word=; elif [[ $flag == = ]]; then flag=\${COMP_WORDS[COMP_CWORD - 2]}; fi
  if ((COMP_CWORD == 1)); then
    ${offer([...commands.map(({ name }) => name), '--help', '--version'])}
    return
  fi
  case \${COMP_WORDS[1]} in
${commands.map(commandCase).join('\n')}
  esac
}

complete -F _structdump structdump
`;
}
