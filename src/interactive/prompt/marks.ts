import { hostname } from "node:os";
import { isDumb, type Settings } from "../../interpreter/settings.ts";
import type { Environment } from "../../process/command.ts";

/** OSC 133 and OSC 7, by which a terminal finds prompts, output and the working directory. */
export interface Marks {
  readonly promptStart: string;
  readonly promptEnd: string;
  readonly outputStart: string;
  outputEnd(status: number): string;
  directory(path: string): string;
}

export function marksFor(settings: Settings, env: Environment): Marks {
  const enabled = settings.flag("terminalMarks") && !isDumb(env);
  const mark = (text: string): string => (enabled ? `\x1b]${text}\x07` : "");
  return {
    promptStart: mark("133;A"),
    promptEnd: mark("133;B"),
    outputStart: mark("133;C"),
    outputEnd: (status) => mark(`133;D;${status}`),
    directory: (path) => mark(`7;file://${hostname()}${path.split("/").map(encodeURIComponent).join("/")}`),
  };
}
