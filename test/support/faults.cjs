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
  'fchmod',
  'futimes',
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
  if (fault.fired) quietly(() => writeFileSync(fault.fired, operation));
  if (fault.action.startsWith('SIG')) process.kill(process.pid, fault.action);
  else if (fault.action.startsWith('sh:')) execSync(fault.action.slice(3));
  else return fault.action;
  return undefined;
}

function quietly(action) {
  isBusy = true;
  action();
  isBusy = false;
}

const systemError = (code, syscall) => Object.assign(new Error(code), { code, errno: -errno[code], syscall });

for (const name of fault.reads ? [...CHANGES, 'read'] : CHANGES) {
  const original = fs[`${name}Sync`];
  const originalInPool = fs[name];
  const codeFor = (args) => {
    const isReading = name === 'open' && !fault.reads && (typeof args[1] !== 'string' || args[1] === 'r');
    if (isReading || (name === 'write' && args[0] <= 2)) return undefined;
    return intercept(name, args) ?? (name === 'link' && fault.way === 'check' ? 'EPERM' : undefined);
  };
  fs[`${name}Sync`] = (...args) => {
    const code = codeFor(args);
    if (code && fault.happens && hasActed) original(...args);
    if (code) throw systemError(code, name);
    return original(...args);
  };
  fs[name] = (...args) => {
    const code = codeFor(args);
    return code ? process.nextTick(args.at(-1), systemError(code, name)) : originalInPool(...args);
  };
}

const load = Module._load;
Module._load = (request, ...rest) => {
  if (request !== 'koffi') return load(request, ...rest);
  if (fault.way === 'link') throw Object.assign(new Error('no koffi'), { code: 'MODULE_NOT_FOUND' });
  const koffi = load(request, ...rest);
  let injected;
  const wrap = (declaration, call) => {
    const codeFor = (args) => {
      if (declaration.includes('copy_file_range')) return intercept('copy-range', args);
      if (declaration.includes('futimens')) return intercept('futimes', []);
      if (!/rename|syscall|MoveFile/.test(declaration)) return undefined;
      return fault.way === 'check' ? 'EINVAL' : intercept('exclusive-rename', args);
    };
    const inPool = (...args) => {
      const code = codeFor(args);
      const callback = args.pop();
      const answer = (error, result) => {
        injected = code;
        callback(error, result);
      };
      return code ? process.nextTick(answer, null, -1) : call.async(...args, answer);
    };
    const blocking = (...args) => {
      injected = codeFor(args);
      if (injected && fault.happens && hasActed) call(...args);
      return injected ? -1 : call(...args);
    };
    if (fault.way === 'number' && declaration.includes('renameat2')) throw new Error('no such function');
    return Object.assign(blocking, { async: inPool });
  };
  return {
    errno: () => (injected ? errno[injected] : koffi.errno()),
    load: (name) => ({ func: (declaration) => wrap(declaration, koffi.load(name).func(declaration)) }),
  };
};

process.on('exit', () => {
  if (fault.log) quietly(() => writeFileSync(fault.log, JSON.stringify(operations)));
});
