// Reads the text of a banana.json. Its paths are left as they are written.
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import type * as z from "zod/mini";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { badJson, emptyValue, keyTwice, missingKey, unknownKey, wrongValue } from "./errors.ts";
import { ENTRY_KEYS, ProjectSchema, type WrittenEntry } from "./schema.ts";

type Path = readonly (string | number)[];

export interface PlacedEntry extends WrittenEntry {
  /** The place of the value at a path within the entry or, if there is none, of the entry's opening brace. */
  placeOf(...path: Path): Span;
}

/** The entries of the file. It fails with all the faults in them, or with the first in the JSON itself. */
export function readProject(source: Source): PlacedEntry[] {
  const errors: ParseError[] = [];
  // Comments and a comma at the end are no JSON, but their meaning is plain.
  const root = parseTree(source.text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || !root) {
    const [{ error, offset, length }] = errors;
    throw new Failure(badJson(source.span(offset, offset + length), printParseErrorCode(error)));
  }
  const spanOf = ({ type, offset, length }: Node): Span =>
    source.span(offset, offset + (type === "object" || type === "array" ? 1 : length));
  const placeOf = (path: Path): Span => {
    const node = findNodeAtLocation(root, [...path]);
    return node ? spanOf(node) : placeOf(path.slice(0, -1));
  };
  const faultsOf = (issue: z.core.$ZodIssue): Diagnostic[] => {
    const path = issue.path as Path;
    const node = findNodeAtLocation(root, [...path]);
    if (issue.code === "unrecognized_keys") {
      const keys = keysOf(node as Node).filter(({ value }) => issue.keys.includes(value));
      return keys.map((key) =>
        unknownKey(spanOf(key), key.value, path.length === 0 ? ["languages"] : ENTRY_KEYS, ENTRY_KEYS),
      );
    }
    if (!node) return [missingKey(placeOf(path), path)];
    return [
      issue.code === "invalid_type" ? wrongValue(spanOf(node), path, issue.expected) : emptyValue(spanOf(node), path),
    ];
  };
  const { data, error } = ProjectSchema.safeParse(getNodeValue(root));
  const faults = [
    ...repeatedKeys(root).map(([first, second]) => keyTwice(spanOf(second), second.value, spanOf(first))),
    ...(error?.issues.flatMap(faultsOf) ?? []),
  ];
  if (!data || faults.length > 0) throw new Failure(faults.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)));
  return data.languages.map((entry, i) => ({
    ...entry,
    placeOf: (...path: Path): Span => placeOf(["languages", i, ...path]),
  }));
}

function keysOf({ type, children = [] }: Node): Node[] {
  return type === "object" ? children.map((property) => (property.children as Node[])[0]) : [];
}

/** JSON would silently keep the later value. */
function repeatedKeys(root: Node): [Node, Node][] {
  const entries = findNodeAtLocation(root, ["languages"])?.children ?? [];
  return [root, ...entries].map(keysOf).flatMap((keys) =>
    keys.flatMap((key): [Node, Node][] => {
      const first = keys.find(({ value }) => value === key.value) as Node;
      return first === key ? [] : [[first, key]];
    }),
  );
}
