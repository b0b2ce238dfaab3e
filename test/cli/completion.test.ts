import { expect, test } from "vitest";
import { folder, need, printed } from "../support/programs.ts";

test.for([
  ["red", "reduce"],
  ["run --la", "--layout"],
  ["run x --layout ''", "keep canonical pretty"],
  ["check repeat2", "repeat2java.x"],
  // No answer leaves it to the shell to offer files.
  ["run lam", ""],
  ["run x ''", ""],
  ["run x -o ''", ""],
])("bash completes banana %s", ([words, expected], context) => {
  need(context, "bash");
  const line = `eval "$(banana completion bash)"; COMP_WORDS=(banana ${words}); COMP_CWORD=${words.split(" ").length}`;
  const { stdout } = folder({ "lamp.l": "" }).shell(`${line}; _banana; echo "\${COMPREPLY[@]}"`);
  expect(stdout.trim()).toBe(expected);
});

test("zsh is given the words up to the cursor", (context) => {
  need(context, "bash", "zsh");
  const script = `compdef() {}; compadd() { shift; echo $@; }; eval "$(banana completion zsh)"
words=(banana run --lay more); CURRENT=3; _banana`;
  expect(folder({ script }).shell("zsh -f script")).toMatchObject(printed("--layout\n"));
});
