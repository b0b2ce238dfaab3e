// Change this program or macros.x, and run banana exec again. banana exec --watch does that for you.
import { row } from "./row.mjs";

for (let i = 1; i <= 4; i++) console.log(row(4 - i, 2 * i - 1));
#show "banana".length * 7;
