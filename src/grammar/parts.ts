// The parts of a production, which are its slots and those of its groups.
import { groupOf, type Production, type Slot } from "./language.ts";

/** The index of a slot and, within groups, that of one slot of each group in turn. */
export type Address = readonly number[];

export interface Part {
  readonly address: Address;
  readonly slot: Slot;
  readonly name: string | undefined;
}

/** In the order of the text, with each group before its own parts. */
export function partsOf({ slots, partNames }: Production, above: Address = []): Part[] {
  return slots.flatMap((slot, i) => {
    const address = [...above, i];
    const group = groupOf(slot);
    return [{ address, slot, name: partNames[i] }, ...(group ? partsOf(group, address) : [])];
  });
}

/** The part that `$name` means, given what follows the dollar sign: a part's name, or the number of a slot. */
export function partNamed(production: Production, name: string): Part | undefined {
  const isNumber = /^\d+$/.test(name);
  return partsOf(production).find((part) =>
    isNumber ? part.address.length === 1 && part.address[0] === Number(name) - 1 : part.name === name,
  );
}

/** How a rule may write the part: `$test`, `$2`, or for an unnamed part of a group, `$2.1`. */
export function gapFor({ name, address }: Part): string {
  return `$${name ?? address.map((index) => index + 1).join(".")}`;
}
