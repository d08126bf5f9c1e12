/** UTF-16 offsets into the source; `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Text extends Range {
  readonly type: "text";
  /** With its escapes resolved. */
  readonly value: string;
  /** Bare text, in which `~`, braces and glob characters have their meaning. */
  readonly active: boolean;
}

export interface Variable extends Range {
  readonly type: "variable";
  readonly name: string;
  readonly braced: boolean;
  readonly closed: boolean;
}

/** `${name:-word}`, `${name:?message}`, and `${name#pattern}` with its kin. */
export interface Modified extends Range {
  readonly type: "modified";
  readonly name: string;
  readonly operator: ":-" | ":?" | "#" | "##" | "%" | "%%";
  readonly parts: readonly Part[];
  /** All that is between the braces, which may be a name itself. */
  readonly whole: string;
  readonly closed: boolean;
}

/** `$(…)` */
export interface Substitution extends Range {
  readonly type: "substitution";
  readonly body: Body;
  readonly closed: boolean;
}

/** `@(…)`, always a word's first part. */
export interface Splice extends Range {
  readonly type: "splice";
  readonly body: Body;
  readonly closed: boolean;
}

/** `$@`, always a word's first part. */
export interface Arguments extends Range {
  readonly type: "arguments";
}

export interface Quoted extends Range {
  readonly type: "quoted";
  readonly quote: '"' | "'";
  readonly parts: readonly Part[];
  readonly closed: boolean;
}

/** Git's own `%(…)`, `@{…}` and `^{…}`. Its value is `open`, the parts, and the matching bracket. */
export interface Punctuation extends Range {
  readonly type: "punctuation";
  readonly open: "(" | "{" | "@{" | "^{";
  readonly parts: readonly Part[];
  readonly closed: boolean;
}

export type Part = Text | Variable | Modified | Substitution | Splice | Arguments | Quoted | Punctuation;

export interface Word extends Range {
  readonly type: "word";
  readonly parts: readonly Part[];
}

/** `NAME=value` before a command. */
export interface Setting extends Range {
  readonly type: "setting";
  readonly name: string;
  readonly value: Word;
}

export interface FileRedirection extends Range {
  readonly type: "redirection";
  readonly fd: 0 | 1 | 2;
  readonly mode: "read" | "write" | "append";
  /** Missing only where the parse has a problem. */
  readonly target: Word | undefined;
}

export interface Duplication extends Range {
  readonly type: "redirection";
  readonly fd: 1 | 2;
  readonly mode: "duplicate";
  readonly to: 1 | 2;
}

export type Redirection = FileRedirection | Duplication;

/** Its range takes in the blanks after it. */
interface AnyStage extends Range {
  readonly settings: readonly Setting[];
  readonly redirections: readonly Redirection[];
}

/** One with no words marks the place of a missing command. */
export interface Command extends AnyStage {
  readonly type: "command";
  /** A `!` was typed in front. It is not part of the first word. */
  readonly bang: boolean;
  readonly words: readonly Word[];
}

export interface Group extends AnyStage {
  readonly type: "group";
  readonly body: Body;
  readonly closed: boolean;
}

export interface Branch {
  readonly condition: Node;
  readonly body: Body;
}

export interface If extends AnyStage {
  readonly type: "if";
  readonly branches: readonly Branch[];
  readonly otherwise: Body | undefined;
}

export interface While extends AnyStage, Branch {
  readonly type: "while";
}

export interface Not extends AnyStage {
  readonly type: "not";
  readonly condition: Node;
}

export interface Name extends Range {
  readonly text: string;
}

export interface For extends AnyStage {
  readonly type: "for";
  readonly name: Name;
  readonly words: readonly Word[];
  readonly body: Body;
}

export interface Definition extends AnyStage {
  readonly type: "function";
  readonly name: Name;
  readonly body: Body;
}

export interface Defer extends AnyStage {
  readonly type: "defer";
  readonly body: Body;
}

export type Form = Group | If | While | Not | For | Definition | Defer;

export type Stage = Command | Form;

export interface Chain extends Range {
  readonly type: "or" | "and" | "pipeline";
  readonly items: readonly Node[];
}

export type Node = Stage | Chain;

export type Body = readonly Node[];

export interface Comment extends Range {
  /** As in `fix#12`, which is likelier a slip than a comment. */
  readonly touchesWord: boolean;
}

export interface Problem {
  /** Incomplete if more input could mend it. */
  readonly verdict: "incomplete" | "invalid";
  readonly message: string;
  readonly offset: number;
}

export interface Parse extends Range {
  readonly source: string;
  readonly body: Body;
  readonly comments: readonly Comment[];
  readonly operators: readonly Range[];
  /** The first one. Without any, the input is complete. */
  readonly problem: Problem | undefined;
}

/** A line as bash would read it. Its tree shows the commands and their words, and is never run. */
export interface ShParse extends Parse {
  /** Where it has what only sh has: a keyword, `[[`, `$((`, `<<`, `<(`, `&`, a backtick, `NAME=value` alone. */
  readonly shSyntax: readonly Range[];
  /** Where it has a `(` after a command's words, as only gitsh has. */
  readonly gitshSyntax: readonly Range[];
  /** Some commands are not in the tree, such as those in a here-document. */
  readonly hidesCommands: boolean;
}
