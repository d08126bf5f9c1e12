import type { Completion } from "./host.ts";
import { LineEnded } from "./keys/key-reader.ts";
import type { Variables } from "./keys/variables.ts";
import { Menu } from "./screen/menu.ts";
import type { Session } from "./session.ts";
import type { TextBuffer } from "./text/buffer.ts";

const WATCH_INTERVAL_MS = 10;
/** Keys behind an Enter may be meant for that command, so they are left unread until Tab seems to be stuck. */
const STUCK_MS = 1000;

/** As much of a line as completing it needs. */
interface CompletedLine {
  readonly session: Session;
  readonly variables: Variables;
  readonly buffer: TextBuffer;
  readonly menu: OpenMenu | undefined;
  paint(): void;
}

export interface Query {
  readonly answer: Promise<Completion | undefined>;
  readonly controller: AbortController;
}

export function startQuery(line: CompletedLine): Query {
  const { text, cursor } = line.buffer;
  const controller = new AbortController();
  const ignoreCase = line.variables["completion-ignore-case"];
  const mapCase = ignoreCase && line.variables["completion-map-case"];
  // A second Tab wants the same answer.
  const hasKeyWaiting = (): boolean => /[^\t]/.test(line.session.terminal.keyboard.waiting);
  const { signal } = controller;
  const answer = line.session.host.complete({ text, cursor, ignoreCase, mapCase, signal, hasKeyWaiting });
  return { answer: answer.catch(() => undefined), controller };
}

/** Holds later keys back, to keep them in order, but watches them for Ctrl-C. Undefined after `patienceMs`. */
export async function waitFor<T>(
  line: CompletedLine,
  work: Promise<T>,
  { controller, patienceMs }: { readonly controller?: AbortController; readonly patienceMs?: number },
): Promise<T | undefined> {
  const { terminal } = line.session;
  const started = performance.now();
  const watch = Promise.withResolvers<undefined>();
  const timer = setInterval(() => {
    const waited = performance.now() - started;
    line.paint();
    const isInterrupted = terminal.keyboard.skipPast(terminal.controlKeys().interrupt, {
      pastEnter: waited > STUCK_MS,
    });
    if (isInterrupted || terminal.keyboard.closed) {
      watch.reject(new LineEnded({ kind: isInterrupted ? "interrupted" : "end" }));
      controller?.abort();
      clearInterval(timer);
    } else if (patienceMs !== undefined && waited > patienceMs) watch.resolve(undefined);
  }, WATCH_INTERVAL_MS);
  try {
    return await Promise.race([watch.promise, work]);
  } finally {
    clearInterval(timer);
  }
}

/** Keeps a menu in step with the text. Typing never waits for it; a key that acts on the menu does. */
export class OpenMenu {
  shown: Menu;
  /** Deleting back past this closes the menu. */
  readonly openedAt: number;
  private readonly line: CompletedLine;
  /** The text that `#query`, or else `shown`, is about. */
  private text: string;
  private query: Query | undefined;

  constructor(line: CompletedLine, menu: Menu) {
    this.line = line;
    this.shown = menu;
    this.text = line.buffer.text;
    this.openedAt = line.buffer.cursor;
  }

  /** Starts to fetch whatever is out of date, and paints when it comes. */
  catchUp(): void {
    const line = this.line;
    const repaint = (): void => {
      if (line.menu === this) line.paint();
    };
    if (this.text !== line.buffer.text) void this.narrow().then(repaint);
    else if (!this.query) void this.shown.describePage()?.then(repaint);
  }

  async settled(): Promise<Menu> {
    if (this.text !== this.line.buffer.text) void this.narrow();
    if (this.query) await waitFor(this.line, this.query.answer, this.query);
    return this.shown;
  }

  close(): void {
    this.query?.controller.abort();
    this.query = undefined;
  }

  private narrow(): Promise<unknown> {
    this.close();
    this.text = this.line.buffer.text;
    const { answer, controller } = startQuery(this.line);
    const shown = answer.then((completion) => {
      if (controller.signal.aborted) return undefined;
      const nothing = { ...this.shown.completion, candidates: [] };
      this.shown = new Menu(completion ?? nothing, this.line.session.display.size, this.shown);
      this.query = undefined;
      return completion;
    });
    this.query = { answer: shown, controller };
    return shown;
  }
}
