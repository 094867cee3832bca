import { lstatSync, lutimesSync, mkdirSync, readdirSync, rmSync, truncateSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { messageOf } from "@freshet/input/problems";
import { type Claim, type Holder, holderOf, makeClaim, stillHolds } from "./claim.ts";

const TOUCH_MS = 5_000;

export interface Lock {
  /** A holder that was suspended may have lost the lock, so it asks `stillHolds` with this before it writes. */
  claim: Claim;
  /** It was taken from a holder that may only be asleep, with its files still open. */
  afterLapse: boolean;
  release(): void;
}

export type LockAttempt = Lock | { holder: Holder };

/** Where one lock's numbered claims are kept. */
interface Place {
  folder: string;
  firstNumber: number;
  nameOf(number: number): string;
  withdraw(file: string): void;
}

/** Takes a folder, or says who has it. */
export function tryLockFolder(path: string, purpose: string): LockAttempt {
  const folder = join(path, ".lock");
  if (lstatSync(folder, { throwIfNoEntry: false })?.isFile()) rmSync(folder, { force: true });
  mkdirSync(folder, { recursive: true });
  // An emptied claim stays, since a process of release 0.1.0 relies on numbers never being used twice.
  const withdraw = (file: string): void => (lstatSync(file).isFile() ? truncateSync(file) : rmSync(file));
  return tryLock({ folder, firstNumber: 1, nameOf: String, withdraw }, purpose);
}

/** Takes a file, or says who has it. The claim is `<path>.lock`, and nothing is left beside the file afterwards. */
export function tryLockFile(path: string, purpose: string): LockAttempt {
  const nameOf = (number: number): string => `${basename(path)}.lock${number === 0 ? "" : `.${number}`}`;
  return tryLock({ folder: dirname(path), firstNumber: 0, nameOf, withdraw: rmSync }, purpose);
}

function numbersIn({ folder, nameOf }: Place): number[] {
  return readdirSync(folder).flatMap((name) => {
    const number = Number(/\d{0,15}$/.exec(name)?.[0]);
    return name === nameOf(number) ? number : [];
  });
}

/**
 * Claims are numbered, and only the next number is made, so of several processes that find a dead holder one wins.
 * Unlike `flock`, this works on every cluster file system.
 */
function tryLock(place: Place, purpose: string): LockAttempt {
  const fileOf = (number: number): string => join(place.folder, place.nameOf(number));
  const isHolder = (found: ReturnType<typeof holderOf>): found is Holder => typeof found === "object";
  for (;;) {
    const numbers = numbersIn(place);
    const holder = numbers.map(fileOf).map(holderOf).find(isHolder);
    if (holder) return { holder };
    const next = Math.max(place.firstNumber - 1, ...numbers) + 1;
    const claim = makeClaim(fileOf(next), purpose);
    if (!claim) continue;
    // Others may have come and gone since the first look, so that one now holds under another number. Each looks
    // again after making its own claim, so of any two at least one sees the other, and steps back.
    const others = numbersIn(place)
      .filter((number) => number !== next)
      .map((number) => ({ file: fileOf(number), found: holderOf(fileOf(number)) }));
    if (others.some(({ found }) => isHolder(found))) {
      rmSync(claim.file, { force: true });
      continue;
    }
    for (const { file } of others) rmSync(file, { force: true, recursive: true });
    return { claim, afterLapse: others.some(({ found }) => found === "lapsed"), release: keepFresh(claim, place) };
  }
}

/** Keeps a claim from lapsing. Gives the function that releases it, which leaves a successor's claim alone. */
function keepFresh(claim: Claim, { withdraw }: Place): () => void {
  const toucher = setInterval(() => {
    try {
      if (stillHolds(claim)) lutimesSync(claim.file, new Date(), new Date());
    } catch (error) {
      process.emitWarning(`a lock could not be renewed: ${messageOf(error)}`);
    }
  }, TOUCH_MS).unref();
  let released = false;
  return () => {
    clearInterval(toucher);
    // A later claim of this same process reads the same, so only the first release counts.
    if (!released && stillHolds(claim)) withdraw(claim.file);
    released = true;
  };
}
