// The whole notation of .rw files: rw.l with the terms of banana-2.l.
//
// The tool reads .rw files with this very grammar.
"rw.l" + "banana-2.l"
