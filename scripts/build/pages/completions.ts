import type { Command, Option } from '@npaths/kit/cli';
import { optionsOf } from './sections.js';

export function bashCompletions(command: Command): string {
  const options = optionsOf(command);
  const handler = `_${command.name.replaceAll('-', '_')}`;
  const cases = options
    .filter(([, { kind }]) => kind !== 'flag')
    .map(([name, option]) => `    ${spellings(name, option).join('|')}) ${bashValues(option, command)}return ;;`);
  return `${handler}() {
  local word=\${COMP_WORDS[COMP_CWORD]} option=\${COMP_WORDS[COMP_CWORD-1]} prefix=
  COMPREPLY=()
  # bash cuts --option=value into three words, unless = is missing from COMP_WORDBREAKS.
  if [[ $word == = ]]; then
    word=
  elif [[ $option == = ]]; then
    option=\${COMP_WORDS[COMP_CWORD-2]}
  elif [[ $word == --*=* ]]; then
    option=\${word%%=*} prefix=\${word%%=*}= word=\${word#*=}
  fi
  case $option in
${cases.join('\n')}
  esac
  if [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W '${options.map(([name]) => `--${name}`).join(' ')}' -- "$word"))
  fi
}
complete -o default -F ${handler} ${command.name}
`;
}

/** Works both as a file on `fpath` and when sourced. */
export function zshCompletions(command: Command): string {
  const { name } = command;
  const specifications = optionsOf(command).flatMap(([long, option]) =>
    spellings(long, option).map((spelling) => {
      const repeats = option.kind === 'list' ? '*' : '';
      const attached = option.kind === 'flag' || option.kind === 'rest' ? '' : spelling.startsWith('--') ? '=' : '+';
      const description = option.describe.replace(/[[\]\\:]/g, '\\$&');
      const specification = `${repeats}${spelling}${attached}[${description}]${zshValues(option, command)}`;
      return `'${specification.replaceAll("'", "'\\''")}'`;
    }),
  );
  const hasRuns = optionsOf(command).some(([, { placeholder }]) => placeholder === 'ID');
  return `#compdef ${name}
${hasRuns ? zshRuns(command) : ''}_${name}() {
  _arguments -s -S \\
    ${[...specifications, "'*:path:_files'"].join(' \\\n    ')}
}
if [[ $funcstack[1] == _${name} ]]; then _${name} "$@"; else compdef _${name} ${name}; fi
`;
}

function spellings(name: string, { short }: Option): string[] {
  return short === undefined ? [`--${name}`] : [`--${name}`, `-${short}`];
}

/** With no reply, bash offers file names. */
function bashValues({ kind, choices, placeholder }: Option, { name }: Command): string {
  const reply = (source: string): string => `COMPREPLY=($(compgen -P "$prefix" ${source} -- "$word")); `;
  if (kind === 'rest') return reply('-c');
  // `compgen -W` expands its words, so only those that are plainly IDs are let through.
  if (placeholder === 'ID')
    return reply(`-W "$(${name} --history 2>/dev/null | cut -f1 | grep -E '^[[:alnum:]_.-]+$')"`);
  return choices ? reply(`-W '${choices.join(' ')}'`) : '';
}

function zshValues({ kind, choices, placeholder }: Option, { name }: Command): string {
  if (kind === 'flag') return '';
  if (kind === 'rest') return ':*::command:_normal';
  if (choices) return `:${placeholder}:(${choices.join(' ')})`;
  const actions: Record<string, string> = { FOLDER: '_files -/', FILE: '_files', ID: `_${name}_runs` };
  return `:${placeholder}:${actions[placeholder!] ?? ' '}`;
}

/** Offers each run's ID, with its date and command. */
function zshRuns({ name }: Command): string {
  return `_${name}_runs() {
  local -a runs=(\${(f)"$(${name} --history 2>/dev/null | awk -F '\\t' '{ print $1 ":" $2 "  " $NF }')"})
  _describe -V run runs
}
`;
}
