// Messages that take a while to work out, and so must not hold up the prompt.

import { printable } from "../editor/printable.ts";
import type { Session } from "./shell.ts";

/** Gives the message, if there is one. The signal is aborted when a line is entered. */
type Find = (signal: AbortSignal) => Promise<string | undefined>;

const waiting: WeakMap<Session, Map<string, Find>> = new WeakMap();

/** It takes the place of a waiting notice with the same key. */
export function noticeAtPrompt(session: Session, key: string, find: Find): void {
  waiting.set(session, (waiting.get(session) ?? new Map<string, Find>()).set(key, find));
}

/** A notice that is not ready when a line is entered is worked out afresh at the next prompt, so none is ever stale. */
export async function showNotices(session: Session, signal: AbortSignal, show: (text: string) => void): Promise<void> {
  for (const [key, find] of waiting.get(session) ?? []) {
    await new Promise(setImmediate);
    const message = await find(signal).catch(() => undefined);
    if (signal.aborted) return;
    waiting.get(session)?.delete(key);
    if (message) show(printable(message));
  }
}
