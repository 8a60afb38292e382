// Installs every package in each way that the docs name, outside the checkout, and runs what was installed.
import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { COMMANDS, readManifest, ROOT } from '../workspaces.js';
import { runJob } from './jobs.js';
import { emptyFolder, shell } from './shell.js';

const SHIPPED = /^package\/(package\.json|README\.md|CHANGELOG\.md|LICENSE|bin\/.*|dist\/.*)$/;

const checks: (readonly [name: string, check: () => string | void])[] = [
  ...COMMANDS.map((command) => [`${command}, from its tarball`, () => checkCommand(command)] as const),
  ['@npaths/core, from its tarball', checkLibrary],
  ['all commands, from the git URL', checkGitUrl],
  ['changeset version', checkVersioning],
];
for (const [name, check] of checks) console.log(`ok  ${name}${check() ?? ''}`);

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

/** This installs what is committed, not the working tree. */
function checkGitUrl(): void {
  const variables = { URL: `git+${pathToFileURL(ROOT).href}`, PROJECT: emptyFolder(), PREFIX: emptyFolder() };
  shell(`cd "$PROJECT"; echo '{}' > package.json; npm install "$URL"`, variables);
  shell('npm install --global --prefix "$PREFIX" --install-links "$URL"', variables);
  for (const command of COMMANDS) {
    runJob(command, `"$PROJECT/node_modules/.bin/${command}"`, variables);
    runJob(command, `"$PREFIX/bin/${command}"`, variables);
  }
  // npx fetches and builds again on every call, so one call stands in for all commands.
  const versions = shell(
    `npx --yes --package "$URL" -c '${COMMANDS.map((name) => `${name} --version`).join(' && ')}'`,
    variables,
  );
  assert.equal(versions.match(/^\d+\.\d+\.\d+/gm)?.length, COMMANDS.length);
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
