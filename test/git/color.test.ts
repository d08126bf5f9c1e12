import { expect, test } from "bun:test";
import { parseColor } from "../../src/git/color.ts";
import { parseBoolean } from "../../src/git/config.ts";
import { Sandbox } from "../support/sandbox.ts";

test("colours read as git reads them", () => {
  using sandbox = new Sandbox({ repository: false });
  const colors = [
    ...["", "normal", "red", "normal red", "RED blue", "brightred brightblack", "default default", "-1 7", "8 15"],
    ...["16 255", "#ff00Aa #010203", "bold", "ul red bold", "nobold no-italic", "reverse strike blink dim", "reset"],
    ...["reset green", "256", "red green blue", "bright", "brightdefault", "#ff00", "purple", "nored"],
  ];
  for (const color of colors) {
    const { status, stdout } = sandbox.run(["git", "-c", `a.b=${color}`, "config", "--get-color", "a.b"]);
    expect([color, parseColor(color)]).toEqual([color, status === 0 ? stdout : undefined]);
  }
});

test("booleans read as git reads them", () => {
  using sandbox = new Sandbox({ repository: false });
  for (const value of ["", "true", "Yes", "ON", "false", "no", "Off", "0", "1", "-3", "2k", "maybe", "1x"]) {
    const { status, stdout } = sandbox.run(["git", "-c", `a.b=${value}`, "config", "--type=bool", "a.b"]);
    expect([value, parseBoolean(value)]).toEqual([value, status === 0 ? stdout === "true\n" : undefined]);
  }
});
