// Tells the core how full Node's heap is, so that it can stop with a message before Node would abort.
import type V8 from "node:v8";
import vm from "node:vm";
import { error, Failure } from "../text/diagnostic.ts";
import { describeHeap, heapAdvice, setHeap } from "../text/memory.ts";

/** Without `--max-old-space-size`, about this share of the heap's limit belongs to the old generation. */
const OLD_SHARE: number = 0.95;

export function watchHeap(): void {
  let capacity: number | undefined;
  let collect: (() => void) | undefined;
  setHeap({
    // Young objects count too, since one collection may make all of them old.
    used: (): number => v8().getHeapStatistics().used_heap_size,
    capacity(): number {
      capacity ??= capacityByOption() ?? OLD_SHARE * v8().getHeapStatistics().heap_size_limit;
      return capacity;
    },
    collect(): void {
      v8().setFlagsFromString("--expose-gc");
      collect ??= vm.runInNewContext("gc") as () => void;
      collect();
    },
    fail(): never {
      throw new Failure(error(undefined, `this needs more than ${describeHeap()}`, { help: heapAdvice() }));
    },
  });
}

/**
 * The value of `--max-old-space-size`. V8 reports only the limit of both generations together, which is far too high if
 * the old generation is small.
 */
function capacityByOption(): number | undefined {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = Number([...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  return megabytes > 0 ? megabytes * 2 ** 20 : undefined;
}

/** The module is loaded on demand, since a short run never asks about the heap. */
function v8(): typeof V8 {
  return require("node:v8");
}
