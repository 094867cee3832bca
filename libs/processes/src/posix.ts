import { constants } from "node:os";
import koffi from "koffi";

const MACOS = process.platform === "darwin";
const SPAWN_SETSIGDEF = 0x04;
const SPAWN_SETSIGMASK = 0x08;
const SPAWN_SETSID = MACOS ? 0x400 : 0x80;
const SPAWN_CLOEXEC_DEFAULT = MACOS ? 0x4000 : 0;
const LINUX_CLOEXEC = 0x80000;
const F_SETFD = 2;
const FD_CLOEXEC = 1;
const AF_UNIX = 1;
const SOCK_STREAM = 1;
const WNOHANG = 1;
const LINUX_P_PID = 1;
const LINUX_WEXITED = 4;
const LINUX_WNOWAIT = 0x1000000;
/** More than any libc needs for its opaque spawn and signal types. */
const OPAQUE_BYTES = 1024;

const libc = koffi.load(null);
const posixSpawn = libc.func("int posix_spawn(void *, const char *, void *, void *, const char **, const char **)");
const initActions = libc.func("int posix_spawn_file_actions_init(void *)");
const destroyActions = libc.func("int posix_spawn_file_actions_destroy(void *)");
const addDup2 = libc.func("int posix_spawn_file_actions_adddup2(void *, int, int)");
const addChdir = optionalFunction("int posix_spawn_file_actions_addchdir_np(void *, const char *)");
const wait4 = libc.func("int wait4(int, void *, int, void *)");
const waitid = libc.func("int waitid(int, int, void *, int)");
const pipe = libc.func(MACOS ? "int pipe(void *)" : "int pipe2(void *, int)");
const socketpair = libc.func("int socketpair(int, int, int, void *)");
const fcntl = libc.func("int fcntl(int, int, ...)");

const attributes = spawnAttributes();
const actions = koffi.alloc("uint8_t", OPAQUE_BYTES);
const results = new Int32Array(2);
const signalInfo = new Int32Array(32);
/** A `struct rusage` of a 64-bit system: two times in seconds and microseconds, then the peak of memory. */
const resources = Buffer.alloc(144);

function optionalFunction(prototype: string): ReturnType<typeof libc.func> | undefined {
  try {
    return libc.func(prototype);
  } catch {
    return undefined;
  }
}

/** The child gets its own session, out of reach of a terminal, and does not ignore the signals that Node ignores. */
function spawnAttributes(): unknown {
  const made = koffi.alloc("uint8_t", OPAQUE_BYTES);
  const signals = Buffer.alloc(OPAQUE_BYTES);
  libc.func("int posix_spawnattr_init(void *)")(made);
  libc.func("int posix_spawnattr_setsigmask(void *, void *)")(made, signals);
  const addSignal = libc.func("int sigaddset(void *, int)");
  for (const name of ["SIGPIPE", "SIGXFSZ"] as const) addSignal(signals, constants.signals[name]);
  libc.func("int posix_spawnattr_setsigdefault(void *, void *)")(made, signals);
  const flags = SPAWN_SETSID | SPAWN_SETSIGDEF | SPAWN_SETSIGMASK | SPAWN_CLOEXEC_DEFAULT;
  check(libc.func("int posix_spawnattr_setflags(void *, short)")(made, flags), "posix_spawnattr_setflags");
  return made;
}

function check(errno: number, syscall: string): void {
  if (errno === 0) return;
  const code = Object.entries(constants.errno).find(([, value]) => value === errno)?.[0] ?? `error ${errno}`;
  throw Object.assign(new Error(`${syscall} failed with ${code}`), { code, errno: -errno, syscall });
}

export interface Spawn {
  readonly path: string;
  readonly argv: readonly string[];
  readonly env: readonly string[];
  readonly cwd: string;
  /** The descriptors that become the child's 0, 1, 2 and so on. */
  readonly fds: readonly number[];
}

/** Starts a program without copying this process's page tables, as `fork` would. Returns its pid. */
export function spawn({ path, argv, env, cwd, fds }: Spawn): number {
  check(initActions(actions), "posix_spawn_file_actions_init");
  try {
    for (const [target, fd] of fds.entries()) check(addDup2(actions, fd, target), "dup2");
    if (addChdir) check(addChdir(actions, cwd), "chdir");
    // Before glibc 2.29, only a shell can change the folder on the way.
    const words = addChdir ? argv : ["sh", "-c", 'cd -- "$0" && exec "$@"', cwd, path, ...argv.slice(1)];
    const program = addChdir ? path : "/bin/sh";
    check(posixSpawn(results, program, actions, attributes, [...words, null], [...env, null]), "posix_spawn");
    return results[0];
  } finally {
    destroyActions(actions);
  }
}

export interface WaitStatus {
  /** Undefined if a signal ended it. */
  readonly code: number | undefined;
  readonly signal: string | undefined;
}

/** The figures cover the descendants that were waited for, too. */
export interface Reaped extends WaitStatus {
  readonly cpuSeconds: number;
  /** The highest peak of resident bytes in any one of the processes. */
  readonly largestProcess: number;
}

/** Whether a child has ended, without reaping it. Linux only. */
export function hasExited(pid: number): boolean {
  signalInfo[0] = 0;
  if (waitid(LINUX_P_PID, pid, signalInfo, LINUX_WEXITED | LINUX_WNOWAIT | WNOHANG) < 0) check(koffi.errno(), "waitid");
  return signalInfo[0] !== 0;
}

/** How a child ended, or undefined while it runs. */
export function reap(pid: number): Reaped | undefined {
  const reaped = wait4(pid, results, WNOHANG, resources);
  if (reaped === 0) return undefined;
  if (reaped < 0) check(koffi.errno(), "wait4");
  const microseconds = (at: number): number => resources.readUInt32LE(at) * 1e6 + resources.readUInt32LE(at + 8);
  const cpuSeconds = (microseconds(0) + microseconds(16)) / 1e6;
  const used = { cpuSeconds, largestProcess: resources.readUIntLE(32, 6) * (MACOS ? 1 : 1024) };
  const signal = results[0] & 0x7f;
  if (signal === 0) return { code: (results[0] >> 8) & 0xff, signal: undefined, ...used };
  return { code: undefined, signal: signalName(signal) ?? `signal ${signal}`, ...used };
}

export function signalName(number: number): string | undefined {
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0];
}

/** The reading and the writing end. A real pipe, since Linux cannot open /dev/stdout on a socket. */
export function openPipe(): [number, number] {
  return madePair(MACOS ? pipe(results) : pipe(results, LINUX_CLOEXEC), "pipe");
}

export function openSocketPair(): [number, number] {
  return madePair(socketpair(AF_UNIX, SOCK_STREAM | (MACOS ? 0 : LINUX_CLOEXEC), 0, results), "socketpair");
}

function madePair(result: number, syscall: string): [number, number] {
  if (result < 0) check(koffi.errno(), syscall);
  if (MACOS) for (const fd of results) fcntl(fd, F_SETFD, "int", FD_CLOEXEC);
  return [results[0], results[1]];
}

/** Makes a descriptor non-blocking, and calls back whenever a read would return something. */
export function whenReadable(fd: number, callback: () => void): { close(): void } {
  return koffi.node.poll(fd, { readable: true, disconnect: true }, callback);
}
