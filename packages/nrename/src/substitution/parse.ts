import { once } from '@npaths/core/internal';

/** An `s` or `y` rule, cut at its delimiters. Backslashes are left in. */
export interface ParsedRule {
  readonly operator: 's' | 'y';
  readonly pattern: string;
  /** What stood before and after the pattern. */
  readonly delimiters: string;
  readonly replacement: string;
  readonly flags: string;
}

const ruleStart = once(() => new RegExp(String.raw`^(s|y|tr)([^\s\\\p{L}\p{N}])`, 'u'));
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '<': '>' };

export const NO_PERL =
  "Perl code is not run; use a template instead, as in 's/(\\d+)/{1|add:1}/' or --to '{name|lower}'";

/** One rule, or several with semicolons between them. */
export function parseScript(script: string): ParsedRule[] {
  const rules: ParsedRule[] = [];
  let rest = script.trimStart();
  do {
    const [start, operator, opener] = ruleStart().exec(rest) ?? [];
    if (start === undefined || opener === undefined) {
      throw new Error(
        /[$;]/.test(script)
          ? NO_PERL
          : "expected a rule such as 's/old/new/', or an option such as --to with a template",
      );
    }
    const [pattern, afterPattern] = takeUntilClosed(rest.slice(start.length), opener);
    // After a bracket pair, the second part has delimiters of its own.
    const [gap = '', secondOpener = opener] = opener in CLOSERS ? (/^\s*(\S)/u.exec(afterPattern) ?? []) : [];
    const [replacement, afterReplacement] = takeUntilClosed(afterPattern.slice(gap.length), secondOpener);
    const [tail, flags = '', separator] = /^(\w*)\s*(;?)\s*/.exec(afterReplacement)!;
    rest = afterReplacement.slice(tail.length);
    if (rest !== '' && !separator) {
      throw new Error(
        /^(if|unless|for|while)\b/.test(rest)
          ? NO_PERL
          : `there is text after the rule; write \\${secondOpener} for the character itself`,
      );
    }
    rules.push({
      operator: operator === 's' ? 's' : 'y',
      pattern,
      delimiters: opener + (CLOSERS[opener] ?? opener),
      replacement,
      flags,
    });
  } while (rest !== '');
  return rules;
}

function takeUntilClosed(text: string, opener: string): [inside: string, rest: string] {
  const closer = CLOSERS[opener] ?? opener;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text.startsWith(closer, at) && depth-- === 0) return [text.slice(0, at), text.slice(at + closer.length)];
    else if (text[at] === opener) depth++;
  }
  throw new Error(`the rule lacks a closing ${closer}; expected a rule such as 's/old/new/'`);
}
