// Loaded into a built command, this numbers every operation that changes the disk, and sabotages one.
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const Module = require('node:module');
const { errno } = require('node:os').constants;

const fault = JSON.parse(process.env.FAULT);
// Programs that the command starts are left alone.
delete process.env.NODE_OPTIONS;

const CHANGES = [
  'open',
  'write',
  'fsync',
  'ftruncate',
  'rename',
  'link',
  'symlink',
  'unlink',
  'mkdir',
  'rmdir',
  'chmod',
  'utimes',
];
const { writeFileSync } = fs;
const operations = [];
let hasActed = false;
let isBusy = false;

/** Returns the error code with which the operation must fail, if any. */
function intercept(name, args) {
  if (isBusy) return undefined;
  const operation = [name, ...args.filter((arg) => typeof arg === 'string')].join(' ');
  const isDue = operations.push(operation) === fault.at || (fault.before && new RegExp(fault.before).test(operation));
  if (hasActed ? !fault.persists : !isDue) return undefined;
  hasActed = true;
  if (fault.action.startsWith('SIG')) process.kill(process.pid, fault.action);
  else if (fault.action.startsWith('sh:')) execSync(fault.action.slice(3));
  else return fault.action;
  return undefined;
}

const systemError = (code, syscall) => Object.assign(new Error(code), { code, errno: -errno[code], syscall });

for (const name of fault.reads ? [...CHANGES, 'read'] : CHANGES) {
  const original = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...args) => {
    const isReading = name === 'open' && !fault.reads && (typeof args[1] !== 'string' || args[1] === 'r');
    if (isReading || (name === 'write' && args[0] <= 2)) return original(...args);
    const code = intercept(name, args) ?? (name === 'link' && fault.way === 'check' ? 'EPERM' : undefined);
    if (code) throw systemError(code, name);
    return original(...args);
  };
}

const load = Module._load;
Module._load = (request, ...rest) => {
  if (request !== 'koffi') return load(request, ...rest);
  if (fault.way === 'link') throw Object.assign(new Error('no koffi'), { code: 'MODULE_NOT_FOUND' });
  const koffi = load(request, ...rest);
  let injected;
  const wrap =
    (declaration, call) =>
    (...args) => {
      if (!declaration.includes('rename')) return call(...args);
      injected = fault.way === 'check' ? 'EINVAL' : intercept('exclusive-rename', args);
      return injected ? -1 : call(...args);
    };
  return {
    errno: () => (injected ? errno[injected] : koffi.errno()),
    load: (name) => ({ func: (declaration) => wrap(declaration, koffi.load(name).func(declaration)) }),
  };
};

process.on('exit', () => {
  isBusy = true;
  if (fault.log) writeFileSync(fault.log, JSON.stringify(operations));
});
