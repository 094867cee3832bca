import { readFileSync } from "node:fs";
import { hasErrorCode, inputError, messageOf } from "@freshet/input/problems";

export function readUsersFile(file: string, remedy: string): Buffer {
  try {
    return readFileSync(file === "-" ? 0 : file);
  } catch (error) {
    const reason = hasErrorCode(error, "ENOENT") ? "there is no such file" : messageOf(error);
    throw inputError(`cannot be read: ${reason}`, remedy, { file });
  }
}
