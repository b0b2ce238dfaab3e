import { type Diagnostic, error } from "../text/diagnostic.ts";
import { describeLimit } from "../text/limits.ts";

export function tooManyStates(): Diagnostic {
  return error(undefined, `matching the tokens passes ${describeLimit("states")}`, {
    help: 'a pattern such as [ab]* "a" [ab]{40}, which counts back from its end, needs a state for each text',
  });
}
