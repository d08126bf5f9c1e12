import { Session } from "./session.ts";
import { type Contender, GITSH, peers } from "./shells.ts";
import { medians, TYPING_MS } from "./waits.ts";
import { printHeading, printRow, small, write } from "./workshop.ts";

/** Functions of about the size and shape of a version manager's. */
function functionsOf(bytes: number): string {
  const step = (index: number): string => `  case "\${1-}" in
    --step-${index} | -s${index}) if [ -n "\${TOOL_DIR-}" ]; then printf '%s\\n' "$(command ls "$TOOL_DIR/${index}")"; fi ;;
  esac
`;
  let text = "";
  for (let count = 0; text.length < bytes; count++)
    text += `tool_${count}() {\n${Array.from({ length: 12 }, (_, index) => step(index)).join("")}}\n`;
  return text;
}

/** From Enter to a prompt with the repository's state, the second time that the line runs. */
function enter(shell: Contender, line: string, before: string = line): () => Promise<number> {
  const answer = new RegExp(`done\r\n.*${shell.truePrompt.source}`, "s");
  return async () => {
    await using session = new Session(shell.argv, small());
    await session.until(shell.prompt);
    await session.send(`${before}\r`, answer);
    await session.send(line, /\w/);
    await Bun.sleep(TYPING_MS);
    return await session.send("\r", answer);
  };
}

export async function sh(): Promise<void> {
  const fish = peers().at(-1) ?? GITSH;
  const loop = "for a in ne; do echo do$a; done";
  const own = "git tag -l x | cat && echo do''ne";
  const load = `source ${write("functions.sh", functionsOf(200_000))}; ${loop}`;
  const noHabits = ":set gitsh.shellHabits false; :echo do''ne";
  const [itself = 0, spelledOut = 0, inBash = 0, inFish = 0, loaded = 0] = await medians([
    enter(GITSH, own),
    enter(GITSH, "tag -l x | !cat && !echo do''ne", noHabits),
    enter(GITSH, loop),
    enter(fish, "for a in ne; echo do$a; end"),
    enter(GITSH, loop, load),
  ]);
  const row = (name: string, time: number, peer: number, result: string, goal: string): void =>
    printRow(name, time.toFixed(1), peer.toFixed(1), result, goal);
  printHeading("Line of sh, small (ms)", "gitsh", "Peer", "Result", "Goal");
  row("run by gitsh, against the same with habits off", itself, spelledOut, (itself / spelledOut).toFixed(2), "1");
  row("run by bash, against fish", inBash, inFish, (inBash / inFish).toFixed(2), "1");
  row("with 200 KB of functions, against none", loaded, inBash, `+${(loaded - inBash).toFixed(1)} ms`, "+30 ms");
}
