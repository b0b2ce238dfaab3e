// What `report` and `warn` note reaches the user by every way of running rules.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { BananaError, loadRules } from "../../dist/index.js";
import { folder } from "../support/programs.ts";

const RULES = `use "lambda.l" ;
main : exp -> Int ;
main('(loop $x)')   = report(x, "again", main('(loop $x)')) ;
main(exp.lam(_, e)) = main(e) ;
main(exp.app(a, b)) = main(b) + main(a) ;
main(e@'w')         = warn(e, "odd", 1) ;
main(e)             = report(e, text(e) ++ " is unknown", 0) ;`;

/** The exit status, the output and the first line of each error or warning. */
const outcome = ({ status, stdout, stderr }) => [status, stdout, stderr.match(/^\S+ (error|warning): .*/gm) ?? []];
const ODD = "<stdin>:1:2: warning: odd";
const UNKNOWN = "<stdin>:1:4: error: f is unknown";

test("-q hides warnings, whether the run succeeds or fails, in a built program too", () => {
  const work = folder({ "r.rw": RULES });
  expect(work.banana(["build", "r.rw", "-o", "r.mjs"]).status).toBe(0);
  for (const run of [
    (args, input) => work.banana(["rewrite", "r.rw", ...args], input),
    (args, input) => work.spawn(process.execPath, ["r.mjs", ...args], { input }),
  ]) {
    expect(outcome(run([], "(w f)"))).toEqual([1, "", [ODD, UNKNOWN]]);
    expect(outcome(run(["-q"], "(w f)"))).toEqual([1, "", [UNKNOWN]]);
    expect(outcome(run([], " w"))).toEqual([0, "1\n", [ODD]]);
    expect(outcome(run(["-q"], " w"))).toEqual([0, "1\n", []]);
  }
});

test("each file has its own messages, and only a faulty one has no output", () => {
  const work = folder({ "r.rw": RULES, "in/a": "(f g)", "in/b": "w", "in/c": "(f g)" });
  const [status, , messages] = outcome(work.banana(["rewrite", "r.rw", "in", "--out-dir", "out", "--jobs", "2"]));
  expect(status).toBe(1);
  expect(messages.filter((each) => each.startsWith("in/"))).toEqual([
    "in/a:1:2: error: f is unknown",
    "in/a:1:4: error: g is unknown",
    "in/b:1:1: warning: odd",
    "in/c:1:2: error: f is unknown",
    "in/c:1:4: error: g is unknown",
  ]);
  expect(fs.readdirSync(path.join(work.root, "out"))).toEqual(["b"]);
});

test("a limit comes after what was noted", () => {
  const work = folder({ "r.rw": RULES });
  expect(outcome(work.banana(["rewrite", "r.rw", "--max-steps", "1000"], "(loop x)"))).toEqual([
    1,
    "",
    ["<stdin>:1:7: error: again", expect.stringContaining("the limit of 1,000 steps")],
  ]);
});

function messagesOf(action) {
  try {
    action();
  } catch (thrown) {
    if (!(thrown instanceof BananaError)) throw thrown;
    return thrown.diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
  }
}

test("the API returns warnings and throws errors, and a run starts afresh", () => {
  const warned = [];
  const rules = loadRules(RULES, { warn: ({ message }) => warned.push(message) });
  expect(messagesOf(() => rules.run("(w f)"))).toEqual(["warning: odd", "error: f is unknown"]);
  expect(rules.run(" w")).toMatchObject({ output: "1\n", warnings: [{ message: "odd", place: { column: 2 } }] });
  const call = (name) => rules.call("main", { production: "exp.var", arguments: [name] });
  expect(messagesOf(() => call("f"))).toEqual(["error: f is unknown"]);
  expect([call("w"), warned]).toEqual([1, ["odd"]]);
});

test("a function that the host calls back reports into the same run", () => {
  const rules = loadRules(
    String.raw`both : (Int -> Int) -> Int @host ;
      main : Int ;
      main = both(\n -> report(n, "called with " ++ text(n), n)) ;`,
    { functions: { both: (f) => f(1) + f(2) } },
  );
  expect(messagesOf(() => rules.run(""))).toEqual(["error: called with 1", "error: called with 2"]);
});
