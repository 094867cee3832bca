// A handler takes the end of its request stream to mean that it has everything. Left alone, grpc-js and nice-grpc end
// the stream in just that way when the caller is killed, cancels or runs out of time.
import type { Http2Session, Http2Stream } from "node:http2";
import { setImmediate } from "node:timers/promises";
import { ServerInterceptingCall, type ServerInterceptor, status } from "@grpc/grpc-js";
import type { ServerMiddleware } from "nice-grpc";
import { unlessAborted } from "./streams.ts";

/** What grpc-js keeps private of a call. The contract suite fails if a new version moves it. */
interface CallInternals {
  stream: Http2Stream;
  decoder: { readState: number };
}

const BETWEEN_MESSAGES = 0;

/** Makes the request stream of a call that was cancelled throw, where it would have ended. */
export const failCancelledRequests: ServerMiddleware = async function* (call, context) {
  if (!call.requestStream) return yield* call.next(call.request, context);
  return yield* call.next(unlessAborted(call.request, context.signal), context);
};

/**
 * Holds back the end of a request stream until the caller has answered a ping. Node reports a lost connection as the
 * stream's end, and a Node client that cancels first ends its stream in the regular way and only then resets it. A ping
 * that is sent after the end is answered after that reset, and never by a caller that has died.
 */
export const confirmRequestEnd: ServerInterceptor = ({ requestStream }, call) => {
  if (!requestStream) return new ServerInterceptingCall(call);
  const { stream, decoder } = call as unknown as CallInternals;

  async function onReceiveHalfClose(passOn: () => void): Promise<void> {
    const answered = stream.session !== undefined && (await pingInTurn(stream.session));
    // An answer may overtake a reset that is sent in the same write, so the rest of what has arrived is read first.
    await setImmediate();
    if (!answered || stream.closed) {
      call.sendStatus({ code: status.UNAVAILABLE, details: "the connection was closed before the request had ended" });
    } else if (decoder.readState !== BETWEEN_MESSAGES) {
      call.sendStatus({ code: status.INVALID_ARGUMENT, details: "the request ends in the middle of a message" });
    } else passOn();
  }

  return new ServerInterceptingCall(call, { start: (next) => next({ onReceiveHalfClose }) });
};

const pings = new WeakMap<Http2Session, { answered: Promise<boolean>; sent: boolean }>();

/** Node allows a connection only ten pings at once, so the calls that end while one is under way share the next. */
function pingInTurn(session: Http2Session): Promise<boolean> {
  const latest = pings.get(session);
  if (latest && !latest.sent) return latest.answered;
  const next = {
    sent: false,
    answered: Promise.resolve(latest?.answered).then((): Promise<boolean> | boolean => {
      next.sent = true;
      return !session.destroyed && new Promise((resolve) => session.ping((error) => resolve(!error)));
    }),
  };
  pings.set(session, next);
  return next.answered;
}
