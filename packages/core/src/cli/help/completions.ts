import { quoteForShell } from '../../paths/quote.js';
import { allOptions, type Command } from '../command.js';
import type { Option } from '../option.js';

export function bashCompletions(command: Command): string {
  const options = [...allOptions(command)];
  const handler = `_${command.name.replaceAll('-', '_')}`;
  const cases = options
    .filter(([, { kind }]) => kind !== 'flag')
    .map(([name, option]) => `    ${spellings(name, option).join('|')}) ${bashValues(option)}return ;;`);
  return `${handler}() {
  local word=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  case \${COMP_WORDS[COMP_CWORD-1]} in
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
  const specifications = [...allOptions(command)].flatMap(([name, option]) =>
    spellings(name, option).map((spelling) => {
      const description = option.describe.replace(/[[\]\\:]/g, '\\$&');
      return quoteForShell(`${option.kind === 'list' ? '*' : ''}${spelling}[${description}]${zshValues(option)}`);
    }),
  );
  return `#compdef ${command.name}
_${command.name}() {
  _arguments -s -S \\
    ${[...specifications, "'*:path:_files'"].join(' \\\n    ')}
}
if [[ $funcstack[1] == _${command.name} ]]; then _${command.name} "$@"; else compdef _${command.name} ${command.name}; fi
`;
}

function spellings(name: string, { short }: Option): string[] {
  return short === undefined ? [`--${name}`] : [`--${name}`, `-${short}`];
}

/** With no reply, bash offers file names. */
function bashValues({ kind, choices }: Option): string {
  if (kind === 'rest') return 'COMPREPLY=($(compgen -c -- "$word")); ';
  return choices ? `COMPREPLY=($(compgen -W '${choices.join(' ')}' -- "$word")); ` : '';
}

function zshValues({ kind, choices, placeholder }: Option): string {
  if (kind === 'flag') return '';
  if (kind === 'rest') return ':*::command:_normal';
  if (choices) return `:${placeholder}:(${choices.join(' ')})`;
  if (placeholder === 'FOLDER') return `:${placeholder}:_files -/`;
  return `:${placeholder}:${placeholder === 'FILE' ? '_files' : ' '}`;
}
