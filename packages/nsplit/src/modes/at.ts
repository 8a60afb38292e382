import type { Invocation } from '@npaths/kit/cli';
import { groupsOf } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { leadingLiteral } from '../records/literal.js';
import { MarkerReader } from '../records/markers.js';
import { Matcher } from '../records/matcher.js';
import { Sections } from '../records/sections.js';
import { splitByAmount } from './amount.js';
import type { SplitBody } from './body.js';
import { splitAtMarkers } from './marker.js';

/** `--at`. With `hasAmount`, a section is a record, and otherwise a part. */
export function splitterAt(regex: RegExp, hasAmount: boolean, { options, watcher }: Invocation<Options>): SplitBody {
  const { 'drop-match': dropsMatch = false } = options;
  const matcher = new Matcher(regex, watcher);
  const literal = leadingLiteral(regex);
  const groups = groupsOf(regex);
  return async (body, { repeatsNames }) => {
    const reader = new MarkerReader(
      body.records,
      matcher,
      body.records.text.encoding === 'bytes' ? literal : undefined,
    );
    if (hasAmount) await splitByAmount(body, new Sections(reader, dropsMatch), options);
    else await splitAtMarkers(body, reader, { groups, dropsMatch, sharesParts: repeatsNames });
    if (!reader.hasMatched && body.parts.list.length > 0) body.warn('no line matches --at, so it is all one part');
  };
}
