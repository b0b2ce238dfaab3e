/** The text from `from` to `to` gives way to `insert`. */
export interface TextChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** The shortest single change that turns `old` into `text`. */
export function changeBetween(old: string, text: string): TextChange {
  const most = Math.min(old.length, text.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < most && old[prefix] === text[prefix]) prefix++;
  while (prefix + suffix < most && old[old.length - suffix - 1] === text[text.length - suffix - 1]) suffix++;
  return { from: prefix, to: old.length - suffix, insert: text.slice(prefix, text.length - suffix) };
}

export function differsOnlyInSpacing(one: string, other: string): boolean {
  return one.replace(/\s+/g, "") === other.replace(/\s+/g, "");
}
