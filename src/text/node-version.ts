/** The same as `engines` in package.json. */
export const OLDEST_NODE: number = 20;

/** What to tell the user if this Node is too old. Undefined if it will do, and in a browser. */
export function nodeTooOld(): string | undefined {
  const version = (globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node;
  if (version === undefined || !(Number.parseInt(version, 10) < OLDEST_NODE)) return undefined;
  return `Node ${OLDEST_NODE} or later is needed, and this is Node ${version}`;
}

export function assertNodeVersion(): void {
  const message = nodeTooOld();
  if (message) throw new Error(`banana: ${message}`);
}
