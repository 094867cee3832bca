import { parentPort, workerData } from "node:worker_threads";
import { perform } from "./array-jobs.ts";

const results = perform(workerData.name, workerData.args);
// Small buffers share Node's pool, which cannot be moved.
const movable = results?.filter((bytes) => bytes.length === bytes.buffer.byteLength).map(({ buffer }) => buffer);
parentPort?.postMessage(results, movable as ArrayBuffer[] | undefined);
