/** A command's arguments. `has` errs towards yes, and `surely` towards no: an option's value can look like an option. */
export class Arguments {
  private readonly options: readonly string[];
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
}
