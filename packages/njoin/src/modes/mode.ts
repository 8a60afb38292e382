import { checkTextName, hasTableName } from '@npaths/content';
import { pathOf, type Located } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import { InputReader, type JoinContext } from '../read/input-reader.js';
import type { Mode } from '../settings.js';
import type { Merge } from '../write/writer.js';
import { prepareBytes } from './bytes.js';
import { areSavedApart, checkPieces } from './formats.js';

/** Checks what can be checked before anything is written, and returns the rest of the work. */
export async function prepareMerge(inputs: readonly Input[], context: JoinContext, target?: Located): Promise<Merge> {
  const mode = context.settings.mode === 'auto' ? await chooseMode(inputs, context) : context.settings.mode;
  if (mode === 'bytes') return prepareBytes(inputs, context, target);
  if (target) checkTextName(pathOf(target));
  const reader = new InputReader(context);
  if (mode === 'on')
    return (await import('../relational/relational.js')).prepareJoin(inputs, reader, context.options.on!);
  if (mode === 'csv') return (await import('./csv.js')).prepareCsv(inputs, reader);
  if (mode === 'header') return (await import('./lines.js')).prepareHeaded(inputs, reader);
  if (mode === 'lines') return (await import('./lines.js')).prepareLines(inputs, reader);
  return { writeTo: async (sink) => (await import('./paste.js')).paste(inputs, reader, sink) };
}

async function chooseMode(inputs: readonly Input[], context: JoinContext): Promise<Mode> {
  const { unique, encoding, grep } = context.options;
  checkPieces(inputs);
  const areNamedTables = inputs.every(({ path }) => hasTableName(path));
  if (unique) return areNamedTables ? 'csv' : 'lines';
  const mayBeTables = areNamedTables && inputs.length > 1;
  const mode = mayBeTables ? await (await import('./named-tables.js')).modeForTables(inputs, context) : 'bytes';
  if (mode !== 'bytes') return mode;
  const isText = encoding !== undefined && grep === undefined;
  return isText || (await areSavedApart(inputs, context.files.sources.fileSystem)) ? 'lines' : 'bytes';
}
