import { constants } from 'node:fs';
import { toBytes, type Path } from '../paths/bytes.js';
import { hashAscii, hashBytes, HashIndex, hashText } from '../paths/hash-index.js';
import type { FastLister, Listing } from '../paths/listing.js';
import { withFile } from './io.js';
import { once } from './lazy.js';
import { libcFunction, type LibcFunction } from './libc.js';

// The layout of Linux's struct linux_dirent64.
const INODE_HIGH_OFFSET = 4;
const LENGTH_OFFSET = 16;
const TYPE_OFFSET = 18;
const NAME_OFFSET = 19;
const DT_UNKNOWN = 0;
const DT_DIR = 4;

const OPEN_FLAGS = constants.O_RDONLY | constants.O_DIRECTORY;
const MIN_ROOM = 32 * 1024;
const MAX_BYTES = 2 ** 30;

const smallRoom = once(() => Buffer.allocUnsafeSlow(2 * MIN_ROOM));

const folderRecordReader = once(() =>
  process.platform === 'linux' ? libcFunction('long getdents64(int, void *, size_t)') : undefined,
);

/** Looks names up in the kernel's own records. Node's `readdir` takes four times as long, to sort them and make strings. */
export const listPacked: FastLister = (folder, sizeInBytes) => {
  const reader = folderRecordReader();
  return reader && withFile(folder, OPEN_FLAGS, (fd) => readRecords(reader, fd, roomFor(sizeInBytes)));
};

function roomFor(folderBytes: number): Buffer {
  return 3 * folderBytes < MIN_ROOM
    ? smallRoom()
    : Buffer.allocUnsafeSlow(Math.min(MAX_BYTES, 2 * MIN_ROOM + 3 * folderBytes));
}

function readRecords(reader: LibcFunction, fd: number, bytes: Buffer): Listing | undefined {
  let length = 0;
  for (;;) {
    if (bytes.length - length < MIN_ROOM) {
      if (bytes.length >= MAX_BYTES) return undefined;
      bytes = Buffer.concat([bytes.subarray(0, length)], 2 * bytes.length);
    }
    const count = reader(fd, bytes.subarray(length), bytes.length - length);
    if (count === 0) break;
    length += count;
  }
  const records = bytes.subarray(0, length);
  // Many small folders must not each keep a whole buffer.
  const listing = new PackedListing(length < MIN_ROOM || bytes === smallRoom() ? Buffer.from(records) : records);
  return listing.index() ? listing : undefined;
}

class PackedListing extends HashIndex implements Listing {
  constructor(private readonly records: Buffer) {
    super(records.length / 40);
  }

  /** Returns false on a filesystem that does not tell the types. */
  index(): boolean {
    const { records } = this;
    for (
      let at = 0;
      at < records.length;
      at += records[at + LENGTH_OFFSET]! | (records[at + LENGTH_OFFSET + 1]! << 8)
    ) {
      if (records[at + TYPE_OFFSET] === DT_UNKNOWN) return false;
      let end = at + NAME_OFFSET;
      while (records[end] !== 0) end++;
      this.insert(hashBytes(records, at + NAME_OFFSET, end), at);
    }
    return true;
  }

  inodeOf(name: Path): number | string | undefined {
    const at = this.recordOf(name);
    if (at === -1) return undefined;
    const inode = this.records.readUInt32LE(at + INODE_HIGH_OFFSET) * 2 ** 32 + this.records.readUInt32LE(at);
    return Number.isSafeInteger(inode) ? inode : String(this.records.readBigUInt64LE(at));
  }

  kindOf(name: Path): 'folder' | 'other' | undefined {
    const at = this.recordOf(name);
    if (at === -1) return undefined;
    return this.records[at + TYPE_OFFSET] === DT_DIR ? 'folder' : 'other';
  }

  protected isKey(at: number, key: string): boolean {
    const { records } = this;
    for (let index = 0; index < key.length; index++)
      if (records[at + NAME_OFFSET + index] !== key.charCodeAt(index)) return false;
    return records[at + NAME_OFFSET + key.length] === 0;
  }

  private recordOf(name: Path): number {
    const hash = hashAscii(name);
    const key = hash === undefined ? toBytes(name).toString('latin1') : name;
    return this.find(hash ?? hashText(key), key);
  }
}
