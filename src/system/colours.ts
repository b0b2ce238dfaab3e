export type Colour = "bold" | "red" | "green" | "magenta" | "cyan";

const CODES: Readonly<Record<Colour, number>> = { bold: 1, red: 31, green: 32, magenta: 35, cyan: 36 };

/** Colours a text that goes to a terminal, unless the user or the terminal wants no colours. */
export function coloured(text: string, colour: Colour | undefined): string {
  const { NO_COLOR, TERM } = process.env;
  return colour === undefined || NO_COLOR || TERM === "dumb" ? text : `\x1b[${CODES[colour]}m${text}\x1b[0m`;
}
