// The script of the sandboxed frame. It hands the program to a worker, which has no DOM to navigate with, and whose
// endless loop blocks no page.

/** The code of runtime.ts, which scripts/build.ts defines. */
declare const RUNTIME_SCRIPT: string;

// Another site could frame this file without `sandbox`, to run its own code with the origin of the site that serves it.
if (self.origin === "null")
  self.onmessage = ({ source, data, ports }: MessageEvent<string>): void => {
    if (source !== parent) return;
    self.onmessage = null;
    const worker = new Worker(URL.createObjectURL(new Blob([RUNTIME_SCRIPT], { type: "text/javascript" })));
    worker.postMessage(data, [...ports]);
  };
