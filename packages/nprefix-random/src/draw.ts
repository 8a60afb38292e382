import {
  byPlace,
  createRandom,
  groupBy,
  Move,
  NpathsError,
  pathError,
  pathOf,
  PlaceMap,
  plural,
  randomText,
  type Path,
  type Random,
} from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import type { Options } from './cli.js';
import type { Shape } from './shape.js';

export interface Candidate {
  readonly entry: Entry;
  /** The name without its old prefix. */
  readonly base: Path;
  /** Whether that prefix only looked like one. */
  readonly isGuess: boolean;
}

// Above this, draws that collide are so rare that drawing again is enough.
const MAX_DECK = 2 ** 32;
const MAX_REDRAWS = 1000;

export function drawPrefixes(candidates: readonly Candidate[], shape: Shape, { unique, seed }: Options): Move[] {
  // A sidecar gets the prefix of its photo.
  const units = [...groupBy(candidates, ({ entry }) => entry.member?.unit ?? entry).values()];
  if (unique && shape.alphabet.length ** shape.length < units.length) throw tooShort(units.length, shape);
  const random = createRandom(seed);
  const listed = byPlace(candidates.map(({ entry }) => entry));
  const taken = new PlaceMap<true>();
  const sharedDeck = unique ? new Deck(shape, random) : undefined;

  const drawn = new Map<Candidate, Path>();
  for (const unit of units) {
    const { entry, base, isGuess } = unit[0]!;
    const { folder } = entry;
    const isFreeName = (name: Path): boolean =>
      !taken.get(folder, name) && (!folder.has(name) || listed.get(folder, name) !== undefined);
    const isFree = (prefix: string): boolean => unit.every((one) => isFreeName(prefix + shape.separator + one.base));
    const deck = sharedDeck ?? new Deck(shape, random);
    // A name that stays leaves nothing in the journal, and would be ambiguous again on the next run.
    const prefix =
      deck.draw((one) => isFree(one) && !(isGuess && one + shape.separator + base === entry.name)) ?? deck.draw(isFree);
    if (prefix === undefined)
      throw pathError(pathOf(entry), `no free prefix is left; use --length ${shape.length + 1}`);
    for (const one of unit) {
      drawn.set(one, prefix + shape.separator + one.base);
      taken.set(folder, drawn.get(one)!, true);
    }
  }
  return candidates.map((one) => new Move(one.entry, { ...one.entry, name: drawn.get(one)! }));
}

/** All prefixes in random order: a Fisher-Yates shuffle that stores only the cards it has moved. */
class Deck {
  private readonly size: number;
  private readonly moved = new Map<number, number>();
  private readonly dealt = new Set<string>();

  constructor(
    private readonly shape: Shape,
    private readonly random: Random,
  ) {
    this.size = shape.alphabet.length ** shape.length;
  }

  /** Takes out a prefix that `fits`. Those that do not fit stay in the deck. */
  draw(fits: (prefix: string) => boolean): string | undefined {
    const top = this.dealt.size;
    const isHuge = this.size > MAX_DECK;
    for (let at = top; at < (isHuge ? top + MAX_REDRAWS : this.size); at++) {
      if (!isHuge) this.swap(at, at + this.random(this.size - at));
      const prefix = isHuge
        ? randomText(this.shape.length, this.random, this.shape.alphabet)
        : this.spell(this.card(at));
      if (this.dealt.has(prefix) || !fits(prefix)) continue;
      if (!isHuge) this.swap(top, at);
      this.dealt.add(prefix);
      return prefix;
    }
    return undefined;
  }

  private card(position: number): number {
    return this.moved.get(position) ?? position;
  }

  private swap(one: number, other: number): void {
    const card = this.card(one);
    this.moved.set(one, this.card(other)).set(other, card);
  }

  private spell(card: number): string {
    const { alphabet, length } = this.shape;
    let prefix = '';
    for (let count = 0; count < length; count++, card = Math.floor(card / alphabet.length)) {
      prefix = alphabet[card % alphabet.length]! + prefix;
    }
    return prefix;
  }
}

function tooShort(count: number, { alphabet }: Shape): NpathsError {
  if (alphabet.length === 1)
    return new NpathsError('--unique needs an --alphabet of two or more characters, whatever the --length');
  let needed = 1;
  while (alphabet.length ** needed < count) needed++;
  return new NpathsError(`--unique needs --length ${needed} for ${plural(count, 'file')}`);
}
