import type { Variables } from "../keys/variables.ts";
import type { Size, Terminal } from "../terminal.ts";
import { type Frame, type View, visibleFrame, wholeFrame } from "./frame.ts";
import { AnsiPainter, type Painter } from "./painter.ts";
import { PlainPainter } from "./plain-painter.ts";

type Environment = Readonly<Record<string, string | undefined>>;

const FLASH_MS = 50;

/** Whether a resize wraps the edited line again. A terminal cannot be asked; those unknown are taken not to. */
function rewrapsOnResize(env: Environment): boolean {
  return (
    /^(tmux|screen|alacritty|foot|wezterm|rxvt-unicode|xterm-(kitty|ghostty))/.test(env.TERM ?? "") ||
    /^(Apple_Terminal|iTerm|WezTerm|ghostty|tmux)/.test(env.TERM_PROGRAM ?? env.LC_TERMINAL ?? "") ||
    Boolean(env.VTE_VERSION || env.KONSOLE_VERSION || env.WT_SESSION || env.ALACRITTY_WINDOW_ID)
  );
}

/** Gathers output so that each frame is one write. */
export class Display {
  readonly isDumb: boolean;
  private readonly terminal: Terminal;
  private readonly painter: Painter;
  private frame: Frame | undefined;
  private pending: string = "";
  private bell: Variables["bell-style"] = "none";

  constructor(terminal: Terminal, env: Environment) {
    this.terminal = terminal;
    this.isDumb = !env.TERM || env.TERM === "dumb";
    this.painter = this.isDumb ? new PlainPainter() : new AnsiPainter({ rewraps: rewrapsOnResize(env) });
  }

  get size(): Size {
    const { columns, rows } = this.terminal.size();
    // A dumb terminal may or may not wrap at its last column, so that one stays empty.
    return { columns: Math.max(2, this.isDumb ? columns - 1 : columns), rows };
  }

  /** Starts a frame below whatever other programs wrote. */
  begin(): void {
    this.painter.forget();
    this.frame = undefined;
    this.pending += this.painter.freshRow(this.size.columns);
  }

  paint(view: View): void {
    this.frame = visibleFrame(view, this.size, this.frame);
    this.flush(this.painter.paint(this.frame));
  }

  /** Paints the view whole, and goes to the row below it. */
  finish(view: View): void {
    this.flush(this.painter.paint(wholeFrame(view, this.size)) + this.painter.leave());
  }

  erase(): void {
    this.flush(this.painter.erase());
  }

  /** Takes effect with the next frame, as do the methods below. */
  printAbove(lines: string): void {
    this.pending += this.painter.erase() + lines;
  }

  clearScreen({ scrollback }: { readonly scrollback: boolean }): void {
    this.pending += this.painter.clearScreen(scrollback);
  }

  ring(style: Variables["bell-style"]): void {
    this.bell = style;
  }

  private flush(frame: string): void {
    const output = this.pending + (this.bell === "audible" ? "\x07" : "") + frame;
    if (output !== "") this.terminal.write(output);
    if (this.bell === "visible" && !this.isDumb) {
      this.terminal.write("\x1b[?5h");
      Bun.sleepSync(FLASH_MS);
      this.terminal.write("\x1b[?5l");
    }
    this.pending = "";
    this.bell = "none";
  }
}
