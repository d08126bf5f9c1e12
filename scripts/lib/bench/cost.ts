// Prints a command's milliseconds and peak megabytes. It is a program of its own, since a child's peak starts at its parent's.

const start: number = performance.now();
const { resourceUsage }: Bun.SyncSubprocess = Bun.spawnSync(process.argv.slice(2), {
  stdout: "ignore",
  stderr: "inherit",
});
console.log((performance.now() - start).toFixed(0), (resourceUsage.maxRSS / 1e6).toFixed(0));
