import { hasErrorCode } from "@freshet/input/problems";
import type postgres from "postgres";
import { type ClientOptions, connectPostgres, DEFAULT_CONNECT_SECONDS } from "./connect.ts";
import { DatabaseUnavailable } from "./database.ts";
import type { PostgresTarget } from "./libpq/target.ts";

const CLOSING_SECONDS = 5;

/** The connections to one server. */
interface Pool {
  client: postgres.Sql;
  callsUnderWay: number;
  /** Since when calls have been waiting with none of them ending. */
  quietSince: number;
}

/** Connections to whichever of a target's servers fits. When one of them is lost, the server is chosen anew. */
export class FailoverPool {
  private readonly target: PostgresTarget;
  private readonly options: ClientOptions;
  private readonly prepare: (client: postgres.Sql) => void;
  private readonly closing = new AbortController();
  /** Also those that have been replaced, each of which ends with its last call. */
  private readonly pools = new Set<Pool>();
  private readonly watch: NodeJS.Timeout;
  private current?: Pool;
  private connecting?: Promise<Pool>;

  /** Each new client is given to `prepare` before it is used. */
  constructor(target: PostgresTarget, options: ClientOptions, prepare: (client: postgres.Sql) => void) {
    const silenceMs = 1000 * Math.max(1, Number(target.parameters.connect_timeout) || DEFAULT_CONNECT_SECONDS);
    this.prepare = prepare;
    this.target = target;
    this.options = options;
    this.watch = setInterval(() => {
      for (const pool of this.pools) {
        if (pool.callsUnderWay > 0 && Date.now() - pool.quietSince >= silenceMs) void this.abandonIfGone(pool);
      }
    }, silenceMs).unref();
  }

  /** A call that fails with DatabaseUnavailable has the next one look for a server again. */
  async use<T>(call: (client: postgres.Sql) => Promise<T>): Promise<T> {
    const pool = this.current ?? (await this.connect());
    if (pool.callsUnderWay++ === 0) pool.quietSince = Date.now();
    try {
      return await call(pool.client);
    } catch (error) {
      // Within a transaction, Drizzle has wrapped the error.
      const cause = error instanceof Error ? error.cause : undefined;
      if (error instanceof DatabaseUnavailable || cause instanceof DatabaseUnavailable) this.replace(pool);
      throw error;
    } finally {
      pool.callsUnderWay--;
      pool.quietSince = Date.now();
      this.endIfUnused(pool);
    }
  }

  async close(): Promise<void> {
    clearInterval(this.watch);
    this.closing.abort(new DatabaseUnavailable("the database has been closed"));
    await Promise.all([...this.pools].map(({ client }) => client.end({ timeout: CLOSING_SECONDS })));
  }

  private connect(): Promise<Pool> {
    let pool: Pool | undefined;
    // A server that restarts may come back as a standby, so the driver must not simply connect to it again.
    const onclose = (): void => pool && this.replace(pool);
    this.connecting ??= connectPostgres(
      this.target,
      { ...this.options, max_lifetime: null, onclose },
      this.closing.signal,
    )
      .then((client) => {
        this.prepare(client);
        pool = { client, callsUnderWay: 0, quietSince: Date.now() };
        this.pools.add(pool);
        this.current = pool;
        return pool;
      })
      .finally(() => {
        this.connecting = undefined;
      });
    return this.connecting;
  }

  private replace(pool: Pool): void {
    if (this.current === pool) this.current = undefined;
    this.endIfUnused(pool);
  }

  private endIfUnused(pool: Pool): void {
    if (pool === this.current || pool.callsUnderWay > 0 || !this.pools.delete(pool)) return;
    void pool.client.end({ timeout: 0 });
  }

  /** A host that loses power closes nothing, and TCP would wait for it for a quarter of an hour. */
  private async abandonIfGone(pool: Pool): Promise<void> {
    const { host, port } = pool.client.options;
    const servers = this.target.servers.filter((server) => server.address === host[0] && server.port === port[0]);
    const parameters = { ...this.target.parameters, target_session_attrs: "any" };
    const { quietSince } = pool;
    if (servers.length === 0) return;
    try {
      const probe = await connectPostgres({ ...this.target, servers, parameters }, this.options, this.closing.signal);
      await probe.end();
    } catch (error) {
      // Any other failure is an answer from a server that is still there.
      const isGone =
        error instanceof Error && hasErrorCode(error.cause, "CONNECT_TIMEOUT", "EHOSTUNREACH", "ENETUNREACH");
      if (!isGone || pool.quietSince !== quietSince) return;
      this.replace(pool);
      await pool.client.end({ timeout: 0 });
    }
  }
}
