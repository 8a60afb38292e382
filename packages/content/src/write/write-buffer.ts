const CAPACITY = 256 * 1024;
const LARGE_BYTES = 32 * 1024;

/** Gathers small writes. Large ones go straight through, without being copied. */
export class WriteBuffer {
  private readonly bytes = Buffer.allocUnsafeSlow(CAPACITY);
  private length = 0;

  constructor(private readonly drain: (bytes: Buffer) => void) {}

  write(bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    const isLarge = end - start >= LARGE_BYTES;
    if (isLarge || this.length + end - start > CAPACITY) this.flush();
    if (isLarge) this.drain(bytes.subarray(start, end));
    else this.length += bytes.copy(this.bytes, this.length, start, end);
  }

  clear(): void {
    this.length = 0;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.drain(this.bytes.subarray(0, length));
  }
}
