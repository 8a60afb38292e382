import fc from 'fast-check';
import { expect, test } from 'vitest';
import { utf16be } from '#support/encodings';
import { Sandbox } from '#support/sandbox';
import { named, njoin } from './in-process';

const word = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 3 }).map((parts) => parts.join(''));
const anyText = word('a', 'é', '"', ',', ';', '\t', '\n', 'Ċ', ' ');
const quoteFor = (special: RegExp) => (cell: string) => (special.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const commas = { cell: anyText, delimiter: ',', write: quoteFor(/[",\n]/), end: '\n' };

/** Each is a way of writing a table, with the cells that it can hold. */
const DIALECTS = {
  'CR line ends': { ...commas, end: '\r' },
  'semicolons and CRLF': { ...commas, delimiter: ';', write: quoteFor(/[";\n]/), end: '\r\n' },
  "Excel's TSV": { ...commas, cell: word('a', '"', ',', '\n'), delimiter: '\t', write: quoteFor(/[",\n]/) },
  'unquoted TSV': { ...commas, cell: word('a', '"', ',', ' '), delimiter: '\t', write: String },
  'a space before each quote': { ...commas, write: (cell: string) => ` ${quoteFor(/^/)(cell)}` },
};
type Dialect = typeof commas;

const save = (rows: string[][], { delimiter, write, end }: Dialect) =>
  rows.map((row) => row.map((cell) => write(cell)).join(delimiter) + end).join('');

/** The first row is one that shows whether quotes are quoted. */
const tables = ({ cell }: Dialect, seed: number, numRuns: number) =>
  fc
    .sample(fc.array(fc.tuple(fc.constantFrom('1', '2', '3'), cell, cell), { maxLength: 8 }), { seed, numRuns })
    .map((rows) => [['k', 'v', 'w'], ['0', '"Best" of', 'x'], ...rows]);

test.for(Object.entries(DIALECTS))('nsplit, then njoin, gives the same bytes with %s', async ([, dialect]) => {
  const sources = Object.fromEntries(
    tables(dialect, 1, 30).map((rows, index) => {
      // Each part must show its own quoting, as it is read on its own.
      const text = save(
        rows.map((row, at) => (at === 0 ? row : [...row.slice(0, 2), `${row[2]}x"`])),
        dialect,
      );
      return [`s${index}`, index % 3 ? Buffer.from(text) : utf16be(text)];
    }),
  );
  const box = new Sandbox(sources);
  const script = `nsplit --csv -l 2 --into parts s* | njoin --csv --by '{f1}' --to '{key}' --into whole`;
  await box.ok(script, { env: { NPATHS_BLOCK_BYTES: '3' } });
  expect(Object.fromEntries(Object.keys(sources).map((name) => [name, box.bytes(`whole/${name}`)]))).toEqual(sources);
});

// The first file has tabs or commas, whichever the dialect does not, so that every value is read and written anew.
const otherThan = ({ delimiter }: Dialect) =>
  delimiter === ',' ? { ...commas, delimiter: ';', write: quoteFor(/[";\n]/) } : commas;

test.for(Object.entries(DIALECTS))('every value survives a merge from %s', async ([, dialect]) => {
  const output = otherThan(dialect);
  for (const rows of tables(dialect, 2, 15)) {
    const expected = save(
      rows.map(([k, v, w], index) => [index === 0 ? 'from' : 'b', w, k, v]),
      output,
    );
    const tree = named([save([['w', 'k', 'v']], output), save(rows, dialect)]);
    for (const { stdout } of await njoin('--csv --source-column from', tree)) expect(stdout).toBe(expected);
  }
});

test.for(['inner', 'left', 'outer', 'anti'])(
  'a join of the kind %s on two columns agrees with a model',
  async (kind) => {
    const key = fc.tuple(fc.constantFrom('1', '11', 'a,"'), fc.constantFrom('1', '', 'é'));
    const table = fc.array(fc.tuple(key, anyText), { maxLength: 7 });
    for (const all of fc.sample(fc.tuple(table, table, table), { seed: 3, numRuns: 25 })) {
      const [left, ...rights] = all;
      const matches = (wanted: string[]) =>
        rights.map((rows) => rows.filter(([one]) => `${one}` === `${wanted}`).map(([, value]) => value));
      const combine = (one: string[], value: string) => {
        const [second, third] = matches(one).map((values) => (values.length > 0 || kind === 'inner' ? values : ['']));
        return second.flatMap((b) => third.map((c) => [...one, value, b, c]));
      };
      const rightKeys = new Map(rights.flat().map(([one]) => [`${one}`, one]));
      for (const [one] of left) rightKeys.delete(`${one}`);
      const unpaired = left.filter(([one]) => matches(one).flat().length === 0).map(([one, value]) => [...one, value]);
      const joined = [
        ...left.flatMap(([one, value]) => combine(one, value)),
        ...(kind === 'outer' ? [...rightKeys.values()].flatMap((one) => combine(one, '')) : []),
      ];
      const expected = kind === 'anti' ? [['x', 'y', 'a'], ...unpaired] : [['x', 'y', 'a', 'b', 'c'], ...joined];
      const dialects = [commas, DIALECTS['semicolons and CRLF'], DIALECTS['CR line ends']];
      const contents = all.map((rows, file) =>
        save([['x', 'y', 'abc'[file]], ...rows.map(([one, value]) => [...one, value])], dialects[file]),
      );
      for (const { stdout } of await njoin(`--csv --header-lines 1 --on x,y --join ${kind}`, named(contents)))
        expect(stdout).toBe(save(expected, commas));
    }
  },
);
