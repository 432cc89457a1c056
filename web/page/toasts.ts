/** Messages, and the sign that long work is under way. */
import { element, setText } from "./dom.js";

/** A string is a remark, and anything else is a failure. Null clears the message. */
export function notify(news: unknown): void {
  element("notice").hidden = news === null;
  element("notice").classList.toggle("failure", typeof news !== "string");
  setText("message", news instanceof Error ? news.message : typeof news === "string" ? news : "");
}

/** With no `done`, the bar shows that the share is not known. Null hides it. */
export function showProgress(work: string | null, done?: number): void {
  element("busy").hidden = work === null;
  setText("busy-text", work ?? "");
  if (done === undefined) element("progress").removeAttribute("value");
  else element("progress").setAttribute("value", String(done));
}
