// The API imports this first, since on an old Node any other module may fail as it loads.
import { assertNodeVersion } from "../text/node-version.ts";

assertNodeVersion();
