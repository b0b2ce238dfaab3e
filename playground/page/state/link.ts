// Packs the user's work into a link, and unpacks it.
import { WORK, type Work } from "./work.ts";

/** The work goes into the fragment, which a browser does not send to the server. */
const PREFIX: string = "#work=";
/** Limits the unpacked size, since a short link could unpack to gigabytes. */
const MAX_BYTES: number = 5_000_000;
/** Chromium does not open a longer address. */
const LONGEST_LINK: number = 2_000_000;

/** Undefined if the work is too large for a link. */
export async function linkTo(work: Work): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > MAX_BYTES) return undefined;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const link =
    location.href.replace(/#.*/, "") + PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return link.length > LONGEST_LINK ? undefined : link;
}

export function carriesWork(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

/** Undefined if the link is damaged. */
export async function workIn(fragment: string): Promise<Work | undefined> {
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk: Uint8Array, controller: TransformStreamDefaultController<Uint8Array>): void {
      size += chunk.length;
      if (size > MAX_BYTES) controller.error(new RangeError());
      else controller.enqueue(chunk);
    },
  });
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    const json = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
    return WORK.parse(await new Response(json).json());
  } catch {
    return undefined;
  }
}
