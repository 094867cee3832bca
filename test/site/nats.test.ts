import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { DropEvents } from "@freshet/api/events";
import type { Bus } from "@freshet/bus/bus";
import { connectNatsBus } from "@freshet/bus/nats";
import { silentLogger } from "@freshet/telemetry/log";
import { RetentionPolicy, StorageType, type StreamConfig } from "nats";
import { describe, expect, it, onTestFinished } from "vitest";
import { makeCertificates } from "../support/certificates.ts";
import {
  currentNatsProgram,
  type NatsOptions,
  startNats,
  startNatsCluster,
  streamLeader,
  withJetStream,
} from "../support/nats.ts";
import { scratchDir } from "../support/scratch.ts";
import { until } from "../support/until.ts";

const STREAM = "FRESHET_DROPS";
const subjects = ["freshet.drops.*"];

async function busAt(url: string): Promise<Bus> {
  const bus = await connectNatsBus({ url }, silentLogger);
  onTestFinished(() => bus.close());
  return bus;
}

/** An agent that receives at one address, and a sender at another. Events are told apart by their epoch. */
async function pairAt(receiving: string, sending = receiving) {
  const [receiver, sender] = await Promise.all([busAt(receiving), busAt(sending)]);
  const heard: number[] = [];
  await receiver.receiveDrops("agent", ({ epoch }) => heard.push(epoch));
  const send = (epoch: number): void => sender.sendDrops("agent", DropEvents.create({ session: "s", epoch }));
  const deliver = (epoch: number): Promise<boolean> =>
    until(`event ${epoch} arrives`, () => {
      send(epoch);
      return heard.includes(epoch);
    });
  return { heard, send, deliver };
}

const streamsAt = (url: string): Promise<StreamConfig[]> =>
  withJetStream(url, async (manager) => (await manager.streams.list().next()).map(({ config }) => config));

for (const [version, program, missing] of [
  ["the system's NATS", undefined, false],
  ["the current NATS", currentNatsProgram(), !currentNatsProgram()],
] as const) {
  describe.skipIf(missing)(version, () => {
    async function serverWith(options: NatsOptions = {}) {
      const server = await startNats({ program, ...options });
      onTestFinished(server.stop);
      return server;
    }

    it.each([
      ["max_memory_store: 0, max_file_store: 1G", { storage: "file", max_bytes: 128 << 20 }],
      ["max_memory_store: 20M, max_file_store: 20M", { storage: "memory", max_bytes: 8 << 20 }],
    ])("makes a stream that fits %s", async (jetstream, shape) => {
      const { url } = await serverWith({ jetstream });
      await (await pairAt(url)).deliver(1);
      expect(await streamsAt(url)).toMatchObject([shape]);
    });

    it.each([
      { name: STREAM, subjects, storage: StorageType.File, max_msgs: 10 },
      { name: STREAM, subjects, retention: RetentionPolicy.Workqueue },
      { name: "THEIRS", subjects: ["freshet.>"] },
    ])("leaves an operator's stream as it is: %j", async (config) => {
      const { url } = await serverWith();
      await withJetStream(url, (manager) => manager.streams.add(config));
      const before = await streamsAt(url);
      await (await pairAt(url)).deliver(1);
      expect(await streamsAt(url)).toEqual(before);
    });

    const user = "user: u, password: p";
    it.each<[NatsOptions, RegExp]>([
      [{ jetstream: false }, /no JetStream\n.*-js/],
      [{ jetstream: "max_memory_store: 0, max_file_store: 1M" }, /insufficient storage.*\n {2}Make room/],
      [{ config: `accounts { A { users: [{ ${user} }] } }` }, /not enabled for account\n.*jetstream: enabled/],
      [
        { config: `authorization { users: [{ ${user}, permissions: { publish: "freshet.>" } }] }` },
        /Permissions Violation.*\n {2}Let the user/,
      ],
    ])("gives the real cause with %j", async (options, cause) => {
      const { url } = await serverWith(options);
      await expect(busAt(options.config ? url.replace("//", "//u:p@") : url)).rejects.toThrow(cause);
    });

    it("takes a bare host and port, and a password with a percent sign", async () => {
      await (await pairAt(`127.0.0.1:${(await serverWith()).port}`)).deliver(1);
      const { port } = await serverWith({ credentials: { user: "u", password: "5%x" } });
      await (await pairAt(`nats://u:5%x@127.0.0.1:${port}`)).deliver(1);
    });

    it("shows its certificate to a server that verifies clients, and says what is amiss with TLS", async () => {
      const { ca, cert, key } = makeCertificates(scratchDir());
      const config = `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${ca}", verify: true }`;
      const [secure, plain] = await Promise.all([serverWith({ config }), serverWith()]);
      const busWithTls = (url: string): Promise<Bus> =>
        connectNatsBus({ url, caFile: ca, certFile: cert, keyFile: key }, silentLogger);
      await (await busWithTls(`tls://127.0.0.1:${secure.port}`)).close();
      await expect(busWithTls(secure.url)).rejects.toThrow(/certificate.*\n {2}Write the URL with tls:/);
      await expect(busWithTls(`tls://127.0.0.1:${plain.port}`)).rejects.toThrow("offers no TLS");
    });

    it("replays what an agent has missed, and nothing else", async () => {
      const server = await serverWith();
      const sockets: Socket[] = [];
      const relay = createServer((near) => {
        const far = connect(server.port, "127.0.0.1");
        for (const socket of [near, far]) sockets.push(socket.on("error", () => socket.destroy()));
        near.pipe(far).pipe(near);
      }).listen(0, "127.0.0.1");
      await once(relay, "listening");
      onTestFinished(() => void relay.close());
      const { port } = relay.address() as AddressInfo;
      const { heard, send } = await pairAt(`nats://127.0.0.1:${port}`, server.url);
      send(1);
      await until("the first is heard", () => heard.length > 0);
      relay.close();
      for (const socket of sockets) socket.destroy();
      for (const epoch of [2, 3]) send(epoch);
      const stored = () => withJetStream(server.url, (manager) => manager.streams.info(STREAM));
      await until("all are stored", async () => (await stored()).state.messages === 3);
      relay.listen(port, "127.0.0.1");
      await until("the last is heard", () => heard.includes(3));
      expect(heard).toEqual([1, 2, 3]);
    });

    it.each([
      ["Freshet's own stream", 3],
      ["a stream that only one server has, as Freshet 0.1.0 made it", 1],
    ])("goes on when three servers lose the leader of %s", async (_, replicas) => {
      const servers = await startNatsCluster({ program, jetstream: "max_memory_store: 0, max_file_store: 1G" });
      for (const { stop } of servers) onTestFinished(stop);
      const all = servers.map(({ url }) => url).join();
      if (replicas === 1) await withJetStream(all, (manager) => manager.streams.add({ name: STREAM, subjects }));
      await busAt(all);
      const leader = servers[await streamLeader(servers)];
      expect(await streamsAt(all)).toMatchObject([{ num_replicas: replicas }]);
      const early = await pairAt(leader.url, all);
      await early.deliver(1);
      await leader.kill();
      await early.deliver(2);
      await (await pairAt(all)).deliver(3);
    });
  });
}
