import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { DataPreview } from "../../views/model.ts";
import { download } from "../api.ts";
import { plain } from "../format.ts";
import { useAction } from "../hooks.ts";
import { Icon } from "./icon.tsx";
import { Failure } from "./notices.tsx";

export function DownloadButton({
  path,
  label = "Download",
  quiet,
}: {
  path: string;
  label?: string;
  quiet?: boolean;
}): VNode {
  const saving = useAction();
  return (
    <>
      <button type="button" class={quiet ? "quiet small" : undefined} onClick={() => saving.run(() => download(path))}>
        <Icon name="download" /> {label}
      </button>
      <Failure error={saving.error} />
    </>
  );
}

interface ContentProps {
  title: string;
  excerpt: DataPreview;
  /** It is the end of something that grows, and stays scrolled there unless the reader has scrolled away. */
  isTail?: boolean;
}

/** A user's bytes, which only ever become a text node or the source of an `img`. */
export function Content({ title, excerpt: { text, image, unavailable }, isTail }: ContentProps): VNode {
  const box = useRef<HTMLPreElement>(null);
  const follows = useRef(isTail);
  useLayoutEffect(() => {
    if (follows.current) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [text]);
  function noteScroll(): void {
    const { scrollTop, clientHeight, scrollHeight } = box.current as HTMLPreElement;
    follows.current = isTail && scrollTop + clientHeight >= scrollHeight - 4;
  }
  if (image) return <img class="picture" src={image} alt={title} />;
  if (!text) return <p class="muted">{unavailable ?? "Empty."}</p>;
  return (
    <pre ref={box} onScroll={noteScroll}>
      {plain(text)}
    </pre>
  );
}

/** `path` is where the whole can be downloaded. */
export function Text({ path, ...content }: ContentProps & { path?: string }): VNode {
  const { title, excerpt, isTail } = content;
  return (
    <section class="text" aria-label={title}>
      <header>
        <h3>{title}</h3>
        <span class="muted grow">{excerpt.partial && excerpt.text && `only its ${isTail ? "end" : "start"}`}</span>
        {path && <DownloadButton path={path} quiet />}
      </header>
      <Content {...content} />
    </section>
  );
}
