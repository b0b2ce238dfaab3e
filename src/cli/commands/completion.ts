import { print } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";

/**
 * Each script passes the words up to the cursor to `banana --complete`, and offers file names if that prints nothing.
 * The scripts of yargs do neither.
 */
const SCRIPTS: ReadonlyMap<string, string> = new Map([
  [
    "bash",
    `_banana() { COMPREPLY=($(banana --complete "\${COMP_WORDS[@]:1:COMP_CWORD}")); }
complete -o default -F _banana banana
`,
  ],
  [
    "zsh",
    `_banana() { compadd -- $(banana --complete "\${(@)words[2,CURRENT]}") || _files; }
(( $+functions[compdef] )) || { autoload -U compinit && compinit; }
compdef _banana banana
`,
  ],
]);

export function printScript(shell: string = process.env.SHELL?.endsWith("zsh") ? "zsh" : "bash"): void {
  const script = SCRIPTS.get(shell);
  if (script === undefined) throw new UsageError(`there is completion for bash and zsh, not for ${shell}`);
  print(script);
}
