import type { ScannedToken } from "../scan/token.ts";

/**
 * A branch, which is also the top entry of that branch's stack. An action does not change it, but makes a new one, so a
 * fork copies nothing. `below` links the entries of the stack, and `previous` links the history of actions.
 */
export interface Branch {
  readonly state: number;
  /** The height of the whole stack, including the part that it shares with the main stack. */
  readonly height: number;
  /** The entry below this one, or undefined if the rest is the main stack up to `height - 1`. */
  readonly below: Branch | undefined;
  /** The action that made this entry: the token that was shifted, or the item that was reduced. The root has none. */
  readonly action: number | ScannedToken | undefined;
  /** The branch as it was before that action. */
  readonly previous: Branch | undefined;
  /** The length of the history. */
  readonly actionCount: number;
  /** The position after the last token that the branch shifted; see `ScannedToken`. */
  readonly arrival: number;
  /**
   * Whether it tied with another branch in a merge, or comes from one that did. If this branch survives, the text is
   * ambiguous.
   */
  isAmbiguous: boolean;
}
