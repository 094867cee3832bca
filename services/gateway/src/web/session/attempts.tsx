import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import type { AttemptView, DropView } from "../../views/model.ts";
import { duration, elapsed, moment, plural, size } from "../format.ts";
import { useFeed, useNow } from "../hooks.ts";
import { Facts } from "../parts/controls.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await } from "../parts/notices.tsx";
import { SessionEnd } from "../parts/states.tsx";
import { Text } from "../parts/text.tsx";
import type { Source } from "../source.ts";

const STREAMS = [
  ["stderr", "Standard error"],
  ["stdout", "Standard output"],
] as const;

export function Attempts({ source, drop }: { source: Source; drop: DropView }): VNode {
  const [chosen, choose] = useState<number>();
  const attempt = drop.attempts.find(({ number }) => number === chosen) ?? (drop.attempts.at(-1) as AttemptView);
  const { number, state, command, error, usage = {} } = attempt;
  const logs = useFeed(source.logs(drop.index, number), `${drop.index}/${number}`, state);
  const sessionEnd = useContext(SessionEnd);
  const now = useNow(state === "running" && sessionEnd === 0);
  return (
    <section>
      <div class="segments attempts">
        {drop.attempts.map((each) => (
          <button type="button" key={each.number} aria-pressed={each === attempt} onClick={() => choose(each.number)}>
            <span class={each.state}>
              <Icon name={each.state} />
            </span>
            Attempt {each.number}
          </button>
        ))}
      </div>
      <Facts
        facts={{
          Started: moment(attempt.startedAt),
          Time: (attempt.endedAt > 0 || state === "running") && elapsed(attempt, sessionEnd || (source.madeAt ?? now)),
          "Ran on": attempt.node !== drop.node && attempt.node,
          CPU:
            usage.cpuSeconds !== undefined &&
            `${duration(usage.cpuSeconds)}; asked for ${plural(drop.askedCores, "core")}`,
          Memory:
            usage.peakMemory !== undefined &&
            `${size(usage.peakMemory)} at its peak; asked for ${size(drop.askedMemory || undefined) || "none"}`,
          Read: size(usage.readBytes),
          Written: size(usage.writtenBytes),
          "Exit code": attempt.exitCode?.toString(),
          Error: error !== drop.error && error,
        }}
      />
      {command && <Text title="Command" excerpt={{ text: command, partial: false }} />}
      <Await loaded={logs}>
        {(excerpts) =>
          STREAMS.map(([stream, title]) => (
            <Text
              key={stream}
              title={title}
              excerpt={excerpts[stream]}
              isTail
              path={
                source.path && excerpts[stream].text && `${source.path}/drops/${drop.index}/logs/${number}/${stream}`
              }
            />
          ))
        }
      </Await>
    </section>
  );
}
