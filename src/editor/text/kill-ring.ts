const CAPACITY = 10;

export class KillRing {
  private readonly kills: string[] = [];
  private index: number = 0;

  get current(): string | undefined {
    return this.kills[this.index];
  }

  add(text: string, join?: "before" | "after"): void {
    const previous = join ? (this.kills.shift() ?? "") : "";
    this.kills.unshift(join === "before" ? text + previous : previous + text);
    this.kills.splice(CAPACITY);
    this.index = 0;
  }

  rotate(): void {
    this.index = (this.index + 1) % Math.max(1, this.kills.length);
  }
}
