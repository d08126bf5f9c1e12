import { expect, test } from "bun:test";
import { Project } from "./harness.ts";

const TWINS = "git clone -q . ../other";

test("bare :undo and :redo follow -C for that one step, and no further", () => {
  using project = new Project(TWINS);
  project.do("tag older", "../other");
  const said = project.do("tag here\n-C ../other tag there\n:undo\n:redo\n:undo\n:undo");
  expect(said.split("\n").filter((line) => !line.startsWith(" "))).toEqual([
    `Undid 2: -C ../other tag there (in ${project.path("../other")})`,
    `Redid 2: -C ../other tag there (in ${project.path("../other")})`,
    `Undid 2: -C ../other tag there (in ${project.path("../other")})`,
    "Undid 1: tag here",
  ]);
  expect(project.sh("git tag; git -C ../other tag")).toBe("older\n");
});

test("a refusal there says that its numbers are that repository's", () => {
  using project = new Project(`${TWINS}; echo mine > ../other/README`);
  const later = "gitsh.undo=never !sh -c 'echo later > ../other/README'";
  const { output } = project.try(`-C ../other reset -q --hard\n${later}\n:undo`);
  expect(output).toEndWith(`all this is in ${project.path("../other")}: cd there before you name a step`);
});
