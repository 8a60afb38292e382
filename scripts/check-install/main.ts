// Installs every package in each way that the docs name, outside the checkout, and runs what was installed.
// It uses the npm on PATH. An argument keeps only the checks that have it in their name.
import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { examplesIn } from '../examples.js';
import { COMMANDS, readManifest, ROOT } from '../workspaces.js';
import { emptyFolder, shell } from './shell.js';

const SHIPPED = /^package\/(package\.json|README\.md|CHANGELOG\.md|LICENSE|bin\/.*|dist\/.*)$/;

const checks: (readonly [name: string, check: () => string | void])[] = [
  ...COMMANDS.map((command) => [`${command}, from its tarball`, () => checkCommand(command)] as const),
  ['@npaths/core, from its tarball', checkLibrary],
  ['all commands, from the git URL', checkGitUrl],
  ['changeset version', checkVersioning],
];
const chosen = checks.filter(([name]) => name.includes(process.argv[2] ?? ''));
assert.notDeepEqual(chosen, []);
console.log(`npm ${shell('npm --version')}`);
for (const [name, check] of chosen) console.log(`ok  ${name}${check() ?? ''}`);

function checkCommand(command: string): string {
  const variables = { TARBALL: pack(command), PREFIX: emptyFolder() };
  shell('npm install --global --prefix "$PREFIX" --ignore-scripts "$TARBALL"', variables);
  const installed = sizeOf(variables.PREFIX);
  runJob(command, `"$PREFIX/bin/${command}"`, variables);
  runJob(command, `npx --yes --ignore-scripts --package "$TARBALL" -- ${command}`, variables);
  return describeSizes(variables.TARBALL, installed);
}

/** The README's example must compile against the types, and run. Every entry point must load. */
function checkLibrary(): string {
  const readme = readFileSync(join(ROOT, 'packages/core/README.md'), 'utf8');
  const [, example = '', output = ''] = /```js\n(.*?)```.*?```text\n(.*?)\n```/s.exec(readme)!;
  const variables = { TARBALL: pack('core'), PROJECT: emptyFolder(), EXAMPLE: example };
  const inProject = (script: string): string => shell(`cd "$PROJECT"; ${script}`, variables);
  inProject(`echo '{}' > package.json; npm install --ignore-scripts "$TARBALL"`);
  const installed = sizeOf(variables.PROJECT);
  for (const entry of Object.keys(readManifest(join(ROOT, 'packages/core')).exports!))
    inProject(`node --input-type=module -e 'import "@npaths/core${entry.slice(1)}"'`);
  const printed = inProject(
    `npm install --ignore-scripts @types/node@20 >&2
    printf %s "$EXAMPLE" | tee example.mts > example.mjs
    "$ROOT/node_modules/.bin/tsc" --strict --noEmit --module nodenext --types node example.mts >&2
    node example.mjs`,
  );
  assert.equal(printed, output);
  return describeSizes(variables.TARBALL, installed);
}

/** Runs the docs' own lines on what is committed. The clone is new, as npx would reuse what it built for a URL. */
function checkGitUrl(): void {
  const clone = emptyFolder();
  const variables = { CLONE: clone, URL: `git+file://${clone}`, PROJECT: emptyFolder(), PREFIX: emptyFolder() };
  const lineOf = (page: string, start: string): string => {
    const lines = readFileSync(join(ROOT, page), 'utf8').split('\n');
    return lines.find((line) => line.startsWith(start)) ?? assert.fail(`${page} has no line with ${start}`);
  };
  shell(
    `git clone --quiet "$ROOT" "$CLONE"; cd "$CLONE"
    npm_config_prefix=$PREFIX ${lineOf('README.md', 'npm install --global')}
    cd "$PROJECT"; echo '{}' > package.json
    ${lineOf('docs/install.md', 'npm install --allow-git')}`,
    variables,
  );
  for (const command of COMMANDS) {
    runJob(command, `"$PROJECT/node_modules/.bin/${command}"`, variables);
    runJob(command, `"$PREFIX/bin/${command}"`, variables);
  }
  assert.match(shell(lineOf('docs/install.md', 'npx '), variables), /Examples:/);
}

/** One changeset for one package must move them all to one new version. */
function checkVersioning(): void {
  const versions = shell(
    `git clone --quiet "$ROOT" .; ln -s "$ROOT/node_modules" .
    printf -- '---\\n"@npaths/core": patch\\n---\\n\\nA trial.\\n' > .changeset/trial.md
    grep -h '"version"' packages/core/package.json
    node_modules/.bin/changeset version >&2
    grep -h '"version"' packages/*/package.json | uniq`,
  ).split('\n');
  assert.equal(versions.length, 2);
  assert.notEqual(versions[0], versions[1]);
}

/**
 * Runs the examples in the command's test/installed.md, as an install can exit 0 and leave nothing that runs.
 * `start` is the shell code that starts the installed command.
 */
function runJob(command: string, start: string, variables: Record<string, string>): void {
  const run = (code: string): string => shell(`${command}() { ${start} "$@"; }\n${code}`, variables);
  const examples = examplesIn(`packages/${command}/test/installed.md`);
  assert.notDeepEqual(examples, []);
  for (const { steps, output } of examples) assert.equal(`${run(steps.join('\n'))}\n`, output);
  assert.match(run(`${command} --help; ${command} --dryrun 2>&1 || true`), /Examples:.*did you mean --dry-run/s);
}

function pack(name: string): string {
  const variables = { PACKAGE: join(ROOT, 'packages', name) };
  const tarball = shell('npm pack --silent "$PACKAGE" >&2; echo "$PWD"/*.tgz', variables);
  shell('"$ROOT/node_modules/.bin/publint" run --strict "$TARBALL"', { TARBALL: tarball });
  const files = shell('tar -tzf "$TARBALL"', { TARBALL: tarball }).split('\n');
  assert.deepEqual(
    files.filter((file) => !SHIPPED.test(file)),
    [],
  );
  assert.ok(files.includes('package/README.md') && files.includes('package/LICENSE'));
  return tarball;
}

/** In bytes, as `du` counts them. */
function sizeOf(folder: string): number {
  return Number.parseInt(shell('du -sk "$FOLDER"', { FOLDER: folder })) * 1024;
}

function describeSizes(tarball: string, installed: number): string {
  return `: ${Math.round(statSync(tarball).size / 1000)} kB packed, ${(installed / 1e6).toFixed(1)} MB installed`;
}
