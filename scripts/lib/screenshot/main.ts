import { join } from "node:path";
import { Sandbox } from "../../../test/support/sandbox.ts";
import { ShellSession } from "../../../test/support/shell.ts";
import { root } from "../generate.ts";
import { drawScreen } from "./svg.ts";

using sandbox = new Sandbox();
// The dates give the menu its order.
sandbox.sh(`
  commit() { GIT_AUTHOR_DATE=$1T12:00Z GIT_COMMITTER_DATE=$1T12:00Z git commit -q --allow-empty -m "$2" $3; }
  touch parser.ts; git add parser.ts; commit 2026-01-01 'Add the parser' '--amend --reset-author'
  git switch -qc fix/search-crlf; commit 2026-01-02 'Search files with CRLF'
  git switch -qc feature/JIRA-7-search main; commit 2026-01-03 'Search as you type'
  git switch -qc feature/themes main; commit 2026-01-04 'Add a dark theme'
  git switch -q main; echo '// Quoted names' > parser.ts; echo 'Quote them' >> README`);

await using shell = await ShellSession.start(sandbox, { columns: 84 });
shell.type("status -s");
await shell.waitFor(() => Boolean(shell.cell(shell.cursor.row, shell.line.indexOf("status"))?.isFgPalette()));
await shell.run("");
await shell.run("reset --hard");
await shell.waitForLine("project main@");
await shell.run(":undo");
await shell.waitForLine("project main&");
await shell.run("cat parser.ts");
shell.type("switch search\t");
await shell.waitFor("Search files with CRLF");
shell.type("\t");
await shell.waitFor(() => Boolean(shell.cell(shell.cursor.row + 1, 2)?.isInverse()));
await Bun.write(join(root, "docs/screenshot.svg"), drawScreen(shell.emulator, shell.rows.length));
