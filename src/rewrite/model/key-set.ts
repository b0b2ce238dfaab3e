interface TreapNode {
  readonly key: string;
  readonly rank: number;
  readonly left: TreapNode | undefined;
  readonly right: TreapNode | undefined;
}

/**
 * A persistent set of strings. It shares structure with the sets that it was made from, so that each node of a term can
 * afford its own. It is a treap whose ranks are hashes. An operation that changes nothing returns an operand.
 */
export class KeySet {
  static readonly NONE: KeySet = new KeySet(undefined, 0);

  private constructor(
    private readonly root: TreapNode | undefined,
    readonly size: number,
  ) {}

  has(key: string): boolean {
    let node = this.root;
    while (node && node.key !== key) node = key < node.key ? node.left : node.right;
    return node !== undefined;
  }

  with(key: string): KeySet {
    if (this.has(key)) return this;
    const [below, above] = split(this.root, key);
    const own = { key, rank: hash(key), left: undefined, right: undefined };
    return new KeySet(joined(joined(below, own), above), this.size + 1);
  }

  without(key: string): KeySet {
    return this.has(key) ? new KeySet(joined(...split(this.root, key)), this.size - 1) : this;
  }

  union(other: KeySet): KeySet {
    if (this.size < other.size) return other.union(this);
    if (other === this || other.size === 0) return this;
    return other.sorted().reduce((all: KeySet, key) => all.with(key), this);
  }

  sorted(): string[] {
    const keys: string[] = [];
    const collect = (node: TreapNode | undefined): void => {
      if (!node) return;
      collect(node.left);
      keys.push(node.key);
      collect(node.right);
    };
    collect(this.root);
    return keys;
  }
}

function split(node: TreapNode | undefined, key: string): [below: TreapNode | undefined, above: TreapNode | undefined] {
  if (!node || node.key === key) return [node?.left, node?.right];
  const [below, above] = split(key < node.key ? node.left : node.right, key);
  return key < node.key ? [below, withParts(node, above, node.right)] : [withParts(node, node.left, below), above];
}

function joined(below: TreapNode | undefined, above: TreapNode | undefined): TreapNode | undefined {
  if (!below || !above) return below ?? above;
  return below.rank > above.rank
    ? withParts(below, below.left, joined(below.right, above))
    : withParts(above, joined(below, above.left), above.right);
}

function withParts(node: TreapNode, left: TreapNode | undefined, right: TreapNode | undefined): TreapNode {
  return left === node.left && right === node.right ? node : { key: node.key, rank: node.rank, left, right };
}

function hash(key: string): number {
  let mixed = 0;
  for (let i = 0; i < key.length; i++) mixed = Math.imul(mixed ^ (mixed >>> 15) ^ key.charCodeAt(i), 0x2c1b3c6d);
  return mixed >> 1;
}
