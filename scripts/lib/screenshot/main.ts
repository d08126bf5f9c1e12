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
  git switch -qc fix/crlf; commit 2026-01-02 'Read files with CRLF'
  git switch -qc feature/search main; commit 2026-01-03 'Search as you type'
  git switch -qc feature/themes main; commit 2026-01-04 'Add a dark theme'
  git switch -q main; echo '// Quoted names' > parser.ts`);

await using shell = await ShellSession.start(sandbox, { columns: 84 });
shell.type("status -s");
await shell.waitFor(() => Boolean(shell.cell(shell.cursor.row, shell.line.indexOf("status"))?.isFgPalette()));
await shell.run("");
await shell.run("commit -qa -m 'Accept quoted names' && :echo Done on $_branch");
await shell.run("log --format=%s | !head -2");
shell.type("switch f\t");
await shell.waitFor("Read files with CRLF");
shell.type("\t\t");
await shell.waitFor(() => Boolean(shell.cell(shell.cursor.row + 2, 2)?.isInverse()));
await Bun.write(join(root, "docs/screenshot.svg"), drawScreen(shell.emulator, shell.rows.length));
