const ESCAPES: ReadonlyMap<string, string> = new Map([
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
  ["\\", "\\\\"],
]);

/** `text` with the notation's escapes for backslashes and for whatever cannot be seen. */
export function escaped(text: string): string {
  return text.replace(
    /[\\\p{C}]|[^\P{Z} ]/gu,
    (character) => ESCAPES.get(character) ?? `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

/** `text` as a string of the notation. */
export function quote(text: string): string {
  return `"${escaped(text).replaceAll('"', '\\"')}"`;
}

export function shorten(text: string, limit: number = 60): string {
  return text.length <= limit ? text : `${text.slice(0, limit >> 1)} … ${text.slice(-(limit >> 1))}`;
}

/** `a`, `a or b`, `a, b or c`. */
export function enumerate(items: readonly string[], conjunction: "and" | "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

export function count(amount: number, noun: string): string {
  return `${amount === 0 ? "no" : amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** An order that is the same on every machine, unlike `localeCompare`. */
export function compareTexts(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The candidate that `word` most likely misspells, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.min(3, Math.floor(word.length / 3))) + 1;
  for (const candidate of [...candidates].sort()) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance && distance < word.length) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** The longest candidate that `word` spells out, as `Statement` does `Stm`. */
export function abbreviation(word: string, candidates: Iterable<string>): string | undefined {
  const isShortFor = (candidate: string): boolean =>
    candidate.length > 1 && new RegExp(`^${[...candidate].join(".*")}`, "iu").test(word);
  return [...candidates].filter(isShortFor).sort((a, b) => b.length - a.length)[0];
}

/** A name of one letter is read as that letter: `an s`, `a u`. */
export function withArticle(name: string): string {
  return `${/^[aeio]|^u\p{L}|^[fhlmnrsx](?!\p{L})/iu.test(name) ? "an" : "a"} ${name}`;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const guess = nearest(word, candidates);
  return guess === undefined ? undefined : `did you mean ${guess}?`;
}

/** Insertions, deletions, replacements, and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
