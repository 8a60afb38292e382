import { CONTROL_BY_LETTER } from '@npaths/core/internal';
import { Template, type Context, type Scope } from '@npaths/kit/template';
import { NO_PERL } from './parse.js';

type Piece = string | { readonly group: number | string } | { readonly caseChange: string } | Template;

const TOKEN = /\\(.)|\$(\d+|&|\$)|\$\{(\w+)\}|\$\+?[<{](\w+)[>}]|(\$[A-Za-z_{]|@\{\[)|\{\{|\}\}|\{[^{}]*\}|./gsu;

/** The NEW of `s/RE/NEW/`. */
export class Replacement {
  readonly templates: readonly Template[];
  /** The text with a NUL for each value, to tell a typed `..` from one that a value brought. */
  readonly typed: string;
  private readonly pieces: Piece[] = [];

  constructor(
    source: string,
    private readonly scope: Scope,
  ) {
    for (const token of source.matchAll(TOKEN)) {
      const piece = this.compile(token);
      const previous = this.pieces.at(-1);
      if (typeof piece === 'string' && typeof previous === 'string') this.pieces.splice(-1, 1, previous + piece);
      else this.pieces.push(piece);
    }
    this.templates = this.pieces.filter((piece) => piece instanceof Template);
    this.typed = this.pieces.map((piece) => (typeof piece === 'string' ? piece : '\0')).join('');
  }

  fill(match: RegExpExecArray, context: Context): string {
    let result = '';
    let lastingCase = '';
    let nextCase = '';
    for (const piece of this.pieces) {
      let text: string;
      if (typeof piece === 'string') text = piece;
      else if (piece instanceof Template) text = piece.path({ ...context, captures: match });
      else if ('group' in piece)
        text = (typeof piece.group === 'number' ? match[piece.group] : match.groups?.[piece.group]) ?? '';
      else {
        if (piece.caseChange === 'u' || piece.caseChange === 'l') nextCase = piece.caseChange;
        else lastingCase = piece.caseChange === 'E' ? '' : piece.caseChange;
        continue;
      }
      if (lastingCase) text = changeCase(text, lastingCase);
      if (nextCase && text) {
        text = text.replace(/^./su, (first) => changeCase(first, nextCase));
        nextCase = '';
      }
      result += text;
    }
    return result;
  }

  private compile(match: RegExpExecArray): Piece {
    const [token, escaped, reference, braced, named, perl] = match;
    if (perl) throw new Error(`${NO_PERL}; write \\$ for a dollar sign`);
    if (escaped !== undefined) {
      if ('ULEul'.includes(escaped)) return { caseChange: escaped };
      return /\d/.test(escaped) ? this.group(escaped) : (CONTROL_BY_LETTER[escaped] ?? escaped);
    }
    if (reference === '$') return '$';
    const group = reference === '&' ? '0' : (reference ?? braced ?? named);
    if (group !== undefined) return this.group(group);
    if (token === '{{' || token === '}}') return token[0]!;
    if (token.startsWith('{') || token === '}') return new Template(token, this.scope, 'the new text');
    // To sed it is the match, and to Perl itself. Between spaces it is plainly the word "and".
    if (token === '&' && !match.input.startsWith(' & ', match.index - 1))
      throw new Error('write $& for what was matched, or \\& for the character');
    return token;
  }

  private group(name: string): Piece {
    const { count, names } = this.scope.captures!;
    if (/^\d+$/.test(name) ? Number(name) > count : !names.includes(name)) {
      throw new Error(
        `the regex has no group ${name}; groups are (...), not \\(...\\), and \${1}0 is group 1 before a 0`,
      );
    }
    return { group: /^\d+$/.test(name) ? Number(name) : name };
  }
}

function changeCase(text: string, change: string): string {
  return change === 'U' || change === 'u' ? text.toUpperCase() : text.toLowerCase();
}
