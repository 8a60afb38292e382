/** ASCII text that every match of a regex starts with. */
export interface Literal {
  readonly bytes: Buffer;
  /** Whether the match must be at the start of the line. */
  readonly isAnchored: boolean;
}

// `compileRegex` writes escaped punctuation as \u{..}.
const PLAIN_CHARACTER = /\\u\{([2-7][0-9a-f])\}|\\(\/)|(?![$()*+.?[\\\]^{|}])([ -~])/y;
const OPTIONAL = /^[*?{]/;

/** Lets most lines be passed over by a search in bytes. It gives nothing where it is not sure. */
export function leadingLiteral({ source, ignoreCase }: RegExp): Literal | undefined {
  if (source.includes('|')) return undefined;
  const isAnchored = source.startsWith('^');
  // A group that is entered first changes nothing, unless it may be left out. That is not looked into further.
  const opening = /\)[*?{]/.test(source) ? /^\^?/ : /^\^?(?:\((?:\?:|\?<\w+>|(?!\?)))*/;
  let text = '';
  PLAIN_CHARACTER.lastIndex = opening.exec(source)![0].length;
  for (let match = PLAIN_CHARACTER.exec(source); match; match = PLAIN_CHARACTER.exec(source)) {
    const [, hex, slash, plain] = match;
    const character = hex === undefined ? (slash ?? plain!) : String.fromCharCode(parseInt(hex, 16));
    if (OPTIONAL.test(source.slice(PLAIN_CHARACTER.lastIndex)) || (ignoreCase && /[a-z]/i.test(character))) break;
    text += character;
  }
  return text === '' ? undefined : { bytes: Buffer.from(text), isAnchored };
}
