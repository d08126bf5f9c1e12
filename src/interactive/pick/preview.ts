import type { Choice } from "../../git/listings/choices.ts";
import type { Choices } from "../../interpreter/builtins/pick-request.ts";

/** Keys that come faster than this start no git. */
const DELAY_MS = 40;

/** Keeps a preview in step with the selected row, and never waits for it. */
export class PreviewPane {
  private choice: Choice | undefined;
  private lines: readonly string[] = [];
  private asking: AbortController | undefined;

  constructor(
    private readonly preview: NonNullable<Choices["preview"]>,
    private readonly repaint: () => void,
  ) {}

  /** What is known of this row so far. With no row, it stops asking. */
  linesFor(choice: Choice | undefined): readonly string[] {
    if (choice === this.choice) return this.lines;
    this.asking?.abort();
    [this.choice, this.lines, this.asking] = [choice, [], new AbortController()];
    if (choice) void this.ask(choice, this.asking.signal);
    return this.lines;
  }

  private async ask(choice: Choice, signal: AbortSignal): Promise<void> {
    await Bun.sleep(DELAY_MS);
    const lines = signal.aborted ? [] : await this.preview(choice, signal).catch(() => []);
    if (signal.aborted) return;
    this.lines = lines;
    this.repaint();
  }
}
