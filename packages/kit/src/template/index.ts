// Templates, with their variables and filters.
export { firstWithValue, UnreadableValueError } from './alternatives.js';
export { ComposingRegExp } from './composing-regex.js';
export {
  contextOf,
  type Captures,
  type Context,
  type Definition,
  type Entry,
  type Note,
  type Scope,
  type VariableHelp,
  type VariableRow,
} from './context.js';
export { counterAt, createCounter, type Count } from './counter.js';
export { fileDateVariable, nameDateOf, type Moment, type ReadMoment } from './dates.js';
export { Destination, refuseHidden } from './destination.js';
export { factsOf, statsOf, stemLength } from './facts.js';
export { isVariable } from './find-variable.js';
export { templateHelp, type HelpRow } from './help.js';
export { textVariable } from './padding.js';
export { parseTemplate, type Placeholder } from './parse.js';
export { fileSystemOfEntries, prefetchStats } from './prefetch.js';
export { compileRegex, groupsOf, numberRegex, type GroupNames } from './regex.js';
export { compileDateFormat } from './strftime.js';
export { leadsFurther, Template } from './template.js';
