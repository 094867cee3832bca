import { inputError, messageOf } from "@freshet/input/problems";
import { ErrorCode, type JetStreamManager, NatsError, nanos, StorageType, type StreamInfo } from "nats";

export const DROPS_SUBJECTS = "freshet.drops.*";
/** The stream only bridges short gaps, since the record is the truth. */
export const LONGEST_GAP_MS = 120_000;

const STREAM = "FRESHET_DROPS";

// JetStream's own error codes.
const CLUSTER_UNAVAILABLE = 10008;
const NOT_ENABLED_FOR_ACCOUNT = 10039;
const NAME_IN_USE = 10058;
const STREAM_NOT_FOUND = 10059;
const NOT_ENABLED = 10076;
const STREAM_OFFLINE = 10118;

/** From the best to the least that will do. A server does not tell its limits, so it is asked for each in turn. */
const SHAPES = [3, 1].flatMap((num_replicas) =>
  [128 << 20, 8 << 20].flatMap((max_bytes) =>
    [StorageType.Memory, StorageType.File].map((storage) => ({ num_replicas, max_bytes, storage })),
  ),
);

function hasCode(error: unknown, ...codes: (number | ErrorCode)[]): boolean {
  return error instanceof NatsError && codes.includes(error.api_error?.err_code ?? (error.code as ErrorCode));
}

/** JetStream is electing a leader, or the server that holds the stream is away. */
export function isPassing(error: unknown): boolean {
  return hasCode(error, ErrorCode.Timeout, ErrorCode.Disconnect, CLUSTER_UNAVAILABLE, STREAM_OFFLINE);
}

/** The stream that keeps drop events. One that exists is taken as it is, under any name, since it may be the operator's. */
export async function ensureStream(manager: JetStreamManager): Promise<StreamInfo> {
  try {
    return await manager.streams.info(STREAM);
  } catch (error) {
    if (!hasCode(error, STREAM_NOT_FOUND)) throw error;
  }
  const [other] = await manager.streams.names(DROPS_SUBJECTS).next();
  return other ? manager.streams.info(other) : createStream(manager);
}

async function createStream(manager: JetStreamManager): Promise<StreamInfo> {
  const reasons = new Set<string>();
  for (const shape of SHAPES) {
    try {
      return await manager.streams.add({
        name: STREAM,
        subjects: [DROPS_SUBJECTS],
        max_age: nanos(LONGEST_GAP_MS),
        ...shape,
      });
    } catch (error) {
      // Another service has been quicker.
      if (hasCode(error, NAME_IN_USE)) return manager.streams.info(STREAM);
      if (isPassing(error) || !(error instanceof NatsError && error.api_error)) throw error;
      if (shape.num_replicas === 1) reasons.add(error.api_error.description);
    }
  }
  throw new Error([...reasons].join("; "));
}

/** What to tell the operator when `ensureStream` has failed for good. */
export function refusalOf(error: unknown): Error {
  if (hasCode(error, ErrorCode.NoResponders, NOT_ENABLED)) {
    return inputError("NATS has no JetStream", "Start nats-server with JetStream (-js).");
  }
  // The client puts "503" in place of some of the server's descriptions.
  const reason = (error instanceof NatsError && error.api_error?.description) || messageOf(error);
  const message = `NATS refused the event stream: ${reason}`;
  if (hasCode(error, NOT_ENABLED_FOR_ACCOUNT)) {
    return inputError(message, "Give the account `jetstream: enabled` in the server's configuration.");
  }
  if (hasCode(error, ErrorCode.PermissionsViolation)) {
    return inputError(
      message,
      "Let the user publish to freshet.> and $JS.API.>, and subscribe to freshet.> and _INBOX.>.",
    );
  }
  return inputError(
    message,
    `Make room for a stream of 8 MiB, or create ${STREAM} with the subject ${DROPS_SUBJECTS}.`,
  );
}
