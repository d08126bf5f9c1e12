/** A command's arguments. `has` errs towards yes, and `surely` towards no: an option's value can look like an option. */
export class Arguments {
  private readonly options: readonly string[];
  /** With the values of options, where those are arguments of their own. */
  readonly operands: readonly string[];
  readonly first: string;

  constructor(readonly all: readonly string[]) {
    const end = all.includes("--") ? all.indexOf("--") : all.length;
    this.options = all.slice(0, end).filter((arg) => arg.startsWith("-"));
    this.operands = all.filter((arg, index) => index > end || !arg.startsWith("-"));
    this.first = this.operands[0] ?? "";
  }

  /** Git takes any unambiguous beginning of a long option. */
  has(letters: string, ...names: string[]): boolean {
    return this.options.some((option) =>
      option.startsWith("--")
        ? names.some((name) => name.startsWith(option.slice(2).replace(/=.*/s, "")))
        : [...letters].some((letter) => option.includes(letter)),
    );
  }

  surely(pattern: RegExp): boolean {
    const isValue = (index: number): boolean =>
      /^(-[a-zA-Z]*[emFo]|--(mes|exc)[a-z]*)$/.test(this.all[index - 1] ?? "");
    const found = this.options.some((option) => pattern.test(option) && !isValue(this.all.indexOf(option)));
    return found && !this.options.some((option) => /^--no-(?!contains|merged|color|column|abbrev|verify)/.test(option));
  }

  /** What follows `-x` or `--name`, in the same argument or as the next. */
  valuesOf(letter: string, name: string): string[] {
    return this.all.slice(0, this.all.includes("--") ? this.all.indexOf("--") : undefined).flatMap((arg, at) => {
      const long = /^--([^=]+)(?:=(.*))?$/s.exec(arg);
      const short = letter && new RegExp(`^-[a-zA-Z]*?${letter}(.+)?$`, "s").exec(arg);
      if (long) return name.startsWith(long[1] ?? "") ? (long[2] ?? this.all[at + 1] ?? []) : [];
      return short ? (short[1] ?? this.all[at + 1] ?? []) : [];
    });
  }
}
