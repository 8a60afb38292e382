import type { Scope } from '@npaths/kit/template';
import { findPlaceholders, type Braces } from './placeholders.js';
import { rolesOf, type Role } from './programs.js';

const SHELL_TOKEN = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s;|&()<>`\\])+|[;|&()`\n]/gs;
const STRING = /(\w?)("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')/g;
// A substitution, whose replacement is group 2, or an address.
const SED_PATTERN = /(?<![a-z])s([^\w\s\\])(?:\\.|(?!\1)[^\\])*\1((?:\\.|(?!\1)[^\\])*)\1|\/(?:\\.|[^/\\])*\//gs;

/**
 * A placeholder in a script that its writer seems to expect a name in. Filling it in would make the name code, and
 * passing it as typed would have every command act on one wrong path. Braces that are plainly code do not count.
 */
export function placeholderInScript(script: string, role: Role, scope: Scope): Braces | undefined {
  if (role === 'template') return undefined;
  if (role === 'data' || role === 'cmd' || role === 'powershell') return findPlaceholders(script, scope)[0];
  if (role === 'shell' || role === 'joined') return inShellScript(script, scope);
  if (role === 'sed' || /^s[/|#]/.test(script)) return inCode(script.replace(SED_PATTERN, '$2 '), scope);
  return inStrings(script, scope);
}

/** The script's own commands may have braces of their own, as `find -exec` and `awk` do. */
function inShellScript(script: string, scope: Scope): Braces | undefined {
  const commands: string[][] = [[]];
  for (const [token] of script.replace(/"\$\(|\)"/g, ';').matchAll(SHELL_TOKEN)) {
    if (/^[;|&()`\n]$/.test(token)) commands.push([]);
    else commands.at(-1)!.push(token.replace(/'([^']*)'|"((?:\\.|[^"\\])*)"/gs, '$1$2'));
  }
  for (const words of commands) {
    for (const [index, role] of rolesOf(words).entries()) {
      const word = words[index]!;
      // A word that is the whole script cannot be taken apart any further.
      const found = placeholderInScript(word, word === script ? 'data' : role, scope);
      if (found) return found;
    }
  }
  return undefined;
}

/** Outside a string, braces are the language's own. So are those in a string that is formatted, parsed or searched for. */
function inStrings(script: string, scope: Scope): Braces | undefined {
  if (/format|json|replace|sub\(/i.test(script)) return undefined;
  const strings = [...script.matchAll(STRING)].filter(([, prefix]) => prefix?.toLowerCase() !== 'f');
  return strings.map(([, , text]) => inCode(text!, scope)).find(Boolean);
}

/** Ruby's `#{name}`, and Perl's `$row{name}`, `@{name}` and `->{name}`, are not ours. */
function inCode(text: string, scope: Scope): Braces | undefined {
  return findPlaceholders(text, scope).find(({ before }) => !/(?:#|->|[$@]\w*)$/.test(before));
}
