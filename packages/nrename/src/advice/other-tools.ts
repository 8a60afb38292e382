import { asOperand, exampleLine, isMissing, optionWords } from '@npaths/kit/cli';
import {
  display,
  isPassedOver,
  leadsToFolder,
  literalPattern,
  splitPath,
  withoutTrailingSlash,
  type Path,
} from '@npaths/core/internal/paths';
import { asTemplate } from '@npaths/kit/template';
import { REWRITING_RULES, SOLE_RULES, type RenameInvocation } from '../cli.js';

// A rule with a mistake in it has an error of its own. `s.txt` and `y_1` are more likely names.
const RULE = new RegExp(String.raw`^\s*(?:s|y|tr)(?:[^\p{L}\p{N}\s\\._-]|([._-]).*\1.*\1[gi]*$)`, 'u');
const PERL = /\$_|=~/;
const WILDCARD = /\(\*\)|[*?]/g;
// mmv's #1, zmv's $1, and the * of DOS.
const REFERENCE = /[#$](\d)|\*/g;

/** Recognises the operands of mv, mmv and util-linux's rename, and gives the same job as an nrename command. */
export function explainOperands({ options, operands, given }: RenameInvocation): string | undefined {
  const [first, second, ...others] = operands;
  const hasRule = [...REWRITING_RULES, ...SOLE_RULES, 'into', 'undo', 'resume', 'history'].some(
    (name) => name in options,
  );
  if (hasRule || first === undefined || second === undefined || RULE.test(first) || PERL.test(first)) return undefined;
  const start = ['nrename', ...optionWords(given).map(display)].join(' ');
  const rule = operands.find((operand) => RULE.test(operand) && isMissing(operand));
  if (rule !== undefined) {
    const paths = operands.filter((operand) => operand !== rule).map(asOperand);
    return `The rule goes before the paths${exampleLine(start, [rule, ...paths])}`;
  }
  const last = operands.at(-1)!;
  if (others.length === 0 && first.search(WILDCARD) !== -1 && isMissing(first))
    return fromPatterns(start, first, second);
  if (isMissing(first) || (others.length > 0 && isMissing(second) && !isMissing(last)))
    return `To replace text in names, write it as one rule${exampleLine(start, [substitution(first, second), ...others.map(asOperand)])}`;
  const sources = operands.slice(0, -1).map(asOperand);
  if (last.endsWith('/') || leadsToFolder(last))
    return `To move files into a folder${exampleLine(start, ['--into', asTemplate(withoutTrailingSlash(last)), ...sources])}`;
  if (/^\*\.[^*?/]+$/.test(last))
    return `To change the extension${exampleLine(start, ['--to', `{stem}${asTemplate(last.slice(1))}`, ...sources])}`;
  return others.length === 0 && isMissing(second) && !isPassedOver(first) ? fromNames(start, first, second) : undefined;
}

function substitution(old: string, replacement: string): string {
  return `s/${literalPattern(old)}/${replacement.replace(/[\\/$&{}]/g, '\\$&')}/`;
}

function fromNames(start: string, source: Path, target: Path): string {
  const { dir, name } = splitPath(target);
  const into = dir === splitPath(source).dir ? [] : ['--into', asTemplate(withoutTrailingSlash(dir) || '.')];
  return `To give one file a new name${exampleLine(start, [...into, '--to', asTemplate(name), asOperand(source)])}`;
}

function fromPatterns(start: string, from: string, to: string): string | undefined {
  // The groups of --match come from the name alone.
  if (from.includes('/') || to.includes('/'))
    return 'Name the files with an unquoted glob, and their new place with --into and --to.';
  const literals = from.split(WILDCARD);
  const wildcards = from.match(WILDCARD)!.map((wildcard) => (wildcard === '?' ? '?' : '*'));
  const weave = (write: (text: string) => string, wildcard: (kind: string) => string): string =>
    literals.map((text, index) => (index > 0 ? wildcard(wildcards[index - 1]!) : '') + write(text)).join('');
  const regex = weave(literalPattern, (kind) => (kind === '?' ? '(.)' : '(.*?)'));
  const glob = weave((text) => text && display(text), String);
  let stars = 0;
  const template = asTemplate(to).replace(REFERENCE, (_, group?: string) => `{${group ?? ++stars}}`);
  const words = ['--match', `^${regex}$`, '--to', template].map(display).join(' ');
  return `To rename by a pattern, use --match and --to${exampleLine(`${start} ${words} ${glob}`)}`;
}
