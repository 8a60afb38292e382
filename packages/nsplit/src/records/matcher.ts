import type { Context, Script } from 'node:vm';
import type { Worker } from 'node:worker_threads';
import { NpathsError, type Watcher } from '@npaths/core/internal';
import { ComposingRegExp } from '@npaths/kit/template';

export type LineMatch = readonly [index: number, match: RegExpExecArray];

type LineList = Pick<readonly string[], 'length' | 'at'>;

/** ASCII text that every match of a regex starts with. */
export interface Literal {
  readonly bytes: Buffer;
  /** Whether the match must be at the start of the line. */
  readonly isAnchored: boolean;
}

// `compileRegex` writes escaped punctuation as \u{..}.
const PLAIN_CHARACTER = /\\u\{([2-7][0-9a-f])\}|\\(\/)|(?![$()*+.?[\\\]^{|}])([ -~])/y;
const OPTIONAL = /^[*?{]/;
const MAX_BLOCKING_MS = 250;
const MAY_BACKTRACK = /[*+?{|]/;

/**
 * Runs a regex on lines. Signal handlers cannot run while it does, so a regex that proves slow is stopped and moved
 * to a worker thread. Ctrl-C can then still remove the hidden files.
 */
export class Matcher {
  private timed: { script: Script; context: Context } | undefined;
  private worker: Worker | undefined;

  constructor(
    readonly regex: RegExp,
    private readonly watcher: Watcher,
  ) {}

  async match(lines: LineList): Promise<LineMatch[]> {
    const { regex } = this;
    if (lines.length === 0 || !MAY_BACKTRACK.test(regex.source)) return matchLines(regex, lines);
    try {
      return (this.worker ? undefined : this.matchInTime(lines)) ?? (await this.matchInWorker(lines));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new NpathsError('--at ran out of stack on a long line; avoid repeating a group, as in (a|b)*');
    }
  }

  private matchInTime(lines: LineList): LineMatch[] | undefined {
    const vm = process.getBuiltinModule('node:vm');
    const { script, context } = (this.timed ??= { script: new vm.Script('run()'), context: vm.createContext() });
    context.run = (): LineMatch[] => matchLines(this.regex, lines);
    try {
      return script.runInContext(context, { timeout: MAX_BLOCKING_MS }) as LineMatch[];
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
      throw error;
    }
  }

  private async matchInWorker(lines: LineList): Promise<LineMatch[]> {
    await this.watcher.confirm();
    const worker = (this.worker ??= startWorker(this.regex));
    const answer = process.getBuiltinModule('node:events').once(worker, 'message');
    worker.ref();
    // The worker gets a plain RegExp, which does not join accents to their letters by itself.
    const prepare = this.regex instanceof ComposingRegExp ? (line: string) => line.normalize() : String;
    worker.postMessage(Array.from({ length: lines.length }, (_, index) => prepare(lines.at(index)!)));
    const [matches] = (await this.watcher.race(answer).finally(() => worker.unref())) as [LineMatch[]];
    return matches;
  }
}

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

/** Its source text also runs in the worker, so it must use nothing from outside. */
function matchLines(regex: RegExp, lines: LineList): LineMatch[] {
  const matches: LineMatch[] = [];
  for (let index = 0; index < lines.length; index++) {
    const match = regex.exec(lines.at(index)!);
    if (match !== null) matches.push([index, match]);
  }
  return matches;
}

function startWorker(regex: RegExp): Worker {
  const code = `const { parentPort, workerData } = require('node:worker_threads');
    parentPort.on('message', (lines) => parentPort.postMessage((${matchLines.toString()})(workerData, lines)));`;
  const threads = process.getBuiltinModule('node:worker_threads');
  // The default range for code is too much address space under `ulimit -v`.
  return new threads.Worker(code, { eval: true, workerData: regex, resourceLimits: { codeRangeSizeMb: 16 } });
}
