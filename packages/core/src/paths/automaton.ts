// A regex backtracks: with six stars, it takes seconds on one name. This follows all the ways through a pattern at once,
// so a character costs at most the pattern's length. Each step is remembered, and then costs one look-up.
import type { Path } from './bytes.js';

/** With `takes`, it leads on by one character of that kind, and else by none. */
export interface Node {
  readonly takes?: RegExp;
  readonly next: Node[];
  id?: number;
}

/** All the nodes that the text so far leads to. */
interface State {
  readonly nodes: readonly Node[];
  readonly isMatch: boolean;
  /** By code point. */
  readonly next: (State | undefined)[];
}

const SLASH = 0x2f;
const MAX_STATES = 1000;

export class Automaton {
  private readonly end: Node = { next: [] };
  private readonly states = new Map<string, State>();
  private readonly first: State;
  private nodeCount = 0;

  /** `build` returns the node at which the pattern starts. */
  constructor(build: (end: Node) => Node) {
    this.first = this.stateOf([build(this.end)]);
  }

  /** Whether the pattern matches from `start` to the end of some component. */
  matchesAt(path: Path, start: number): boolean {
    let state = this.first;
    for (let at = start; at < path.length && state.nodes.length > 0;) {
      const code = path.codePointAt(at)!;
      if (code === SLASH && state.isMatch) return true;
      state = state.next[code] ?? this.step(state, code);
      at += code > 0xffff ? 2 : 1;
    }
    return state.isMatch;
  }

  private step(from: State, code: number): State {
    const character = String.fromCodePoint(code);
    const to = this.stateOf(from.nodes.flatMap(({ takes, next }) => (takes?.test(character) ? next : [])));
    if (this.states.size < MAX_STATES) from.next[code] = to;
    return to;
  }

  private stateOf(starts: readonly Node[]): State {
    const reached = new Set(starts);
    for (const { takes, next } of reached) if (!takes) for (const node of next) reached.add(node);
    const nodes = [...reached];
    const key = nodes.map((node) => (node.id ??= this.nodeCount++)).join();
    const state = this.states.get(key) ?? { nodes, isMatch: reached.has(this.end), next: [] };
    if (this.states.size < MAX_STATES) this.states.set(key, state);
    return state;
  }
}
