interface Node {
  readonly key: string;
  readonly rank: number;
  readonly left: Node | undefined;
  readonly right: Node | undefined;
}

/**
 * An immutable set that shares its parts with those it was made from, so that each level of a term can afford its own.
 * It is a treap, ranked by a hash. An operation that changes nothing returns an operand.
 */
export class Keys {
  static readonly NONE: Keys = new Keys(undefined, 0);

  private constructor(
    private readonly root: Node | undefined,
    readonly size: number,
  ) {}

  has(key: string): boolean {
    let node = this.root;
    while (node && node.key !== key) node = key < node.key ? node.left : node.right;
    return node !== undefined;
  }

  with(key: string): Keys {
    if (this.has(key)) return this;
    const [below, above] = split(this.root, key);
    const own = { key, rank: hash(key), left: undefined, right: undefined };
    return new Keys(joined(joined(below, own), above), this.size + 1);
  }

  without(key: string): Keys {
    return this.has(key) ? new Keys(joined(...split(this.root, key)), this.size - 1) : this;
  }

  union(other: Keys): Keys {
    if (this.size < other.size) return other.union(this);
    if (other === this || other.size === 0) return this;
    return other.sorted().reduce((all: Keys, key) => all.with(key), this);
  }

  sorted(): string[] {
    const keys: string[] = [];
    const collect = (node: Node | undefined): void => {
      if (!node) return;
      collect(node.left);
      keys.push(node.key);
      collect(node.right);
    };
    collect(this.root);
    return keys;
  }
}

function split(node: Node | undefined, key: string): [below: Node | undefined, above: Node | undefined] {
  if (!node || node.key === key) return [node?.left, node?.right];
  const [below, above] = split(key < node.key ? node.left : node.right, key);
  return key < node.key ? [below, withParts(node, above, node.right)] : [withParts(node, node.left, below), above];
}

function joined(below: Node | undefined, above: Node | undefined): Node | undefined {
  if (!below || !above) return below ?? above;
  return below.rank > above.rank
    ? withParts(below, below.left, joined(below.right, above))
    : withParts(above, joined(below, above.left), above.right);
}

function withParts(node: Node, left: Node | undefined, right: Node | undefined): Node {
  return left === node.left && right === node.right ? node : { key: node.key, rank: node.rank, left, right };
}

function hash(key: string): number {
  let mixed = 0;
  for (let i = 0; i < key.length; i++) mixed = Math.imul(mixed ^ (mixed >>> 15) ^ key.charCodeAt(i), 0x2c1b3c6d);
  return mixed >> 1;
}
