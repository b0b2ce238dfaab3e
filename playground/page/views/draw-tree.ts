import { type HierarchyPointNode, hierarchy, tree } from "d3-hierarchy";
import type { Picture } from "../../protocol.ts";
import { moveByArrows, svg } from "../widgets/dom.ts";

export interface TreeEvents {
  /** `path` leads from the picture's root to the node. */
  onOpen?(path: number[]): void;
  onPoint?(picture: Picture | undefined): void;
}

type Placed = HierarchyPointNode<Picture>;

const CHARACTER: number = 7.3;
const BOX: number = 22;
const LEVEL: number = 40;
const GAP: number = 8;

export function drawTree(picture: Picture, label: string, events: TreeEvents = {}): SVGSVGElement {
  const root = tree<Picture>()
    .nodeSize([1, LEVEL])
    .separation((a, b) => (widthOf(a.data) + widthOf(b.data)) / 2 + GAP)(hierarchy(picture));
  const nodes: Placed[] = [];
  root.eachBefore((node) => nodes.push(node));
  const left = Math.min(...nodes.map(({ x, data }) => x - widthOf(data) / 2)) - GAP;
  const width = Math.max(...nodes.map(({ x, data }) => x + widthOf(data) / 2)) + GAP - left;
  const height = root.height * LEVEL + BOX + 2 * GAP;
  const edges = root.links().map(({ source: { x, y }, target }) => {
    const [top, bottom] = [y + BOX / 2, target.y - BOX / 2];
    const d = `M${x},${top}C${x},${bottom - 4} ${target.x},${top + 4} ${target.x},${bottom}`;
    return svg("path", { d, class: "edge" });
  });
  const boxes = nodes.map((node) => drawNode(node, events));
  const viewBox = `${left} ${-BOX / 2 - GAP} ${width} ${height}`;
  const drawing = svg("svg", { viewBox, width, role: "tree", "aria-label": label }, ...edges, ...boxes);
  drawing.style.setProperty("--width", `${width}px`);
  moveByArrows(drawing, () => boxes);
  return drawing;
}

/** Scrolls a picture's frame to its first mark, or else to its root. */
export function centre(frame: HTMLElement): void {
  const node = (frame.querySelector(".marked") ?? frame.querySelector("g"))?.getBoundingClientRect();
  if (!node) return;
  const { left, top } = frame.getBoundingClientRect();
  const [x, y] = [node.left + node.width / 2 - left, node.top - top];
  frame.scrollBy(x - frame.clientWidth / 2, y > frame.clientHeight / 2 ? y - frame.clientHeight / 4 : 0);
}

function drawNode(node: Placed, { onOpen, onPoint }: TreeEvents): SVGGElement {
  const { data, x, y, depth } = node;
  const width = widthOf(data);
  const opens = onOpen && depth > 0 && (data.isFolded || data.children.length > 0);
  const group = svg(
    "g",
    {
      class: [data.kind, data.isMarked && "marked", data.isFolded && "folded", opens && "opens"]
        .filter(Boolean)
        .join(" "),
      transform: `translate(${x},${y})`,
      role: "treeitem",
      tabindex: depth === 0 ? 0 : -1,
      "aria-level": depth + 1,
      "aria-label": data.isMarked ? `${data.label}, marked` : data.label,
    },
    svg("title", {}, data.detail),
    svg("rect", { x: -width / 2, y: -BOX / 2, width, height: BOX, rx: 5 }),
    svg("text", {}, textOf(data)),
  );
  for (const name of ["mouseenter", "focus"]) group.addEventListener(name, () => onPoint?.(data));
  for (const name of ["mouseleave", "blur"]) group.addEventListener(name, () => onPoint?.(undefined));
  if (opens) {
    const path = node
      .ancestors()
      .flatMap((each) => each.parent?.children?.indexOf(each) ?? [])
      .reverse();
    group.addEventListener("click", () => onOpen(path));
    group.addEventListener("keydown", ({ key }) => key === "Enter" && onOpen(path));
  }
  return group;
}

function textOf({ label, isFolded }: Picture): string {
  return isFolded ? `${label} +` : label;
}

function widthOf(picture: Picture): number {
  return textOf(picture).length * CHARACTER + 12;
}
