import type { Readable } from "node:stream";
import { DeleteObjectCommand, GetObjectCommand, HeadObjectCommand } from "@aws-sdk/client-s3";
import { download } from "../transfer.ts";
import { clientFor, serverOf } from "./client.ts";
import { failure, isNamed, named, type S3Object, s3Request } from "./requests.ts";

/** Undefined if there is no such object. */
export async function s3Size(object: S3Object, signal: AbortSignal): Promise<number | undefined> {
  try {
    const head = await s3Request("look up", object, signal, (client, options) =>
      client.send(new HeadObjectCommand(named(object)), options),
    );
    return head.ContentLength ?? 0;
  } catch (error) {
    if (isNamed(error, "NotFound")) return undefined;
    throw error;
  }
}

/** The bytes as they are stored, whatever Content-Encoding the object has. */
export function s3Download(object: S3Object, abortSignal: AbortSignal): AsyncGenerator<Uint8Array> {
  return download(serverOf(object, object.bucket), abortSignal, async function* () {
    try {
      const client = await clientFor(object);
      yield* (await client.send(new GetObjectCommand(named(object)), { abortSignal })).Body as Readable;
    } catch (error) {
      throw failure("read", object, error);
    }
  });
}

export async function s3Delete(object: S3Object): Promise<void> {
  await s3Request("delete", object, new AbortController().signal, (client, options) =>
    client.send(new DeleteObjectCommand(named(object)), options),
  );
}
