// Installs every package in each way that the docs name, outside the checkout, and runs what was installed.
import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { COMMANDS, runJob } from './jobs.js';
import { emptyFolder, ROOT, shell } from './shell.js';

const SHIPPED = /^package\/(package\.json|README\.md|CHANGELOG\.md|LICENSE|bin\/.*|dist\/.*)$/;

const checks: (readonly [name: string, check: () => string | void])[] = [
  ...COMMANDS.map((command) => [`${command}, from its tarball`, () => checkCommand(command)] as const),
  ['@npaths/core, from its tarball', checkLibrary],
  ['all six, from the git URL', checkGitUrl],
  ['changeset version', checkVersioning],
];
for (const [name, check] of checks) console.log(`ok  ${name}${check() ?? ''}`);

function checkCommand(command: string): string {
  const variables = { TARBALL: pack(command), PREFIX: emptyFolder() };
  shell('npm install --global --prefix "$PREFIX" --ignore-scripts "$TARBALL"', variables);
  const installed = Number.parseInt(shell('du -sk "$PREFIX"', variables));
  runJob(command, `"$PREFIX/bin/${command}"`, variables);
  runJob(command, `npx --yes --ignore-scripts --package "$TARBALL" -- ${command}`, variables);
  const packed = statSync(variables.TARBALL).size;
  return `: ${Math.round(packed / 1000)} kB packed, ${((installed * 1024) / 1e6).toFixed(1)} MB installed`;
}

/** The README's example must compile against the types, and run. */
function checkLibrary(): void {
  const readme = readFileSync(join(ROOT, 'packages/core/README.md'), 'utf8');
  const [, example = '', output = ''] = /```js\n(.*?)```.*?```text\n(.*?)\n```/s.exec(readme)!;
  const printed = shell(
    `echo '{}' > package.json
    npm install --ignore-scripts "$TARBALL" @types/node@20 >&2
    printf %s "$EXAMPLE" | tee example.mts > example.mjs
    "$ROOT/node_modules/.bin/tsc" --strict --noEmit --module nodenext --types node example.mts >&2
    node example.mjs`,
    { TARBALL: pack('core'), EXAMPLE: example },
  );
  assert.equal(printed, output);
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
  // npx fetches and builds again on every call, so one call stands in for all six.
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
    printf -- '---\\nnsplit: patch\\n---\\n\\nA trial.\\n' > .changeset/trial.md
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
