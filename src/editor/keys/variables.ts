import { parseSequence } from "./notation.ts";

/** The Readline variables that have an effect, under their own names. */
export interface Variables {
  "bell-style": "audible" | "visible" | "none";
  "comment-begin": string;
  "completion-ignore-case": boolean;
  "completion-map-case": boolean;
  "disable-completion": boolean;
  "editing-mode": "emacs" | "vi";
  "emacs-mode-string": string;
  "enable-bracketed-paste": boolean;
  "keyseq-timeout": number;
  "menu-complete-display-prefix": boolean;
  "show-all-if-ambiguous": boolean;
  "show-mode-in-prompt": boolean;
  "skip-completed-text": boolean;
  "vi-cmd-mode-string": string;
  "vi-ins-mode-string": string;
}

export function defaultVariables(): Variables {
  return {
    "bell-style": "audible",
    "comment-begin": "#",
    "completion-ignore-case": false,
    "completion-map-case": false,
    "disable-completion": false,
    "editing-mode": "emacs",
    "emacs-mode-string": "@",
    "enable-bracketed-paste": true,
    "keyseq-timeout": 500,
    "menu-complete-display-prefix": false,
    "show-all-if-ambiguous": false,
    "show-mode-in-prompt": false,
    "skip-completed-text": false,
    "vi-cmd-mode-string": "(cmd)",
    "vi-ins-mode-string": "(ins)",
  };
}

export function firstWord(text: string): string {
  return text.split(/\s/, 1)[0]?.toLowerCase() ?? "";
}

/** Passes over a name or a value that it does not know. */
export function setVariable(variables: Variables, name: string, value: string): void {
  const word = firstWord(value);
  const text = /^"((?:[^"\\]|\\.)*)"/.exec(value)?.[1] ?? value;
  switch (name) {
    case "bell-style":
      if (word === "none" || word === "off") variables[name] = "none";
      else variables[name] = word === "visible" ? word : "audible";
      break;
    case "comment-begin":
      variables[name] = text || "#";
      break;
    case "editing-mode":
      if (word === "emacs" || word === "vi") variables[name] = word;
      break;
    case "keyseq-timeout":
      variables[name] = Number.parseInt(word, 10) > 0 ? Number.parseInt(word, 10) : Number.POSITIVE_INFINITY;
      break;
    case "emacs-mode-string":
    case "vi-cmd-mode-string":
    case "vi-ins-mode-string":
      variables[name] = parseSequence(text);
      break;
    case "completion-ignore-case":
    case "completion-map-case":
    case "disable-completion":
    case "enable-bracketed-paste":
    case "menu-complete-display-prefix":
    case "show-all-if-ambiguous":
    case "show-mode-in-prompt":
    case "skip-completed-text":
      variables[name] = word === "" || word === "on" || word === "1";
  }
}
