import { type Dtype, OBJECT, parseDtype } from "./element-types.ts";
import { storedArray } from "./ndarray.ts";
import { Complex, NdArray, NumpyScalar, Tuple, type Value, ValueError } from "./value.ts";

/** The pickle may be sound, but it holds more than data. */
export class OpaquePickle extends Error {}

/** Something on the pickle machine's stack that is a step towards a value and not one itself. */
export abstract class Part {}

export type Item = Value | Part;

/** The arguments of a call. Unlike a Tuple, it may hold parts. */
export class Arguments extends Part {
  constructor(readonly items: Item[]) {
    super();
  }
}

class Global extends Part {
  constructor(readonly call: (args: Item[]) => Item) {
    super();
  }
}

class StoredDtype extends Part {
  bigEndian = false;
  constructor(readonly dtype: Dtype) {
    super();
  }
}

export function asValue(item: Item): Value {
  if (item instanceof Part) throw new OpaquePickle("a Python type");
  return item;
}

function itemsOf(item: Item): Item[] {
  if (item instanceof Tuple || item instanceof Arguments) return item.items;
  if (Array.isArray(item)) return item;
  throw new ValueError("a tuple is missing");
}

function bytesOf(item: Item): Uint8Array {
  if (item instanceof Uint8Array) return item;
  // Python 2 kept bytes in strings.
  if (typeof item === "string") return Buffer.from(item, "latin1");
  throw new ValueError("bytes are missing");
}

function shapeOf(item: Item): number[] {
  return itemsOf(item).map((length) => {
    if (typeof length !== "bigint" || length < 0n) throw new ValueError("an array's shape is damaged");
    return Number(length);
  });
}

function arrayOf(type: Item, shape: number[], data: Item, columnMajor: boolean): NdArray {
  if (!(type instanceof StoredDtype)) throw new ValueError("an array's type is missing");
  if (type.dtype.kind === "O") return new NdArray(OBJECT, shape, itemsOf(data).map(asValue));
  return storedArray(type.dtype, shape, bytesOf(data), { bigEndian: type.bigEndian, columnMajor });
}

function newDtype([code]: Item[]): Item {
  const dtype = typeof code === "string" ? parseDtype(code) : undefined;
  if (!dtype) throw new OpaquePickle("a numpy type that is no number or text");
  return new StoredDtype(dtype);
}

const NDARRAY = new Global(() => {
  throw new OpaquePickle("a call of numpy.ndarray");
});

function emptyArray([type]: Item[]): Item {
  if (type !== NDARRAY) throw new OpaquePickle("a subclass of numpy.ndarray");
  return new NdArray(OBJECT, [0], []);
}

function newBytes([content = ""]: Item[]): Item {
  return bytesOf(content);
}

const GLOBALS = new Map<string, Global>([
  ["numpy.ndarray", NDARRAY],
  ...Object.entries<Global["call"]>({
    "numpy.dtype": newDtype,
    "numpy.core.multiarray._reconstruct": emptyArray,
    "numpy.core.multiarray.scalar": ([type, data]) => {
      // An empty text has no bytes, whatever its type says.
      const empty = type instanceof StoredDtype && type.dtype.size === 0;
      return new NumpyScalar(arrayOf(type, [], empty ? "" : data, false));
    },
    "numpy.core.numeric._frombuffer": ([data, type, shape, order, axes]) => {
      if (axes) throw new OpaquePickle("an array with permuted axes");
      return arrayOf(type, shapeOf(shape), data, order === "F");
    },
    "dill._dill._create_array": ([, args, state]) => build(emptyArray(itemsOf(args)), state),
    "dill._dill._load_type": ([name]) => findGlobal("builtins", typeof name === "string" ? name : ""),
    "builtins.complex": ([real, imaginary]) => {
      if (typeof real !== "number" || typeof imaginary !== "number") throw new ValueError("a number is missing");
      return new Complex(real, imaginary);
    },
    "builtins.set": ([items = []]) => new Set(itemsOf(items).map(asValue)),
    "builtins.frozenset": ([items = []]) => new Set(itemsOf(items).map(asValue)),
    "builtins.bytes": newBytes,
    "builtins.bytearray": newBytes,
    "_codecs.encode": newBytes,
    "collections.OrderedDict": (args) => {
      if (args.length > 0) throw new OpaquePickle("an OrderedDict of Python 2");
      return new Map();
    },
  }).map(([name, call]): [string, Global] => [name, new Global(call)]),
]);

/** Our own stand-in for one of the few callables that only put data together. */
export function findGlobal(module: string, name: string): Item {
  const found = GLOBALS.get(
    `${module.replace("numpy._core", "numpy.core").replace("__builtin__", "builtins")}.${name}`,
  );
  if (found) return found;
  // Text that merely starts with a "c" looks like this instruction too.
  if (!/^[\p{L}_][\p{L}\d_.<>]*$/u.test(`${module}.${name}`)) throw new ValueError("it is not a pickle");
  throw new OpaquePickle(`a Python object (${module}.${name})`);
}

export function reduce(callable: Item, args: Item): Item {
  if (!(callable instanceof Global)) throw new ValueError("it calls something that is no function");
  return callable.call(itemsOf(args));
}

/** Gives an object its state. That is done in place, since the memo may already refer to the object. */
export function build(target: Item, state: Item): Item {
  const fields = itemsOf(state);
  if (target instanceof StoredDtype) {
    target.bigEndian = fields[1] === ">";
    return target;
  }
  if (!(target instanceof NdArray)) throw new ValueError("it sets the state of something that has none");
  const [shape, type, columnMajor, data] = fields.slice(-4);
  return Object.assign(target, arrayOf(type, shapeOf(shape), data, Boolean(columnMajor)));
}
