import { constants } from 'node:fs';
import { asLatin1, fromBytes, type Path } from '../../paths/bytes.js';
import type { Typed } from '../../paths/filter.js';
import { HashIndex, hashText, hashToNul } from '../../paths/hash-index.js';
import { kindOfType, type ExactListing, type FastLister, type Kind } from '../../paths/listing.js';
import { withFile } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction, type LibcFunction } from '../../system/libc.js';

// The layout of Linux's struct linux_dirent64.
const INODE_HIGH_OFFSET = 4;
const LENGTH_OFFSET = 16;
const TYPE_OFFSET = 18;
const NAME_OFFSET = 19;
const DT_UNKNOWN = 0;
const DT_DIR = 4;
const DT_REG = 8;
const DT_LNK = 10;
const DOT = 0x2e;

const OPEN_FLAGS = constants.O_RDONLY | constants.O_DIRECTORY;
const MIN_ROOM = 32 * 1024;
const SHARED_BYTES = 2 ** 20;
const MAX_BYTES = 2 ** 30;

const TYPES = Array.from({ length: 16 }, (_, type): Typed => ({
  isFile: () => type === DT_REG,
  isDirectory: () => type === DT_DIR,
  isSymbolicLink: () => type === DT_LNK,
}));
const KINDS = TYPES.map(kindOfType);

/** What earlier folders have left of their buffer. Many small folders share one. */
let room: Buffer | undefined;

const folderRecordReader = once(() =>
  process.platform === 'linux' ? libcFunction('long getdents64(int, void *, size_t)') : undefined,
);

/** Looks names up in the kernel's own records. Node's `readdir` takes four times as long, to sort them and make strings. */
export const listPacked: FastLister = (folder, sizeInBytes) => {
  const reader = folderRecordReader();
  return reader && withFile(folder, OPEN_FLAGS, (fd) => readRecords(reader, fd, roomFor(sizeInBytes)));
};

function roomFor(folderBytes: number): Buffer {
  const wanted = 2 * MIN_ROOM + 3 * folderBytes;
  if (room !== undefined && room.length >= wanted) return room;
  return Buffer.allocUnsafeSlow(Math.min(MAX_BYTES, Math.max(SHARED_BYTES, wanted)));
}

function readRecords(reader: LibcFunction, fd: number, bytes: Buffer): ExactListing | undefined {
  let length = 0;
  for (;;) {
    if (bytes.length - length < MIN_ROOM) {
      if (bytes.length >= MAX_BYTES) return undefined;
      bytes = Buffer.concat([bytes.subarray(0, length)], 2 * bytes.length);
    }
    const count = reader(fd, length === 0 ? bytes : bytes.subarray(length), bytes.length - length);
    if (count === 0) break;
    length += count;
  }
  room = bytes.length > SHARED_BYTES ? undefined : bytes.subarray(length);
  const listing = new PackedListing(bytes.subarray(0, length));
  return listing.index() ? listing : undefined;
}

class PackedListing extends HashIndex implements ExactListing {
  constructor(private readonly records: Buffer) {
    super(records.length / 40);
  }

  /** Returns false on a filesystem that does not tell the types. */
  index(): boolean {
    const { records } = this;
    for (let at = 0; at < records.length; at = this.recordAfter(at)) {
      if (records[at + TYPE_OFFSET] === DT_UNKNOWN) return false;
      this.insert(hashToNul(records, at + NAME_OFFSET), at);
    }
    return true;
  }

  forEachChild(visit: (name: Path, child: Typed) => void): void {
    const { records } = this;
    const offsets: number[] = [];
    for (let at = 0; at < records.length; at = this.recordAfter(at)) if (!this.isDots(at)) offsets.push(at);
    for (const at of offsets.sort((one, other) => compareNames(records, one, other)))
      visit(this.nameAt(at), TYPES[records[at + TYPE_OFFSET]! & 15]!);
  }

  inodeOf(name: Path): number | string | undefined {
    const at = this.recordOf(name);
    if (at === -1) return undefined;
    const inode = this.records.readUInt32LE(at + INODE_HIGH_OFFSET) * 2 ** 32 + this.records.readUInt32LE(at);
    return Number.isSafeInteger(inode) ? inode : String(this.records.readBigUInt64LE(at));
  }

  kindOf(name: Path): Kind | undefined {
    const at = this.recordOf(name);
    return at === -1 ? undefined : KINDS[this.records[at + TYPE_OFFSET]! & 15];
  }

  protected isKey(at: number, key: string): boolean {
    const { records } = this;
    for (let index = 0; index < key.length; index++)
      if (records[at + NAME_OFFSET + index] !== key.charCodeAt(index)) return false;
    return records[at + NAME_OFFSET + key.length] === 0;
  }

  private isDots(at: number): boolean {
    const { records } = this;
    const start = at + NAME_OFFSET;
    return records[start] === DOT && records[records[start + 1] === DOT ? start + 2 : start + 1] === 0;
  }

  private nameAt(at: number): Path {
    const { records } = this;
    const start = at + NAME_OFFSET;
    let end = start;
    let allBits = 0;
    while (records[end] !== 0) allBits |= records[end++]!;
    return allBits < 0x80 ? records.toString('latin1', start, end) : fromBytes(records.subarray(start, end));
  }

  private recordAfter(at: number): number {
    return at + (this.records[at + LENGTH_OFFSET]! | (this.records[at + LENGTH_OFFSET + 1]! << 8));
  }

  private recordOf(name: Path): number {
    const key = asLatin1(name);
    return this.find(hashText(key), key);
  }
}

function compareNames(records: Buffer, one: number, other: number): number {
  let at = NAME_OFFSET;
  while (records[one + at] === records[other + at] && records[one + at] !== 0) at++;
  return records[one + at]! - records[other + at]!;
}
