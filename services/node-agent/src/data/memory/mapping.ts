import { closeSync, openSync } from "node:fs";
import koffi from "koffi";

const PROT_READ_WRITE = 3;
// Copy on write: code that changes its input by mistake neither crashes the agent nor changes the segment.
const MAP_PRIVATE = 2;
const MAP_FAILED = BigInt.asUintN(64, -1n);

const libc = koffi.load(process.platform === "darwin" ? "libSystem.B.dylib" : "libc.so.6");
const mmap = libc.func("void *mmap(void *, size_t, int, int, int, int64_t)");
const munmap = libc.func("int munmap(void *, size_t)");

// Views are handed on freely, so only the collector can know when the last one has gone.
const mappings = new FinalizationRegistry<{ address: unknown; size: number }>(({ address, size }) => {
  munmap(address, size);
});

/** A file's bytes without a copy. They stay good after the file is deleted. */
export function mapFile(path: string, size: number): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const address = mmap(null, size, PROT_READ_WRITE, MAP_PRIVATE, descriptor, 0);
    if (koffi.address(address) === MAP_FAILED) throw new Error(`cannot map ${path}: errno ${koffi.errno()}`);
    const memory = koffi.view(address, size);
    mappings.register(memory, { address, size });
    return Buffer.from(memory);
  } finally {
    closeSync(descriptor);
  }
}
