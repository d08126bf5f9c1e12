import type { EditorHost } from "./host.ts";
import type { Configuration } from "./keys/inputrc.ts";
import type { Display } from "./screen/display.ts";
import type { Terminal } from "./terminal.ts";
import type { KillRing } from "./text/kill-ring.ts";

/** What outlasts a line. */
export interface Session {
  readonly terminal: Terminal;
  readonly display: Display;
  readonly host: EditorHost;
  readonly killRing: KillRing;
  configuration: Configuration;
  reloadInputrc(): void;
  lastIncrementalSearch?: string;
  lastSearch?: string;
  lastSearchDirection?: number;
  lastCharacterSearch?: { readonly key: string; readonly character: string };
  keyboardMacro?: string;
  /** For `operate-and-get-next`: the entry that the next line starts on. */
  nextEntry?: { readonly age: number; readonly text: string } | undefined;
}
