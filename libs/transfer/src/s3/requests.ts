import type { S3Client, S3ServiceException } from "@aws-sdk/client-s3";
import { messageOf } from "@freshet/input/problems";
import { Silence } from "../http/exchange.ts";
import { refusal } from "../http/statuses.ts";
import { reworded, Setback } from "../setback.ts";
import { transfer } from "../transfer.ts";
import { clientFor, type S3Access, serverOf } from "./client.ts";

/** S3 gives these passing failures a status of 400 or 409. */
const PASSING = ["RequestTimeout", "OperationAborted", "IncompleteBody"];

export interface S3Object extends S3Access {
  bucket: string;
  key: string;
}

export function named({ bucket, key }: S3Object): { Bucket: string; Key: string } {
  return { Bucket: bucket, Key: key };
}

/** Whether S3 gave one of these error codes, in this error or in the one that caused it. */
export function isNamed(error: unknown, ...names: string[]): boolean {
  return error instanceof Error && (names.includes(error.name) || isNamed(error.cause, ...names));
}

/** Sends one request as a transfer of its own. Each that Freshet uses is safe to repeat. */
export function s3Request<T>(
  action: string,
  object: S3Object,
  signal: AbortSignal,
  send: (client: S3Client, options: { abortSignal: AbortSignal }) => Promise<T>,
): Promise<T> {
  return transfer(serverOf(object, object.bucket), signal, async () => {
    try {
      return await send(await clientFor(object), { abortSignal: signal });
    } catch (error) {
      throw failure(action, object, error);
    }
  });
}

export function failure(action: string, { bucket, key, endpoint }: S3Object, error: unknown): Error {
  const { $metadata, $response } = error as Partial<S3ServiceException>;
  const status = $metadata?.httpStatusCode;
  const advice =
    isNamed(error, "CredentialsProviderError") || status === 403
      ? ". Check the credentials: the profile, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."
      : "";
  const place = `s3://${bucket}/${key}${endpoint ? ` at ${endpoint}` : ""}`;
  const message = `cannot ${action} ${place}: ${messageOf(error)}${status ? ` (HTTP ${status})` : ""}${advice}`;
  // After a refusal for a wrong clock, the SDK signs with the server's time.
  const clockCorrected = $metadata && "clockSkewCorrected" in $metadata;
  if (error instanceof Silence || clockCorrected || isNamed(error, ...PASSING)) return new Setback("faulty", message);
  if (!status || error instanceof Setback) return reworded(error, message);
  return Object.assign(refusal({ status, headers: $response?.headers ?? {} }, message, true), { cause: error });
}
