export interface Call {
  readonly name: string;
  /** What follows the first colon. */
  readonly argument: string | undefined;
}

export interface Placeholder {
  readonly variable: Call;
  readonly filters: readonly Call[];
}

/** Cuts a template into its text and its placeholders. */
export function parseTemplate(source: string): (string | Placeholder)[] {
  return [...source.matchAll(/\{\{|\}\}|\{([^{}]*)\}|[{}]|[^{}]+/g)].map(([token, inside]) => {
    if (token === '{' || token === '}')
      throw new Error(`a ${token} has no partner; write ${token}${token} for a brace`);
    if (token === '{{' || token === '}}') return token.slice(1);
    if (inside === undefined) return token;
    const [variable, ...filters] = inside.split('|').map(parseCall);
    return { variable: variable!, filters };
  });
}

function parseCall(text: string): Call {
  const colon = text.indexOf(':');
  if (colon === -1) return { name: text, argument: undefined };
  return { name: text.slice(0, colon), argument: text.slice(colon + 1) };
}
