import {
  causeOf,
  display,
  notAnOption,
  NpathsError,
  once,
  pathError,
  pathOf,
  pathRules,
  plural,
} from '@npaths/core/internal';
import { Template, type Context, type Entry, type Scope } from '@npaths/kit/template';
import { findBraces, findPlaceholders, KEY, MEMBERS, type Braces } from './placeholders.js';
import { commandIndex, rolesOf, type Role } from './programs.js';
import { placeholderInScript } from './scripts.js';
import { Word, type WordRules } from './word.js';

interface Argument {
  /** Text passes as typed, but for `{}`, which becomes the members. */
  readonly value: string | Word;
  readonly role: Role;
  readonly spell: WordRules['spell'];
}

// White space, or what only code has: a shell's operators, double quotes, or a call.
const MORE_THAN_A_WORD = /[\s;|<>`"]|&&|\$\(|^[\w.]+\(.*\)$/;
const SAFE_FORM = `pass it as an argument instead, as in: sh -c '... "$1"' sh`;
const SAFE_FORM_ON_WINDOWS = 'pass it as an argument instead, as in: powershell -File script.ps1';

const plainWord = once(() => new RegExp(String.raw`^[\p{L}\p{M}\p{N}_./\\:-]+$`, 'u'));

/** For each shell that is given its words joined, whether it would read a word as more than one name. */
const IS_CODE: Partial<Record<Role, (word: string) => boolean>> = {
  joined: (word) => display(word) !== word,
  // Node puts a word that has a space in double quotes, where cmd.exe does not split it.
  cmd: (word) => /["%!^&|<>*?]|[^\S ]/.test(word) || (!word.includes(' ') && /[,;=+()]/.test(word)),
  powershell: (word) => !plainWord().test(word),
};

/** The words after `--exec`. Making one checks them, before any list is read. */
export class CommandLine {
  private readonly args: readonly Argument[];

  constructor(typed: readonly string[], outerScope: Scope, isKeyPath: boolean) {
    const scope = { ...outerScope, hasKey: true };
    if (findPlaceholders(typed[0]!, scope).length > 0)
      throw new NpathsError(`--exec ${display(typed[0]!)}: a name is never run as a command`);
    refuseTerminator(typed);
    const words = [...typed, MEMBERS];
    const roles = rolesOf(words);
    const optionsEnd = words.indexOf('--', commandIndex(words));
    const compile = (word: string, index: number): Argument => {
      const role = roles[index]!;
      const spell = role === 'joined' ? String : pathRules.toNative;
      const rules = { scope, isKeyPath, spell, areOptionsEnded: optionsEnd !== -1 && optionsEnd < index };
      return { value: index === 0 ? word : compileArgument(word, role, rules), role, spell };
    };
    const args = typed.map(compile);
    // `rm {key}.xmp` must not be given the members too.
    const hasPlaceholder = args.some(({ value }) => value === MEMBERS || value instanceof Word);
    this.args = hasPlaceholder ? args : [...args, compile(MEMBERS, typed.length)];
  }

  uses(variable: string): boolean {
    return this.words.some(({ slots }) => slots.some(({ template }) => template.uses(variable)));
  }

  /** Call it before `fill`, with the first member of each group. */
  async load(entries: readonly Entry[]): Promise<void> {
    for (const word of this.words) await word.load(entries);
  }

  fill(members: readonly Entry[], context: Context): string[] {
    return this.args.flatMap(({ value, role, spell }) => {
      if (typeof value === 'string' && value !== MEMBERS) return value;
      const filled =
        typeof value === 'string'
          ? members.map((member) => spell(notAnOption(pathOf(member))))
          : [fillWord(value, members, context)];
      const unsafe = filled.find((word) => IS_CODE[role]?.(word));
      if (unsafe !== undefined)
        throw pathError(unsafe, 'would be read as code, since the command passes it to a shell');
      return filled;
    });
  }

  private get words(): Word[] {
    return this.args.map(({ value }) => value).filter((value) => value instanceof Word);
  }
}

function compileArgument(word: string, role: Role, rules: WordRules): string | Word {
  const placeholders = findPlaceholders(word, rules.scope);
  const isPlaceholder = placeholders[0]?.source === word;
  const takesNames = role === 'data' || role in IS_CODE;
  if (word === MEMBERS || word === KEY) {
    if (!takesNames && role !== 'template') throw inScript(word, word);
    return word === MEMBERS ? word : new Word(word, placeholders, rules);
  }
  const typedText = placeholders.reduce((text, { source }) => text.replace(source, '_'), word);
  if (takesNames && !MORE_THAN_A_WORD.test(typedText)) {
    refuseUnknownVariable(word, placeholders, rules.scope);
    return placeholders.length === 0 ? word : new Word(word, placeholders, rules);
  }
  const found = isPlaceholder && role === 'code' ? placeholders[0] : placeholderInScript(word, role, rules.scope);
  if (found) throw inScript(word, found.source);
  return word;
}

/** `mv {} {stme}.bak` would move every file onto one name. Other unknown braces may be the program's own. */
function refuseUnknownVariable(word: string, placeholders: readonly Braces[], scope: Scope): void {
  if (word.includes('://')) return;
  const isFileName =
    placeholders.length > 0 || /^(?:[a-z]:\/)?[\w./{}-]*(?:\/[\w.{}-]*|\.\w+)$/i.test(pathRules.withSlashes(word));
  for (const { source, name, before } of findBraces(word)) {
    const looksLikeVariable = /^[a-z][\w.?-]*$/i.test(name) || (/^\d+$/.test(name) && /(?:^|[/_-])$/.test(before));
    if (!looksLikeVariable) continue;
    try {
      new Template(source, scope, '--exec');
    } catch (error) {
      if (isFileName || (name.length > 3 && causeOf(error).includes('did you mean'))) throw error;
    }
  }
}

/** find's `\;` or `+` would reach the program as one more argument, as in `mv a b dest ';'`. */
function refuseTerminator(words: readonly string[]): void {
  const end = words.findIndex((word, at) =>
    word === ';' ? !/^-\w/.test(words[at - 1] ?? '') : word === '+' && words[at - 1] === MEMBERS,
  );
  const command = words.slice(0, Math.max(end, 0));
  // A program that runs others, as find does, needs its own terminator.
  const isNested = command.some((word) => /^(?:--?exec.*|-ok(?:dir)?)$|(?:^|\/)(?:fd|fdfind|tmux)$/.test(word));
  if (!isNested && command.some((word) => /\{.*\}/.test(word)) && /^(?:-|$)/.test(words[end + 1] ?? ''))
    throw new NpathsError(`--exec takes the rest of the line, so put it last and leave out the ${words[end]}`);
}

function fillWord(word: Word, members: readonly Entry[], context: Context): string {
  if (members.length === 1 || !word.slots.some(({ source }) => source === MEMBERS)) return word.fill(context);
  throw pathError(
    pathOf(context.entry),
    `its group has ${plural(members.length, 'path')}, and {} in ${display(word.source)} can stand for only one; ` +
      'use --each for a command on each path, or {path} for the first',
  );
}

function inScript(word: string, placeholder: string): NpathsError {
  const problem =
    word === placeholder
      ? 'the program would take the name for its script'
      : `${placeholder} is not filled into a script or into text with spaces, where a name could become code`;
  return new NpathsError(
    `--exec ${display(word)}: ${problem}; ${pathRules.toNative('/') === '/' ? SAFE_FORM : SAFE_FORM_ON_WINDOWS} ${placeholder}`,
  );
}
