// Macs often store é as e and a combining accent. The two forms look the same, so a pattern must treat them alike.
import { once } from '@npaths/core/internal';

const MAY_COMPOSE = /[\u0300-\uffff]/;
// A character with its accents, or a Korean syllable in its letters.
const cluster = once(() => new RegExp('.[\\p{M}\\u1160-\\u11ff]*', 'gsu'));

/** Matches the composed form (NFC) of a text. A match has the positions and the characters of the text as it was given. */
export class ComposingRegExp extends RegExp {
  private withIndices: RegExp | undefined;

  override test(text: string): boolean {
    return this.exec(text) !== null;
  }

  override exec(text: string): RegExpExecArray | null {
    if (!MAY_COMPOSE.test(text) || text.normalize() === text) return super.exec(text);
    const { composed, offsets } = compose(text);
    const regex = (this.withIndices ??= new RegExp(this.source, `${this.flags.replace('d', '')}d`));
    const start = offsets.findIndex((offset) => offset >= this.lastIndex);
    regex.lastIndex = start === -1 ? offsets.length : start;
    const match = regex.exec(composed);
    this.lastIndex = offsets[regex.lastIndex]!;
    if (match === null) return null;

    const indices = match.indices!;
    const original = ([from, to]: [number, number]): string => text.slice(offsets[from], offsets[to]);
    for (const [name, span] of Object.entries(indices.groups ?? {})) if (span) match.groups![name] = original(span);
    indices.forEach((span, group) => {
      if (span === undefined) return;
      match[group] = original(span);
      indices[group] = [offsets[span[0]]!, offsets[span[1]]!];
    });
    return Object.assign(match, { index: offsets[match.index]!, input: text });
  }
}

/** `offsets` has, for each position in `composed`, the position in `text`. */
function compose(text: string): { composed: string; offsets: number[] } {
  let composed = '';
  const offsets: number[] = [];
  for (const { 0: characters, index } of text.matchAll(cluster())) {
    const joined = characters.normalize();
    composed += joined;
    // Accents that NFC leaves uncombined come at the end of the character.
    for (let at = 0; at < joined.length; at++)
      offsets.push(at === 0 ? index : index + Math.max(0, characters.length - joined.length + at));
  }
  offsets.push(text.length);
  return { composed, offsets };
}
