import { display, pathError, pathOf, pathRules, type Path } from '@npaths/core/internal';
import {
  leadsFurther,
  refuseHidden,
  stemLength,
  Template,
  type Context,
  type Entry,
  type Scope,
} from '@npaths/kit/template';
import { SHORTHANDS, type Braces } from './placeholders.js';

export interface WordRules {
  readonly scope: Scope;
  /** Whether `{key}` is made of a path. */
  readonly isKeyPath: boolean;
  /** Whether a `--` comes before the word. */
  readonly areOptionsEnded: boolean;
  /** Writes a path as the program expects it. */
  readonly spell: (path: Path) => string;
}

interface Slot {
  readonly source: string;
  readonly template: Template;
  /** Whether its value is a path from the list, which may lead anywhere. */
  readonly isPath: boolean;
}

/** An argument of one word, with placeholders to fill in. */
export class Word {
  readonly slots: readonly Slot[];
  /** The typed text before each slot, and after the last. */
  private readonly texts: readonly string[];

  constructor(
    readonly source: string,
    placeholders: readonly Braces[],
    private readonly rules: WordRules,
  ) {
    this.slots = placeholders.map(({ source: typed }) => {
      const template = new Template(SHORTHANDS[typed] ?? typed, rules.scope, '--exec');
      return { source: typed, template, isPath: template.startsWithPath || (rules.isKeyPath && template.uses('key')) };
    });
    const ends = [0, ...placeholders.map(({ after }) => source.length - after.length)];
    this.texts = ends.map((end, index) => source.slice(end, placeholders[index]?.before.length));
  }

  async load(entries: readonly Entry[]): Promise<void> {
    for (const { template } of this.slots) await template.load(entries);
  }

  fill(context: Context): string {
    let word = this.texts[0]!;
    // The same word with a NUL for each value that is no path, to tell a typed `..` from one that a value brought.
    let typed = word;
    this.slots.forEach((slot, index) => {
      const value = slot.isPath ? this.rules.spell(valueOf(slot, context)) : valueOf(slot, context);
      word += value + this.texts[index + 1]!;
      typed += (slot.isPath ? value : '\0') + this.texts[index + 1]!;
    });
    typed = pathRules.withSlashes(typed);
    if (leadsFurther(word, typed)) throw this.error(context, word, 'a value may not lead out of the folder');
    if (this.isFileName) refuseHidden(pathRules.withSlashes(word), typed, pathOf(context.entry), context.entry);
    return this.notAnOption(word, context);
  }

  private get isFileName(): boolean {
    const hasSlash = this.texts.some((text) => pathRules.withSlashes(text).includes('/'));
    return hasSlash || /(?:\.\w+|.\{ext\})$/.test(this.source);
  }

  /** A path gets `./`. For any other word that would change the value, so it is refused. */
  private notAnOption(word: string, context: Context): string {
    const start = this.texts[0]!;
    if (!word.startsWith('-') || /^-+[^-]/.test(start)) return word;
    if (start === '' && this.slots[0]!.isPath) return this.rules.spell('./') + word;
    if (this.rules.areOptionsEnded) return word;
    if (start === '' && this.isFileName) return this.rules.spell('./') + word;
    throw this.error(context, word, `that would be taken as an option; put -- before ${display(this.source)}`);
  }

  private error({ entry }: Context, word: string, reason: string): Error {
    return pathError(pathOf(entry), `${display(this.source)} gives ${display(word)}, but ${reason}`);
  }
}

function valueOf({ source, template }: Slot, context: Context): string {
  const { entry } = context;
  return source === '{.}' ? entry.dir + entry.name.slice(0, stemLength(entry)) : template.text(context);
}
