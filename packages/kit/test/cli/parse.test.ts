import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { count, flag, list, parseArguments, restOfLine, text } from '@npaths/kit/cli';

const options = {
  null: flag('', '0'),
  quiet: flag('', 'q'),
  'dry-run': flag('', 'n'),
  header: flag(''),
  'no-header': flag(''),
  to: text('TEXT', ''),
  'line-bytes': text('TEXT', '', 'C'),
  expression: list('RULE', '', 'e'),
  exec: restOfLine(''),
};
const command = { name: 'x', summary: '', usage: [], examples: [], options: { All: options } };

/** The reading of Node's own parser, which is that of getopt and of every release. Gives nothing for a refusal. */
function expectedReading(args) {
  const declared = Object.entries(options).map(([name, { kind, short }]) => [
    name,
    { type: kind === 'flag' || kind === 'rest' ? 'boolean' : 'string', ...(short && { short }) },
  ]);
  const { tokens } = parseArgs({ args, options: Object.fromEntries(declared), strict: false, tokens: true });
  const reading = { options: {}, operands: [] };
  for (const { kind, name, value, index } of tokens) {
    if (kind === 'positional') reading.operands.push(value);
    if (kind !== 'option') continue;
    const option = Object.hasOwn(options, name) ? options[name] : undefined;
    if (option === undefined) return undefined;
    const earlier = reading.options[name];
    if (option.kind === 'rest') {
      reading.options[name] = [value ?? [], args.slice(index + 1)].flat();
      return reading.options[name][0] ? reading : undefined;
    }
    if ((option.kind === 'flag') !== (value === undefined)) return undefined;
    if (option.kind === 'value' && earlier !== undefined && earlier !== value) return undefined;
    reading.options[name] = option.kind === 'list' ? [...(earlier ?? []), value] : (value ?? true);
  }
  return reading;
}

function actualReading(args) {
  try {
    const { options, operands } = parseArguments(command, args);
    return { options, operands };
  } catch (error) {
    if (error.name !== 'NpathsError') throw error;
    return undefined;
  }
}

const value = fc.constantFrom(
  ...['', ' ', 'true', 'false', '007', '0x10', '1e3', '1', '-1', '-1h', '-0', '10K', 'a=b', '=', 'a.b', 'a b', 'a\nb'],
  ...['"a"', "'a'", '-', '--', '---', '-x', '--to', '__proto__', '$0', '_', 'caf\udce9', '😀', 's/a/b/'],
);
const long = fc.constantFrom(...Object.keys(options).map((name) => `--${name}`));
const flags = fc.constantFrom('-', '-q', '-0', '-qn', '-0q', '-n0');
const short = fc.tuple(flags, fc.constantFrom('C', 'e')).map((parts) => parts.join(''));
const words = fc.oneof(
  value.map((word) => [word]),
  fc.oneof(long, flags).map((word) => [word]),
  fc.tuple(fc.oneof(fc.constantFrom('--to', '--expression'), short), value),
  fc.tuple(long, value).map((parts) => [parts.join('=')]),
  fc.tuple(short, value).map((parts) => [parts.join('')]),
);

test("every command line is read as Node's parseArgs reads it", () => {
  let accepted = 0;
  const property = fc.property(fc.array(words, { maxLength: 5 }), (groups) => {
    const expected = expectedReading(groups.flat());
    if (expected) accepted++;
    expect(actualReading(groups.flat())).toEqual(expected);
  });
  fc.assert(property, { seed: 12, numRuns: 2000 });
  expect(accepted).toBeGreaterThan(1000);
});

test.for([
  '--no-quiet',
  '--dryRun',
  '--to.x=1',
  '--constructor',
  '--=1',
  '-q=1',
  '-q1',
  '-q-',
  '-quiet',
  '--_',
  '-5',
  '--quiet=true',
])('%s is refused', (word) =>
  expect(() => parseArguments(command, [word, 'a'])).toThrow(/unknown option|takes no value/),
);

test('a value may be repeated if it means the same', () => {
  const counting = { ...command, options: { All: { lines: count(1, '', 'l') } } };
  expect(parseArguments(counting, ['-l05', '--lines=5']).options).toEqual({ lines: 5 });
  expect(() => parseArguments(counting, ['-l5', '-l6'])).toThrow(/given twice/);
});
