import { byteOrderOf, type Dtype, dtypeCode } from "./element-types.ts";
import { Op } from "./pickle-opcodes.ts";
import { Complex, NdArray, NumpyScalar, Pickled, Tuple, type Value, ValueError } from "./value.ts";

const FRAME_LIMIT = 65_536;
const BATCH = 1000;
const MAX_DEPTH = 500;
/** numpy 2 still reads this name, while most of numpy 1 cannot read the newer one. */
const MULTIARRAY = "numpy.core.multiarray";

export class PickleWriter {
  private readonly parts: Uint8Array[] = [];
  private chunk = Buffer.allocUnsafe(256);
  private used = 0;
  private depth = 0;
  private memoSize = 0;
  /** Collections already written, so that shared and circular ones stay so. */
  private readonly memo = new Map<object, number>();

  dump(value: Value): Uint8Array {
    this.value(value);
    this.op(Op.STOP);
    const parts = [...this.parts, this.chunk.subarray(0, this.used)];
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    // Frames are optional. With one, a small pickle has the very bytes that Python gives it.
    const framed = length >= 4 && length < FRAME_LIMIT;
    const header = framed ? [Op.FRAME, length & 255, length >> 8, 0, 0, 0, 0, 0, 0] : [];
    return Buffer.concat([Uint8Array.of(Op.PROTO, 4, ...header), ...parts]);
  }

  private value(value: Value): void {
    if (value === null) this.op(Op.NONE);
    else if (typeof value === "boolean") this.op(value ? Op.NEWTRUE : Op.NEWFALSE);
    else if (typeof value === "bigint") this.integer(value);
    else if (typeof value === "number") {
      this.op(Op.BINFLOAT, 8);
      this.used = this.chunk.writeDoubleBE(value, this.used);
    } else if (typeof value === "string") {
      this.counted(Buffer.from(value), Op.SHORT_BINUNICODE, Op.BINUNICODE, Op.BINUNICODE8);
    } else if (value instanceof Uint8Array) this.counted(value, Op.SHORT_BINBYTES, Op.BINBYTES, Op.BINBYTES8);
    else if (this.memo.has(value)) {
      const index = this.memo.get(value) as number;
      this.numbered(index < 256 ? Op.BINGET : Op.LONG_BINGET, index, index < 256 ? 1 : 4);
    } else {
      if (++this.depth > MAX_DEPTH) throw new ValueError(`the value is nested more than ${MAX_DEPTH} deep`);
      this.composite(value);
      this.depth--;
    }
  }

  private composite(value: Exclude<Value & object, Uint8Array>): void {
    if (value instanceof Tuple) {
      this.tuple(value.items);
      if (value.items.length > 0) this.memo.set(value, this.memoSize - 1);
    } else if (value instanceof Complex)
      this.call("builtins", "complex", () => this.tuple([value.real, value.imaginary]));
    else if (value instanceof Pickled) this.call("_pickle", "loads", () => this.tuple([value.bytes]));
    else if (value instanceof NdArray) this.array(value);
    else if (value instanceof NumpyScalar) {
      this.call(MULTIARRAY, "scalar", () => {
        this.dtype(value.array.dtype);
        this.value(value.array.data);
        this.memoized(Op.TUPLE2);
      });
    } else {
      this.memo.set(value, this.memoSize);
      this.memoized(Array.isArray(value) ? Op.EMPTY_LIST : value instanceof Map ? Op.EMPTY_DICT : Op.EMPTY_SET);
      if (Array.isArray(value)) this.batches(value, 1, Op.APPENDS, Op.APPEND);
      else if (value instanceof Set) this.batches([...value], 1, Op.ADDITEMS);
      else this.batches([...value].flat(), 2, Op.SETITEMS, Op.SETITEM);
    }
  }

  private batches(items: Value[], width: number, many: Op, one?: Op): void {
    const single = items.length === width ? one : undefined;
    for (let start = 0; start < items.length; start += BATCH * width) {
      if (!single) this.op(Op.MARK);
      for (const item of items.slice(start, start + BATCH * width)) this.value(item);
      this.op(single ?? many);
    }
  }

  private tuple(items: Value[]): void {
    if (items.length > 3) this.op(Op.MARK);
    for (const item of items) this.value(item);
    if (items.length === 0) this.op(Op.EMPTY_TUPLE);
    else this.memoized(items.length > 3 ? Op.TUPLE : Op.TUPLE1 + items.length - 1);
  }

  private integer(value: bigint): void {
    if (value >= 0n && value < 256n) this.numbered(Op.BININT1, Number(value), 1);
    else if (value >= 0n && value < 65_536n) this.numbered(Op.BININT2, Number(value), 2);
    else if (BigInt.asIntN(32, value) === value) this.numbered(Op.BININT, Number(value) >>> 0, 4);
    else {
      const length = ((value < 0n ? ~value : value).toString(2).length >> 3) + 1;
      const digits = BigInt.asUintN(length * 8, value).toString(16);
      this.numbered(length < 256 ? Op.LONG1 : Op.LONG4, length, length < 256 ? 1 : 4);
      this.raw(Buffer.from(digits.padStart(length * 2, "0"), "hex").reverse());
    }
  }

  private array(array: NdArray): void {
    this.call(MULTIARRAY, "_reconstruct", () => {
      this.global("numpy", "ndarray");
      this.tuple([0n]);
      this.value(Buffer.from("b"));
      this.memoized(Op.TUPLE3);
    });
    this.memo.set(array, this.memoSize - 1);
    this.op(Op.MARK);
    this.value(1n);
    this.tuple(array.shape.map(BigInt));
    this.dtype(array.dtype);
    this.value(false);
    this.value(array.data);
    this.memoized(Op.TUPLE);
    this.op(Op.BUILD);
  }

  private dtype(dtype: Dtype): void {
    this.call("numpy", "dtype", () => this.tuple([dtypeCode(dtype), false, true]));
    const size = BigInt(dtype.size);
    const layouts: Record<string, Value[]> = { U: [size, 4n, 8n], S: [size, 1n, 0n], O: [-1n, -1n, 63n] };
    this.tuple([3n, byteOrderOf(dtype), null, null, null, ...(layouts[dtype.kind] ?? [-1n, -1n, 0n])]);
    this.op(Op.BUILD);
  }

  private call(module: string, name: string, writeArguments: () => void): void {
    this.global(module, name);
    writeArguments();
    this.memoized(Op.REDUCE);
  }

  private global(module: string, name: string): void {
    this.value(module);
    this.value(name);
    this.memoized(Op.STACK_GLOBAL);
  }

  private counted(bytes: Uint8Array, short: Op, long: Op, huge: Op): void {
    if (bytes.length < 256) this.numbered(short, bytes.length, 1);
    else if (bytes.length < 2 ** 32) this.numbered(long, bytes.length, 4);
    else {
      this.op(huge, 8);
      this.used = this.chunk.writeBigUInt64LE(BigInt(bytes.length), this.used);
    }
    this.raw(bytes);
    this.op(Op.MEMOIZE);
    this.memoSize++;
  }

  private memoized(op: Op): void {
    this.numbered(op, Op.MEMOIZE, 1);
    this.memoSize++;
  }

  private numbered(op: Op, number: number, width: number): void {
    this.op(op, width);
    this.used = this.chunk.writeUIntLE(number, this.used, width);
  }

  /** Writes an instruction and leaves room for its operand. */
  private op(op: Op, room = 0): void {
    if (this.used + 1 + room > this.chunk.length) this.nextChunk();
    this.chunk[this.used++] = op;
  }

  private raw(bytes: Uint8Array): void {
    if (this.used + bytes.length > this.chunk.length) {
      this.nextChunk();
      this.parts.push(bytes);
    } else {
      this.chunk.set(bytes, this.used);
      this.used += bytes.length;
    }
  }

  private nextChunk(): void {
    this.parts.push(this.chunk.subarray(0, this.used));
    this.chunk = Buffer.allocUnsafe(Math.min(this.chunk.length * 2, FRAME_LIMIT));
    this.used = 0;
  }
}
