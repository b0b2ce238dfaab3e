// Generated inputs.

/** A class of about 60 bytes for each method, and a macro in each. */
export function macroDenseJava(methods: number): string {
  const method = (i: number): string =>
    `  int f${i % 97}(int n) { repeat n = h(n, t.u[${i % 10}]) * 3; until (n < 0); }\n`;
  return `class Dense {\n${Array.from({ length: methods }, (_, i) => method(i)).join("")}}\n`;
}

/** A class of about this many lines, with a use of the first of `javaExtensions` in each method. */
export function javaProgram(lines: number): string {
  const method = (i: number): string => `  /** Adds up the lengths of the names that begin with a prefix. */
  public int sum${i}(List<String> names, String prefix) {
    int total = 0;
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).startsWith(prefix + "${i}")) total += names.get(i).length();
    }
    m0 (total % ${i + 2}) { System.out.println("total: " + total); }
    return total;
  }

`;
  return `class Long {\n${Array.from({ length: lines / 10 }, (_, i) => method(i)).join("")}}\n`;
}

/** A macro that repeats, gives several members and makes names. */
export const BEAN_MACRO: string = `extend "java.l" {
  Member.bean : "bean" {(type:Type name:Id) ","}+ ";" => '$(
    private $type $name;
    public $type get\${capital(name)}() { return this.$name; }
    public void set\${capital(name)}($type value) { this.$name = value; } $)' ;
}`;

/** A class with a use of `BEAN_MACRO` in each line. */
export function beanDenseJava(lines: number): string {
  const line = (i: number): string => `  bean int age${i}, String name${i}; int f${i}(int n) { return n + 1; }\n`;
  return `class Dense {\n${Array.from({ length: lines }, (_, i) => line(i)).join("")}}\n`;
}

export function json(records: number): string {
  const record = (i: number): object => ({
    id: i,
    name: `item ${i}`,
    tags: ["a", "b"],
    at: { x: i / 8, y: -i },
    ok: i % 2 === 0,
  });
  return JSON.stringify(
    Array.from({ length: records }, (_, i) => record(i)),
    undefined,
    2,
  );
}

/** The sum of this many extensions of Java, each a whole transpiler. */
export function javaExtensions(count: number): string {
  const extension = (i: number): string =>
    `(idx("java.l") + (| { SimpleStm.m${i} : "m${i}" "(" Exp ")" Block ; } -> "java.l"
      SimpleStm.m${i} = '{ var v = $1; if (v != ${i}) $2 }' ; |))`;
  return Array.from({ length: count }, (_, i) => extension(i)).join(" +\n");
}

/** The inputs whose time might not grow linearly, each with its term and its text with `n` parts. */
export const SCALING_INPUTS: readonly (readonly [name: string, term: string, text: (n: number) => string])[] = [
  ["a left-recursive list", '{ l.more : l "," "x" ; .one : "x" ; }', (n: number): string => `${"x,".repeat(n)}x`],
  ["a right-recursive list", '{ l.more : "x" "," l ; .one : "x" ; }', (n: number): string => `${"x,".repeat(n)}x`],
  [
    "an else-if chain",
    '"repeat2java.x"',
    (n: number): string => `class C { { ${"if (p) q(); else ".repeat(n / 10)}; } }`,
  ],
  [
    "a repeated postfix",
    `extend ({ e.x : "x" ; .at : e "[" e "]" ; }) { e.all : "<" xs:e* ">" => 'x $( [$xs] $)' ; }`,
    (n: number): string => `<${" x".repeat(n)}>`,
  ],
  ["a long sum", '"repeat2java.x"', (n: number): string => `class C { int s = ${"x + ".repeat(n / 2)}0; }`],
];

const CALCULATOR: string = `All.lines : {Exp ";"}* ;  Id = [a-z]+ - ("let" | "in") ;`;

export const FLAT_CALCULATOR: string = `{ ${CALCULATOR}
  Exp.let : "let" Id "=" Exp "in" Exp ;  .less : Exp "<" Exp ;  .add : Exp "+" Exp ;  .sub : Exp "-" Exp ;
     .mul : Exp "*" Exp ;  .neg : "-" Exp ;  .pow : Exp "^" Exp ;  .group : "(" Exp ")" ;  .name : Id ;
  @precedence right(Exp.pow) > Exp.neg > left(Exp.mul) > left(Exp.add, Exp.sub) > none(Exp.less) > Exp.let ; }`;

export const LADDER_CALCULATOR: string = `{ ${CALCULATOR}
  Exp.let : "let" Id "=" Exp "in" Exp ;  .less : Sum "<" Sum ;  .sum : Sum ;
  Sum.add : Sum "+" Product ;  .sub : Sum "-" Product ;  .product : Product ;
  Product.mul : Product "*" Signed ;  .signed : Signed ;
  Signed.neg : "-" Signed ;  .pow : Atom "^" Signed ;  .atom : Atom ;
  Atom.group : "(" Exp ")" ;  .name : Id ; }`;

/** Lines that both calculators read. */
export function calculations(lines: number): string {
  return Array(lines).fill("let x = a * -b ^ c in (x + y) * z - w ^ -v < u + t").join(";\n");
}

/** Two grammars that give each `else` to the nearest `if`. */
export const GREEDY_ELSE: string = '{ all.list : s* ; s.if : "if" s @greedy ("else" s)? ; .x : "x" ; }';

export const CLOSED_ELSE: string = `{ all.list : s* ; s.if : "if" s ; .else : "if" c "else" s ; .x : "x" ;
  c.else : "if" c "else" c ; .x : "x" ; }`;

/** Extensions of Java, each with the verdict that `check` must reach. */
export const CHECKED_EXTENSIONS: readonly (readonly [what: string, term: string, verdict: string])[] = [
  ["repeat2java.x", '"repeat2java.x"', "unambiguous"],
  ["Java with a statement that lets an else dangle", '"java.l" + { SimpleStm.twice : "twice" Stm ; }', "ambiguous"],
  ["Java with an operator that lacks its precedence", '"java.l" + { Or.coalesce : Or "??" Or ; }', "ambiguous"],
];
