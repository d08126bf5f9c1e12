import { ESCAPE, PASTE_START } from "./keyboard.ts";
import { type BindingTable, Keymap, type KeymapName } from "./keymap.ts";

const control = (key: string): string => String.fromCharCode(key.charCodeAt(0) & 0x1f);
const meta = (key: string): string => ESCAPE + key;
const controlX = (key: string): string => control("x") + key;
const codes = (list: string): string[] => list.split(" ").map(meta);
const DELETE = "\x7f";

/** What xterm, rxvt, tmux, the Linux console and macOS terminals send for their special keys. */
const SPECIAL_KEYS: BindingTable = {
  "previous-history": codes("[A OA"),
  "next-history": codes("[B OB"),
  "forward-char": codes("[C OC"),
  "backward-char": codes("[D OD"),
  "beginning-of-line": codes("[H OH [1~ [7~"),
  "end-of-line": codes("[F OF [4~ [8~"),
  "forward-word": codes("[1;5C [1;3C [1;9C [5C Oc"),
  "backward-word": codes("[1;5D [1;3D [1;9D [5D Od"),
  "delete-char": codes("[3~"),
  "kill-word": codes("[3;5~ [3;3~"),
  "overwrite-mode": codes("[2~"),
  "history-search-backward": codes("[5~"),
  "history-search-forward": codes("[6~"),
  "menu-complete-backward": codes("[Z"),
  "bracketed-paste-begin": [PASTE_START],
};

const EVERY_MODE: BindingTable = {
  "accept-line": ["\r", "\n", meta("OM")],
  "clear-screen": [control("l")],
  "forward-search-history": [control("s")],
  "pick-branch": [controlX("b")],
  "pick-commit": [controlX("c")],
  "pick-file": [controlX("f")],
  "pick-history": [controlX("r")],
  "pick-stash": [controlX("s")],
  "pick-step": [controlX("u")],
  "pick-tag": [controlX("t")],
  "quoted-insert": [control("v"), control("q")],
  "reverse-search-history": [control("r")],
  "transpose-chars": [control("t")],
  "unix-line-discard": [control("u")],
  undo: [control("_")],
  yank: [control("y")],
};

const EMACS: BindingTable = {
  abort: [control("g"), controlX(control("g")), meta(control("g"))],
  "backward-char": [control("b")],
  "backward-delete-char": [DELETE, control("h")],
  "backward-kill-line": [controlX(DELETE)],
  "backward-kill-word": [meta(DELETE), meta(control("h"))],
  "backward-word": [meta("b"), meta(meta("[D"))],
  "beginning-of-history": [meta("<")],
  "beginning-of-line": [control("a")],
  "call-last-kbd-macro": [controlX("e")],
  "capitalize-word": [meta("c")],
  "character-search": [control("]")],
  "character-search-backward": [meta(control("]"))],
  "clear-display": [meta(control("l"))],
  complete: ["\t", meta(ESCAPE)],
  "delete-char": [control("d")],
  "delete-horizontal-space": [meta("\\")],
  "digit-argument": [..."-0123456789"].map(meta),
  "downcase-word": [meta("l")],
  "edit-and-execute-command": [controlX(control("e"))],
  "end-kbd-macro": [controlX(")")],
  "end-of-history": [meta(">")],
  "end-of-line": [control("e")],
  "exchange-point-and-mark": [controlX(control("x"))],
  "forward-char": [control("f")],
  "forward-word": [meta("f"), meta(meta("[C"))],
  "insert-comment": [meta("#")],
  "kill-line": [control("k")],
  "kill-word": [meta("d")],
  "next-history": [control("n")],
  "non-incremental-forward-search-history": [meta("n")],
  "non-incremental-reverse-search-history": [meta("p")],
  "operate-and-get-next": [control("o")],
  "possible-completions": [meta("?"), meta("=")],
  "previous-history": [control("p")],
  "re-read-init-file": [controlX(control("r"))],
  "revert-line": [meta("r"), meta(control("r"))],
  "set-mark": [control("@"), meta(" ")],
  "start-kbd-macro": [controlX("(")],
  "tab-insert": [meta("\t")],
  "transpose-words": [meta("t")],
  undo: [controlX(control("u"))],
  "unix-word-rubout": [control("w")],
  "upcase-word": [meta("u")],
  "yank-last-arg": [meta("."), meta("_")],
  "yank-nth-arg": [meta(control("y"))],
  "yank-pop": [meta("y")],
};

const VI: BindingTable = {
  "vi-eof-maybe": [control("d")],
  "vi-movement-mode": [ESCAPE],
  "vi-unix-word-rubout": [control("w")],
};

const VI_INSERT: BindingTable = {
  "backward-delete-char": [DELETE, control("h")],
  complete: ["\t"],
  "menu-complete": [control("n")],
  "menu-complete-backward": [control("p")],
};

const VI_COMMAND: BindingTable = {
  abort: [control("g")],
  "backward-char": ["h", control("h"), DELETE],
  "beginning-of-line": ["0"],
  "end-of-line": ["$"],
  "forward-char": ["l", " "],
  "insert-comment": ["#"],
  "kill-line": [control("k")],
  "next-history": ["j", "+", control("n")],
  "previous-history": ["k", "-", control("p")],
  "revert-line": ["U"],
  "vi-append-eol": ["A"],
  "vi-append-mode": ["a"],
  "vi-arg-digit": [..."123456789"],
  "vi-change-case": ["~"],
  "vi-change-char": ["r"],
  "vi-change-to": ["c", "C"],
  "vi-char-search": [..."fFtT;,"],
  "vi-column": ["|"],
  "vi-delete": ["x"],
  "vi-delete-to": ["d", "D"],
  "vi-edit-and-execute-command": ["v"],
  "vi-end-word": ["e", "E"],
  "vi-fetch-history": ["G"],
  "vi-first-print": ["^"],
  "vi-goto-mark": ["`"],
  "vi-insert-beg": ["I"],
  "vi-insertion-mode": ["i"],
  "vi-match": ["%"],
  "vi-next-word": ["w", "W"],
  "vi-prev-word": ["b", "B"],
  "vi-put": ["p", "P"],
  "vi-redo": ["."],
  "vi-replace": ["R"],
  "vi-rubout": ["X"],
  "vi-search": ["/", "?"],
  "vi-search-again": ["n", "N"],
  "vi-set-mark": ["m"],
  "vi-subst": ["s", "S"],
  "vi-undo": ["u"],
  "vi-yank-arg": ["_"],
  "vi-yank-to": ["y", "Y"],
};

export function defaultKeymaps(): Record<KeymapName, Keymap> {
  return {
    emacs: new Keymap([SPECIAL_KEYS, EVERY_MODE, EMACS], { insertsText: true }),
    "vi-insert": new Keymap([SPECIAL_KEYS, EVERY_MODE, VI, VI_INSERT], { insertsText: true }),
    "vi-command": new Keymap([SPECIAL_KEYS, EVERY_MODE, VI, VI_COMMAND], { insertsText: false }),
  };
}
