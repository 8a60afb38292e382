import {
  before,
  cmdWords,
  firstOperand,
  following,
  indexesFrom,
  inlineScripts,
  jqFilter,
  powerShellWords,
  scriptOperand,
  shellScript,
  substitutions,
  valuesOf,
  type Finder,
} from './find-arguments.js';

/**
 * What a program makes of an argument.
 * - `data`: a path or a value, as far as we know.
 * - `shell`, `code`, `sed`, `query`: a script in that language. In a query, `{name}` alone is code.
 * - `joined`: a word that the program joins with the others, and gives to a shell.
 * - `cmd`, `powershell`: the same, for the shells of Windows.
 * - `template`: text with placeholders that the program fills in itself.
 */
export type Role = 'data' | 'shell' | 'code' | 'sed' | 'query' | 'joined' | 'cmd' | 'powershell' | 'template';

type Program = readonly [name: RegExp, role: Role, find: Finder];

const WRAPPER =
  /^(?:env|sudo|doas|nice|ionice|nohup|setsid|stdbuf|time|timeout|taskset|chrt|busybox|xargs|npx|command|exec|if|then|elif|else|while|until|do|[!{])$/;

/** These start another command too, somewhere after arguments of their own. */
const LAUNCHER = /^(?:docker|podman|kubectl|flock|chroot|runuser|strace|uv|uvx|poetry|conda|nix|toolbox|flatpak)$/;

const commandOption = valuesOf(/^(?:-[a-z]*c|--command)$/);

/** These are recognised anywhere in the command, since any program may start them, as `docker run` does. */
const ANYWHERE: readonly Program[] = [
  [/^xargs$/, 'template', following(/^(?:-\w*I|-i$|--replace)/)],
  [/^(?:(?:ba|da|a|z|k|mk|c|tc|ya|fi)?sh|nu)$/, 'shell', shellScript],
  [/^cmd$/, 'shell', (args) => cmdWords(args).slice(0, 1)],
  [/^cmd$/, 'cmd', cmdWords],
  [/^pwsh$/, 'shell', (args) => powerShellWords(args, false).slice(0, 1)],
  [/^pwsh$/, 'powershell', (args) => powerShellWords(args, false)],
  [/^powershell$/, 'shell', (args) => powerShellWords(args, true).slice(0, 1)],
  [/^powershell$/, 'powershell', (args) => powerShellWords(args, true)],
  [/^(?:su|runuser|script|sg)$/, 'shell', (args) => commandOption(before('--', args))],
  [/^flock$/, 'shell', (args) => commandOption(args.slice(0, firstOperand(args, /^-[wE]$/) + 2))],
  [/^(?:pythonw?|pypy|py)[\d.]*$/, 'code', inlineScripts(/^-[bBdEiIOqsSuv]*c/)],
  [/^(?:perl|ruby)[\d.]*$/, 'code', inlineScripts(/^-[\dailnpstuwW]*[eE]/)],
  [/^(?:node|nodejs|bun|tsx)$/, 'code', inlineScripts(/^(?:-pe|-[ep]|--eval|--print)/)],
  [/^(?:lua[\d.]*|luajit|rscript|julia|osascript)$/, 'code', inlineScripts(/^-e/)],
  [/^php[\d.]*$/, 'code', inlineScripts(/^-[rRBE]/)],
];

/** These are recognised only as the command, so that `grep sed {}` searches for a word. */
const COMMANDS: readonly Program[] = [
  [/^[gmn]?awk$/, 'query', scriptOperand(/^-[Fvil]$/, /^(?:-e|--source)$/, /^(?:-[fE]|--file|--exec)/)],
  [/^(?:jq|gojq|jaq)$/, 'query', jqFilter],
  // yq can do without a filter.
  [/^yq$/, 'query', (args) => jqFilter(args).filter((index) => args[index] !== '{}')],
  [/^g?sed$/, 'sed', scriptOperand(/^-l$/, /^(?:-[nrsuzE]*e|--expression)$/, /^(?:-[nrsuzE]*f|--file)/)],
  [/^(?:file-|p|perl-)?rename$/, 'sed', substitutions],
  [/^(?:g?vim?|nvim|ex)$/, 'shell', valuesOf(/^(?:-c|--cmd)$/)],
  [/^ssh$/, 'joined', (args) => indexesFrom(args, firstOperand(args, /^-\w*[BbcDEeFIiJLlmOopQRSWw]$/) + 1)],
  [/^watch$/, 'joined', (args) => (args.includes('-x') ? [] : indexesFrom(args, firstOperand(args, /^-n$/)))],
  [/^wsl$/, 'joined', (args) => (args.includes('-e') || args.includes('--exec') ? [] : indexesFrom(args, 0))],
  [/^find$/, 'template', following(/^-(?:exec|ok)(?:dir)?$/)],
  [/^fd(?:find)?$/, 'template', following(/^(?:-\w*[xX]|--exec(?:-batch)?)$/)],
  [/^parallel$/, 'template', (args) => indexesFrom(args, 0)],
  [/^n(?:rename|split|join|group)$/, 'template', valuesOf(/^(?:--(?:to|into|by|where|sort|match|at)|-e)$/)],
  [/^nrename$/, 'template', substitutions],
  [/^(?:gh|glab)$/, 'query', valuesOf(/^(?:-q|--jq)$/)],
  [/^(?:mongo|mongosh|emacs|octave)$/, 'code', valuesOf(/^--eval$/)],
];

/** The role of each word of a command. A program that is not known here takes only data. */
export function rolesOf(words: readonly string[]): Role[] {
  const roles = words.map((): Role => 'data');
  const mark = (programs: readonly Program[], at: number): void => {
    for (const [name, role, find] of programs) {
      if (!name.test(programName(words[at] ?? ''))) continue;
      for (const index of find(words.slice(at + 1))) if (roles[at + 1 + index] === 'data') roles[at + 1 + index] = role;
    }
  };
  const start = commandIndex(words);
  const isLauncher = LAUNCHER.test(programName(words[start] ?? ''));
  words.forEach((_, at) => (at === start || isLauncher) && mark(COMMANDS, at));
  words.forEach((_, at) => mark(ANYWHERE, at));
  return roles;
}

/** Where the real command starts, after the likes of `sudo -u bob` and `timeout 5`. */
export function commandIndex(words: readonly string[]): number {
  const isKnown = (word: string): boolean => [...ANYWHERE, ...COMMANDS].some(([name]) => name.test(programName(word)));
  const index = words.findIndex((word, at) => {
    if (WRAPPER.test(programName(word)) || /^(?:\w+=|-|[\d.]+[smhd]?$)/.test(word)) return false;
    return isKnown(word) || !/^-\w$/.test(words[at - 1] ?? '');
  });
  return Math.max(index, 0);
}

/** `C:\Windows\CMD.EXE` is `cmd`. */
function programName(word: string): string {
  return word
    .replace(/^.*[/\\]/s, '')
    .toLowerCase()
    .replace(/\.exe$/, '');
}
