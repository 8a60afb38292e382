// A stand-in for macOS on Linux, loaded into a built command. It has no /proc, and offers only those functions of
// Apple's C library that npaths uses, by Apple's declarations. MACOS_LOG names a file to list the calls in.
// In the folder MACOS_EXFAT, the volume says that it is exFAT. As in xnu, `._name` is then renamed and removed with
// `name`, and an extended attribute is written to it.
const fs = require('node:fs');
const Module = require('node:module');
const { errno } = require('node:os').constants;
const path = require('node:path');

const { MACOS_LOG, MACOS_EXFAT } = process.env;
const { appendFileSync, fsync, fsyncSync, renameSync, rmdirSync, unlinkSync } = fs;
const setPlatform = (value) => Object.defineProperty(process, 'platform', { value, configurable: true });
const log = (...words) => MACOS_LOG && appendFileSync(MACOS_LOG, `${words.join(' ')}\n`);
const isOnExfat = (file) => MACOS_EXFAT && `${path.resolve(String(file))}/`.startsWith(`${MACOS_EXFAT}/`);

const twinOf = (file) => path.join(path.dirname(String(file)), `._${path.basename(String(file))}`);

function follow(call, ...files) {
  if (isOnExfat(files[0]) && fs.existsSync(twinOf(files[0]))) call(...files.map(twinOf));
}

setPlatform('darwin');
for (const name of ['readFileSync', 'readlinkSync']) {
  const original = fs[name];
  fs[name] = (file, ...rest) => original(String(file).startsWith('/proc/') ? '/no-proc' : file, ...rest);
}
fs.fsyncSync = (fd) => (log('F_FULLFSYNC'), fsyncSync(fd));
fs.fsync = (fd, done) => (log('F_FULLFSYNC'), fsync(fd, done));
fs.renameSync = (from, to) => (renameSync(from, to), follow(renameSync, from, to));
fs.unlinkSync = (file) => (unlinkSync(file), follow(unlinkSync, file));
fs.rmdirSync = (file) => (rmdirSync(file), follow(unlinkSync, file));

/** Each function, with as many parameters as Apple gives it. */
function appleFunctions(koffi) {
  const libc = koffi.load(null);
  const linux = (declaration, ...args) => libc.func(declaration)(...args);
  const fail = (code) => (koffi.errno(errno[code]), -1);
  const statfs = (file, record) => {
    if (!fs.existsSync(file)) return fail('ENOENT');
    record.fill(0, 0, 2168).write(isOnExfat(file) ? 'exfat' : 'apfs', 72);
    return 0;
  };
  return {
    [process.arch === 'x64' ? 'statfs64' : 'statfs']: statfs,
    _exit: (status) => linux('int _exit(int)', status),
    dup2: (from, to) => linux('int dup2(int, int)', from, to),
    flock: (fd, operation) => linux('int flock(int, int)', fd, operation),
    fsync: (fd) => (log('fsync'), linux('int fsync(int)', fd)),
    futimens: (fd, times) => linux('int futimens(int, void *)', fd, times),
    flistxattr: (fd, names, size, options) =>
      options === 0 ? linux('long flistxattr(int, void *, size_t)', fd, names, size) : fail('EINVAL'),
    fgetxattr: (fd, name, value, size, position, options) =>
      position === 0 && options === 0
        ? linux('long fgetxattr(int, void *, void *, size_t)', fd, name, value, size)
        : fail('EINVAL'),
    fsetxattr(fd, name, value, size, position, options) {
      if (position !== 0 || options !== 0) return fail('EINVAL');
      const file = fs.readlinkSync(`/dev/fd/${fd}`);
      if (isOnExfat(file)) return (appendFileSync(twinOf(file), value), 0);
      return linux('int fsetxattr(int, void *, void *, size_t, int)', fd, name, value, size, 0);
    },
    renamex_np(from, to, flags) {
      if (flags !== 4) return fail('EINVAL');
      const result = linux('int renameat2(int, const char *, int, const char *, int)', -100, from, -100, to, 1);
      if (result === 0) follow(renameSync, from, to);
      return result;
    },
    fclonefileat(fd, folder, to, flags) {
      if (folder !== -2 || flags !== 0) return fail('EINVAL');
      if (isOnExfat(to)) return fail('ENOTSUP');
      if (fs.fstatSync(fd).dev !== fs.statSync(path.dirname(to)).dev) return fail('EXDEV');
      fs.copyFileSync(`/dev/fd/${fd}`, to, fs.constants.COPYFILE_EXCL);
      log('clone');
      return 0;
    },
    fsetattrlist(fd, list, value, size, options) {
      // Five bitmaps, of which the first has ATTR_CMN_CRTIME.
      if (list.toString('hex') !== '0500000000020000'.padEnd(48, '0') || size !== 16 || options) return fail('EINVAL');
      log('created', value.readBigInt64LE(0) * 10n ** 9n + value.readBigInt64LE(8));
      return 0;
    },
  };
}

const load = Module._load;
Module._load = (request, ...rest) => {
  if (request !== 'koffi') return load(request, ...rest);
  setPlatform('linux');
  const koffi = load(request, ...rest);
  setPlatform('darwin');
  const functions = appleFunctions(koffi);
  const func = (declaration) => {
    const call = functions[/(\w+)\(/.exec(declaration)[1]];
    if (call?.length !== declaration.split(',').length) throw new Error(`macOS has no ${declaration}`);
    const inPool = (...args) => process.nextTick(() => args.at(-1)(null, call(...args.slice(0, -1))));
    return Object.assign((...args) => call(...args), { async: inPool });
  };
  return { errno: koffi.errno, load: () => ({ func }) };
};
