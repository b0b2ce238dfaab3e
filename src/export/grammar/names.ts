/** Hands out names that are neither reserved nor taken. A name that is gets `_` after it, and then a number too. */
export class Names {
  private readonly taken: Set<string> = new Set();

  /** Two names clash if `fold` makes them equal. */
  constructor(
    reserved: Iterable<string>,
    private readonly fold: (name: string) => string = (name: string): string => name,
  ) {
    for (const name of reserved) this.taken.add(fold(name));
  }

  isFree(name: string): boolean {
    return !this.taken.has(this.fold(name));
  }

  /** `end` follows the number, for a notation in which a last digit has a meaning. */
  take(wish: string, end: string = ""): string {
    let name = wish;
    for (let i = 1; !this.isFree(name); i++) name = i === 1 ? `${wish}_` : `${wish}_${i}${end}`;
    this.taken.add(this.fold(name));
    return name;
  }
}

/** A name of ASCII letters, digits and `_` that begins with a letter, as every language of a generated parser has them. */
export function identifier(name: string): string {
  const ascii = name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/\W/gu, (character) => (character < "\x80" ? "_" : `u${character.codePointAt(0)?.toString(16)}`));
  return /^[a-z]/i.test(ascii) ? ascii : `x${ascii}`;
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** A name in capitals is lowered as a whole, so `URL` does not become `uRL`. */
export function lowerFirst(name: string): string {
  return /[a-z]/.test(name) ? name.charAt(0).toLowerCase() + name.slice(1) : name.toLowerCase();
}
