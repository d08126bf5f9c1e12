import { describe, expect, test } from "bun:test";
import { foldingDirectory, lacksFolding } from "../support/folding.ts";
import { Project } from "./harness.ts";

const [COMPOSED, DECOMPOSED] = ["caf\u00e9", "cafe\u0301"];
const TRACKED = `mkdir src; for f in a src/f src/g ${COMPOSED}; do echo $f > $f; done; git add .; git commit -qm Files`;
const EDITED = `${TRACKED}; for f in a src/f ${COMPOSED}; do echo mine >> $f; done; echo new > new; echo new > src/new`;
const RESPELLED = `${TRACKED}; git switch -qc other; git mv a A; git mv src moved; git mv moved Src; echo other > A
  git commit -qam Other; git switch -q main`;

describe.skipIf(lacksFolding)("where names fold", () => {
  test.each([
    [EDITED, "mv a A"],
    [EDITED, "!mv a b; !mv b A"],
    [EDITED, "mv src moved; mv moved Src"],
    [EDITED, "!mv src moved; !mv moved Src"],
    [EDITED, `mv ${COMPOSED} b; mv b ${DECOMPOSED}`],
    [EDITED, "!rm A"],
    [EDITED, "!rm -r SRC"],
    [EDITED, `!rm ${DECOMPOSED}`],
    [`${EDITED}; git mv a A`, "reset --hard"],
    [`${RESPELLED}; echo mine > a; echo new > src/new`, "switch -f other"],
    [
      `${TRACKED}; git switch -qc other; touch NEW; git add .; git commit -qm N; git switch -q main; echo mine > new`,
      "switch -f other",
    ],
    ["git branch topic", "branch -M topic Topic"],
    ["git branch topic", "branch -D Topic"],
    ["git branch topic; git commit -q --allow-empty -m Second", "branch -f TOPIC"],
  ])("%#: there and back again", (setUp, line) => {
    using parent = foldingDirectory();
    using project = new Project(setUp, "", parent.path);
    project.roundTrip(line);
  });

  test("a commit on a branch that HEAD spells otherwise", () => {
    using parent = foldingDirectory();
    using project = new Project("git branch topic; git switch -q Topic", "", parent.path);
    project.roundTrip("commit --allow-empty -m Second");
  });

  test("a branch does not come back over one that is spelled otherwise", () => {
    using parent = foldingDirectory();
    using project = new Project("git branch topic; git commit -q --allow-empty -m Second", "", parent.path);
    project.do("branch -D topic\nbranch Topic");
    expect(project.refused(":undo 1")).toContain("Topic is in the way");
  });

  test("nor does a file", () => {
    using parent = foldingDirectory();
    using project = new Project("echo mine > notes", "", parent.path);
    project.do("clean -f");
    project.write("Notes", "later\n");
    expect(project.refused(":undo")).toContain("notes has changed since");
  });

  test("a path after -- may be spelled either way", () => {
    using parent = foldingDirectory();
    using project = new Project(EDITED, "", parent.path);
    expect(project.do("reset -q --hard\n:undo -- SRC")).toContain("restored src/f");
  });
});
