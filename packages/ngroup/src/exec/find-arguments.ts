// Ways to find a program's script among its arguments.

/** Gives the indexes of some of a program's arguments. */
export type Finder = (args: readonly string[]) => number[];

const SCRIPT_FILE = /^[\w./-]+\.(?:sh|bash|py|pl|rb|[cm]?js|php|lua|R)$/;

/** The first operand, if -c came before it. */
export function shellScript(args: readonly string[]): number[] {
  const operand = firstOperand(args, /^(?:[-+][a-z]*[oO]|--rcfile|--init-file)$/);
  return args.slice(0, operand).some((arg) => /^(?:-[a-zA-Z]*c[a-zA-Z]*|--?[cC]ommand)$/.test(arg)) ? [operand] : [];
}

/** The words that cmd.exe joins into a command. The first may be attached, as in `/cdir`. */
export function cmdWords(args: readonly string[]): number[] {
  const option = args.findIndex((arg) => /^(?:\/[\w:]+)*?\/[ckr]/i.test(arg));
  return option === -1 ? [] : indexesFrom(args, /^(?:\/[\w:]+)*?\/[ckr]$/i.test(args[option]!) ? option + 1 : option);
}

/** The same for PowerShell. Without -Command or -File, Windows PowerShell takes a command, and pwsh a file. */
export function powerShellWords(args: readonly string[], takesCommand: boolean): number[] {
  const operand = firstOperand(args, /^--?(?:ex\w*|ep|w\w*|[io]f|(?:in|out)\w*|conf\w*|settings\w*|v\w*)$/i);
  const has = (option: RegExp): boolean => args.slice(0, operand + 1).some((arg) => option.test(arg));
  const isCommand = has(/^(?:--?|\/)c(?:o|om\w*|wa)?$/i) || (takesCommand && !has(/^(?:--?|\/)f(?:i|il|ile)?$/i));
  return isCommand ? indexesFrom(args, operand) : [];
}

/** The values of an option such as -e, up to the arguments that belong to the script. */
export function inlineScripts(option: RegExp): Finder {
  return (args) => {
    const found: number[] = [];
    for (const [index, arg] of args.entries()) {
      if (found.includes(index)) continue;
      const typed = option.exec(arg)?.[0];
      const mayBeValue = args[index - 1]?.startsWith('-') && found.length === 0 && !SCRIPT_FILE.test(arg);
      if (typed !== undefined) found.push(typed === arg ? index + 1 : index);
      else if (arg === '-m' || arg === '--' || (!arg.startsWith('-') && !mayBeValue)) break;
    }
    return found;
  };
}

/** The first operand, unless an option gives the script or its file. */
export function scriptOperand(takesValue: RegExp, scriptOption: RegExp, fileOption: RegExp): Finder {
  return (args) => {
    const attached = indexesOf(args, /^-e./);
    const scripts = [...valuesOf(scriptOption)(args), ...attached];
    return scripts.length > 0 || args.some((arg) => fileOption.test(arg)) ? scripts : [firstOperand(args, takesValue)];
  };
}

export function jqFilter(args: readonly string[]): number[] {
  if (args.some((arg) => /^(?:-[a-zA-Z]*f|--from-file)$/.test(arg))) return [];
  const start = /^(?:e|eval)$/.test(args[0] ?? '') ? 1 : 0;
  return [start + firstOperand(args.slice(start), /^(?:--indent|-[Lop])$/, /^--(?:arg|argjson|slurpfile|rawfile)$/)];
}

export function substitutions(args: readonly string[]): number[] {
  return indexesOf(args, /^(?:s|y|tr)([/|#,:@!]).*\1.*\1[a-z]*(?:;|$)/s);
}

export function valuesOf(option: RegExp): Finder {
  return (args) =>
    args.flatMap((arg, index) => {
      if (option.test(arg)) return [index + 1];
      return arg.includes('=') && option.test(arg.slice(0, arg.indexOf('='))) ? [index] : [];
    });
}

export function following(option: RegExp): Finder {
  return (args) => indexesFrom(args, indexesOf(args, option)[0] ?? args.length);
}

export function firstOperand(args: readonly string[], takesValue: RegExp, takesTwo?: RegExp): number {
  for (let index = 0; index < args.length; index++) {
    const arg = args[index]!;
    if (takesTwo?.test(arg)) index += 2;
    else if (takesValue.test(arg)) index++;
    else if (!/^[-+]./.test(arg)) return index;
  }
  return args.length;
}

export function before(end: string, args: readonly string[]): readonly string[] {
  return args.includes(end) ? args.slice(0, args.indexOf(end)) : args;
}

function indexesOf(args: readonly string[], pattern: RegExp): number[] {
  return args.flatMap((arg, index) => (pattern.test(arg) ? [index] : []));
}

export function indexesFrom(args: readonly string[], first: number): number[] {
  return [...args.keys()].slice(first);
}
