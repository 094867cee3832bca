import { Arguments, asValue, build, findGlobal, type Item, Part, reduce } from "./pickle-globals.ts";
import { Op } from "./pickle-opcodes.ts";
import { bufferOf, Tuple, type Value, ValueError } from "./value.ts";

const SPECIAL_FLOATS: Record<string, number> = { inf: 1 / 0, "-inf": -1 / 0, nan: Number.NaN };
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** The pickle machine, without the instructions that run code. */
export class PickleReader {
  private readonly bytes: Buffer;
  private at = 0;
  private readonly stack: Item[] = [];
  private readonly marks: number[] = [];
  private readonly memo: Item[] = [];

  constructor(bytes: Uint8Array) {
    this.bytes = bufferOf(bytes);
  }

  load(): Value {
    for (let op = this.unsigned(1); op !== Op.STOP; op = this.unsigned(1)) {
      const item = this.literal(op);
      if (item === undefined) this.execute(op);
      else this.stack.push(item);
    }
    // Old protocols have no header, and a text such as "N.B." starts like one of their pickles.
    if (this.bytes[0] !== Op.PROTO && this.at < this.bytes.length) throw new ValueError("it is not a pickle");
    return asValue(this.pop());
  }

  /** The value of an instruction that stands by itself. */
  private literal(op: Op): Value | undefined {
    switch (op) {
      case Op.NONE:
        return null;
      case Op.NEWTRUE:
      case Op.NEWFALSE:
        return op === Op.NEWTRUE;
      case Op.BININT1:
        return BigInt(this.unsigned(1));
      case Op.BININT2:
        return BigInt(this.unsigned(2));
      case Op.BININT:
        return BigInt(this.bytes.readInt32LE(this.advance(4)));
      case Op.LONG1:
      case Op.LONG4:
        return signedInteger(this.counted(op === Op.LONG1 ? 1 : 4));
      case Op.INT:
      case Op.LONG:
        return decimalInteger(this.line());
      case Op.BINFLOAT:
        return this.bytes.readDoubleBE(this.advance(8));
      case Op.FLOAT:
        return decimalFloat(this.line());
      case Op.SHORT_BINUNICODE:
        return this.counted(1).toString();
      case Op.BINUNICODE:
      case Op.BINUNICODE8:
        return this.counted(op === Op.BINUNICODE ? 4 : 8).toString();
      case Op.UNICODE:
        return this.line().replace(/\\u([\da-f]{4})|\\U(000[\da-f]{5}|0010[\da-f]{4})/g, (_, short, long) =>
          String.fromCodePoint(Number.parseInt(short ?? long, 16)),
        );
      case Op.STRING:
        return quotedString(this.line());
      case Op.SHORT_BINSTRING:
      case Op.BINSTRING:
        return this.counted(op === Op.BINSTRING ? 4 : 1).toString("latin1");
      case Op.SHORT_BINBYTES:
        return this.counted(1);
      case Op.BINBYTES:
        return this.counted(4);
      case Op.BINBYTES8:
      case Op.BYTEARRAY8:
        return this.counted(8);
      case Op.EMPTY_LIST:
        return [];
      case Op.EMPTY_TUPLE:
        return new Tuple([]);
      case Op.EMPTY_DICT:
        return new Map();
      case Op.EMPTY_SET:
        return new Set();
      default:
        return undefined;
    }
  }

  private execute(op: Op): void {
    const { stack } = this;
    switch (op) {
      case Op.PROTO:
        if (this.unsigned(1) > 5) throw new ValueError("it is not a pickle of a known protocol");
        break;
      case Op.FRAME:
        this.advance(8);
        break;
      case Op.MARK:
        this.marks.push(stack.length);
        break;
      case Op.POP:
        if (this.marks.at(-1) === stack.length) this.marks.pop();
        else this.pop();
        break;
      case Op.POP_MARK:
        this.popToMark();
        break;
      case Op.DUP:
        stack.push(this.top());
        break;
      case Op.MEMOIZE:
        this.memo.push(this.top());
        break;
      case Op.PUT:
      case Op.BINPUT:
      case Op.LONG_BINPUT:
        this.memo[this.memoIndex(op)] = this.top();
        break;
      case Op.GET:
      case Op.BINGET:
      case Op.LONG_BINGET:
        stack.push(present(this.memo[this.memoIndex(op)]));
        break;
      case Op.TUPLE:
        stack.push(tupleOf(this.popToMark()));
        break;
      case Op.TUPLE1:
      case Op.TUPLE2:
      case Op.TUPLE3:
        stack.push(tupleOf(this.popMany(op - Op.TUPLE1 + 1)));
        break;
      case Op.LIST:
        stack.push(this.popToMark().map(asValue));
        break;
      case Op.DICT:
        stack.push(addTo(new Map(), this.popToMark()));
        break;
      case Op.FROZENSET:
        stack.push(addTo(new Set(), this.popToMark()));
        break;
      case Op.APPEND:
      case Op.SETITEM:
      case Op.APPENDS:
      case Op.SETITEMS:
      case Op.ADDITEMS: {
        const items = op === Op.APPEND ? this.popMany(1) : op === Op.SETITEM ? this.popMany(2) : this.popToMark();
        addTo(this.top(), items);
        break;
      }
      case Op.GLOBAL:
        stack.push(findGlobal(this.line(), this.line()));
        break;
      case Op.STACK_GLOBAL: {
        const [module, name] = this.popMany(2);
        if (typeof module !== "string" || typeof name !== "string") throw new ValueError("a name is missing");
        stack.push(findGlobal(module, name));
        break;
      }
      case Op.REDUCE:
      case Op.BUILD: {
        const [target, operand] = this.popMany(2);
        stack.push(op === Op.REDUCE ? reduce(target, operand) : build(target, operand));
        break;
      }
      default:
        // Instructions that make instances come after the class's name, which has been refused by now.
        throw new ValueError(`it is not a pickle (byte ${this.at - 1} is no instruction)`);
    }
  }

  private advance(length: number): number {
    if (this.at + length > this.bytes.length) throw new ValueError("it is not a pickle, or is cut short");
    this.at += length;
    return this.at - length;
  }

  private unsigned(width: number): number {
    const at = this.advance(width);
    if (width === 1) return this.bytes[at];
    return width === 8 ? Number(this.bytes.readBigUInt64LE(at)) : this.bytes.readUIntLE(at, width);
  }

  private counted(width: number): Buffer {
    const start = this.advance(this.unsigned(width));
    return this.bytes.subarray(start, this.at);
  }

  private line(): string {
    const end = this.bytes.indexOf(10, this.at);
    const start = this.advance((end < 0 ? this.bytes.length : end) + 1 - this.at);
    return this.bytes.toString("latin1", start, end);
  }

  private memoIndex(op: Op): number {
    const index =
      op === Op.PUT || op === Op.GET
        ? Number(decimalInteger(this.line()))
        : this.unsigned(op === Op.BINPUT || op === Op.BINGET ? 1 : 4);
    if (index < 0 || index > this.bytes.length) throw new ValueError("it is not a pickle");
    return index;
  }

  private top(): Item {
    return present(this.stack.at(-1));
  }

  private pop(): Item {
    return present(this.stack.pop());
  }

  private popMany(count: number): Item[] {
    present(this.stack.at(-count));
    return this.stack.splice(-count);
  }

  private popToMark(): Item[] {
    return this.stack.splice(present(this.marks.pop()));
  }
}

function present<T>(item: T | undefined): T {
  if (item === undefined) throw new ValueError("it is not a pickle, or is damaged");
  return item;
}

function tupleOf(items: Item[]): Item {
  return items.some((item) => item instanceof Part) ? new Arguments(items) : new Tuple(items as Value[]);
}

function addTo(target: Item, items: Item[]): Item {
  if (Array.isArray(target)) for (const item of items) target.push(asValue(item));
  else if (target instanceof Set) for (const item of items) target.add(asValue(item));
  else if (target instanceof Map && items.length % 2 === 0) {
    for (let at = 0; at < items.length; at += 2) target.set(asValue(items[at]), asValue(items[at + 1]));
  } else throw new ValueError("it adds to something that is no collection");
  return target;
}

function signedInteger(littleEndian: Buffer): bigint {
  const digits = Buffer.from(littleEndian).reverse().toString("hex");
  return BigInt.asIntN(littleEndian.length * 8, BigInt(`0x0${digits}`));
}

function decimalInteger(text: string): bigint | boolean {
  if (text === "00" || text === "01") return text === "01";
  if (!/^-?\d+L?$/.test(text)) throw new ValueError("it is not a pickle");
  return BigInt(text.replace("L", ""));
}

function decimalFloat(text: string): number {
  if (Object.hasOwn(SPECIAL_FLOATS, text)) return SPECIAL_FLOATS[text];
  if (text === "" || Number.isNaN(Number(text))) throw new ValueError("it is not a pickle");
  return Number(text);
}

function quotedString(text: string): string {
  if (!/^(['"]).*\1$/s.test(text)) throw new ValueError("it is not a pickle");
  return text
    .slice(1, -1)
    .replace(/\\(?:x([\da-f]{2})|(.))/g, (_, code, letter) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
    );
}
