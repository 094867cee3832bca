import type { VNode } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { AttemptView, DropView, Excerpt } from "../../views/model.ts";
import { download } from "../api.ts";
import { elapsed, moment, plain } from "../format.ts";
import { useAction, useFeed, useNow } from "../hooks.ts";
import { Facts } from "../parts/controls.tsx";
import { Icon } from "../parts/icon.tsx";
import { Await, Failure } from "../parts/notices.tsx";
import { SessionEnd } from "../parts/states.tsx";
import type { Source } from "../source.ts";

const STREAMS = [
  ["stderr", "Standard error"],
  ["stdout", "Standard output"],
] as const;

export function Attempts({ source, drop }: { source: Source; drop: DropView }): VNode {
  const [chosen, choose] = useState<number>();
  const attempt = drop.attempts.find(({ number }) => number === chosen) ?? (drop.attempts.at(-1) as AttemptView);
  const { number, state, command, error } = attempt;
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
          Time: (attempt.endedAt > 0 || state === "running") && elapsed(attempt, sessionEnd || now),
          "Ran on": attempt.node !== drop.node && attempt.node,
          "Exit code": attempt.exitCode?.toString(),
          Error: error !== drop.error && error,
        }}
      />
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
      {command && <Text title="Command" excerpt={{ text: command, partial: false }} />}
    </section>
  );
}

interface TextProps {
  title: string;
  excerpt: Excerpt;
  /** It is the end of something that grows, and stays scrolled there unless the reader has scrolled away. */
  isTail?: boolean;
  /** Where the whole can be downloaded. */
  path?: string;
}

export function Text({ title, excerpt: { text, partial, unavailable }, isTail, path }: TextProps): VNode {
  const saving = useAction();
  const box = useRef<HTMLPreElement>(null);
  const follows = useRef(isTail);
  useLayoutEffect(() => {
    if (follows.current) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [text]);
  function noteScroll(): void {
    const { scrollTop, clientHeight, scrollHeight } = box.current as HTMLPreElement;
    follows.current = isTail && scrollTop + clientHeight >= scrollHeight - 4;
  }
  return (
    <section class="text" aria-label={title}>
      <header>
        <h3>{title}</h3>
        <span class="muted grow">{partial && text && `only its ${isTail ? "end" : "start"}`}</span>
        {path && (
          <button type="button" class="quiet" onClick={() => saving.run(() => download(path))}>
            <Icon name="download" /> Download
          </button>
        )}
      </header>
      <Failure error={saving.error} />
      {text ? (
        <pre ref={box} onScroll={noteScroll}>
          {plain(text)}
        </pre>
      ) : (
        <p class="muted">{unavailable ?? "Empty."}</p>
      )}
    </section>
  );
}
