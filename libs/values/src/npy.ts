import { byteOrderOf, countOf, dtypeCode, parseDtype } from "./element-types.ts";
import { storedArray } from "./ndarray.ts";
import { decodePickle, encodePickle } from "./pickle.ts";
import { bufferOf, NdArray, ValueError } from "./value.ts";

const MAGIC = "\x93NUMPY";
const ALIGNMENT = 64;
/** numpy leaves room for the first dimension to grow to this many digits. */
const GROWTH_DIGITS = 21;

export function isNpy(bytes: Uint8Array): boolean {
  return bufferOf(bytes).toString("latin1", 0, MAGIC.length) === MAGIC;
}

/** What `numpy.save` writes. */
export function encodeNpy(array: NdArray): Uint8Array {
  const { dtype, shape, data } = array;
  const descr = byteOrderOf(dtype) + (dtype.kind === "O" ? "O" : dtypeCode(dtype));
  const dimensions = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${dimensions}), }`;
  const used = 10 + fields.length + (shape.length ? GROWTH_DIGITS - String(shape[0]).length : 0) + 1;
  const length = used + ALIGNMENT - (used % ALIGNMENT);
  const header = Buffer.from(`${`${MAGIC}\x01\x00\x00\x00${fields}`.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - 10, 8);
  return Buffer.concat([header, Array.isArray(data) ? encodePickle(array) : data]);
}

/** Reads what `numpy.save` wrote. The array shares the bytes where it can. Throws a ValueError for anything else. */
export function decodeNpy(bytes: Uint8Array): NdArray {
  const buffer = bufferOf(bytes);
  if (!isNpy(bytes) || bytes.length < 12) throw new ValueError("it is not in the .npy format");
  const [start, length] = buffer[6] === 1 ? [10, buffer.readUInt16LE(8)] : [12, buffer.readUInt32LE(8)];
  const header = buffer.toString("latin1", start, start + Math.min(length, 65_536));
  const descr = /'descr': *(?:'([<>|=])(\S+?)'|\[)/.exec(header);
  const order = /'fortran_order': *(True|False)/.exec(header);
  const dimensions = /'shape': *\(([\d, L]*)\)/.exec(header);
  if (!descr || !order || !dimensions) throw new ValueError("its .npy header is damaged");
  const dtype = parseDtype(descr[2] ?? "");
  if (!dtype) throw new ValueError(`arrays of ${descr[2] ?? "records"} can only be read by a Python function`);
  const body = bytes.subarray(start + length);
  if (dtype.kind === "O") return objectArray(body);
  const shape = (dimensions[1].match(/\d+/g) ?? []).map(Number);
  const size = countOf(shape) * dtype.size;
  if (!(size <= body.length)) throw new ValueError(`it is cut short: ${body.length} of the array's ${size} bytes`);
  const layout = { bigEndian: descr[1] === ">", columnMajor: order[1] === "True" };
  return storedArray(dtype, shape, body.subarray(0, size), layout);
}

function objectArray(pickle: Uint8Array): NdArray {
  const decoded = decodePickle(pickle);
  if (decoded.kind === "value" && decoded.value instanceof NdArray) return decoded.value;
  throw new ValueError("its array of objects can only be read by a Python function");
}
