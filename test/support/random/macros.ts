// Random macros that use every form of a template, nested, and a reference that expands them without the algebra.
//
// Programs and templates are the same terms. Binders are objects, so the reference can capture no name.
//
//   "text"                                    tokens
//   { row, binds? }                           terms side by side
//   { spell }                                 a binder's name, where it is declared or used
//   { elements, separator }                   a list
//   { macro, args }, { group, args }          a use of a macro, and an element of one of its groups
//
// Only templates have these:
//
//   { gap }, { made, from }                   a part, and a token that is made from one
//   { over, each }                            elements for each element of a part
//   { over, present, absent }                 a choice
//   { over, direction, step, seed, isSpelled } a prefix or a postfix, or else a `foldl` or `foldr`; `RESULT` is its result
export const BASE = String.raw`{
  $ = [ \n]* ;
  Id = [s-z] [a-z0-9_]* - "show" ;
  Tag = "%" [a-zA-Z]* ;
  Str = "\"" ([^"\\\n] | "\\" [^\n])* "\"" ;
  @escape Str "\\" -> "\\\\", "\"" -> "\\\"", "\n" -> "\\n" ;
  Program.items : Item* ;
  Item.stm : Stm ;
  Stm.show : "show" Exp ";" ;  .block : "{" Item* "}" ;
     .let : "let" Id "=" Exp "in" Stm @binds variable $1 in $3 ;
  Exp.name : Id @refers variable $1 ;  .tag : Tag ;  .str : Str ;
     .lam : "[" Id "." Exp "]" @binds variable $1 in $2 ;
     .call : Exp "(" {Exp ","}* ")" ;
}`;

const RESULT = { isResult: true };
const row = (...terms) => ({ row: terms });
const CASES = { same: (text) => text, upper: (text) => text.toUpperCase(), lower: (text) => text.toLowerCase() };

/** A part is `{ name, type }`. A list also has `repeat`, and a list of groups has `parts` for a type. */
function randomParts(dice, names, depth) {
  return dice.some(1, 3, (i) => {
    const name = `p${names.count++}`;
    // A group begins with an expression, so that a repetition has something to name it by.
    if (i === 0 && depth > 0) return { name, type: "Exp" };
    const repeat = dice.pick(["*", "*", "+", "?"]);
    const kind = dice.pick(["one", "list", "list", ...(depth < 2 ? ["group", "group"] : [])]);
    if (kind === "one") return { name, type: dice.pick(["Exp", "Stm", "Tag"]) };
    if (kind === "group") return { name, repeat, parts: randomParts(dice, names, depth + 1) };
    return dice.chance(0.6) ? { name, repeat, type: "Exp" } : { name, repeat: "*", type: "Item" };
  });
}

const separatorOf = ({ repeat, type }) => (repeat === "?" || type === "Item" ? "" : ",");

function symbols(parts) {
  const symbol = (part) => {
    if (!part.repeat) return `${part.name}:${part.type}`;
    const element = part.parts ? `(${symbols(part.parts)})` : part.type;
    return `${part.name}:${separatorOf(part) ? `{${element} ","}` : element}${part.repeat}`;
  };
  return parts.map((part) => `"<" ${symbol(part)} ">"`).join(" ");
}

/** `place` says what a term may use: `macros`, the `parts` that have a value there, and the binders in `scope`. */
class Generator {
  constructor(private readonly dice) {}

  term(type, place) {
    const { dice } = this;
    const below = { ...place, depth: place.depth - 1 };
    const gaps = place.parts.filter((part) => part.type === type && !part.repeat);
    if (gaps.length > 0 && dice.chance(place.depth > 0 ? 0.15 : 0.6)) return { gap: dice.pick(gaps) };
    if (type === "Tag") return this.tag(place);
    const macros = place.macros.filter((macro) => macro.type === type);
    if (place.depth > 0 && macros.length > 0 && dice.chance(0.5)) {
      const macro = dice.pick(macros);
      return { macro, args: this.args(macro.parts, below) };
    }
    if (type === "Item") return this.term("Stm", place);
    if (place.depth <= 0) return type === "Stm" ? row("show", this.term("Exp", place), ";") : this.leaf(place);
    const over = this.listFor(place, "Exp");
    if (over && dice.chance(0.4)) return this.repetition(type, over, below);
    if (dice.chance(0.3)) return this.binding(type, below, (inner) => this.term(type, inner));
    if (type === "Exp") return row(this.term("Exp", below), "(", this.list({ type, repeat: "*" }, below), ")");
    if (dice.chance(0.4)) return row("show", this.term("Exp", below), ";");
    return row("{", this.list({ type: "Item", repeat: "*" }, below), "}");
  }

  leaf(place) {
    const { dice } = this;
    const quotable = place.parts.filter((part) => !part.repeat && part.type !== "Item");
    if (quotable.length > 0 && dice.chance(0.15)) return { made: "quoted", from: dice.pick(quotable) };
    if (dice.chance(0.3)) return this.tag(place);
    const name = dice.pick(place.names);
    const binder = place.scope.findLast((each) => each.name === name);
    return binder ? { spell: binder } : name;
  }

  tag({ parts }) {
    const tags = parts.filter((part) => part.type === "Tag");
    if (tags.length === 0) return this.dice.pick(["%a", "%Bc"]);
    return { made: this.dice.pick(Object.keys(CASES)), from: this.dice.pick(tags) };
  }

  binding(type, place, body, { name = this.dice.pick(place.names), value = this.term("Exp", place) } = {}) {
    const binds = { name };
    const inner = body({ ...place, scope: [...place.scope, binds] });
    const spelled = { spell: binds };
    return { binds, row: type === "Exp" ? ["[", spelled, ".", inner, "]"] : ["let", spelled, "=", value, "in", inner] };
  }

  args(parts, place) {
    return parts.map((part) => (part.repeat ? this.list(part, place) : this.term(part.type, place)));
  }

  /** One of the lists whose elements a term of this type can name. */
  listFor({ parts }, type) {
    const lists = parts.filter((part) => part.repeat && (part.type !== "Item" || type === "Item"));
    return lists.length > 0 ? this.dice.pick(lists) : undefined;
  }

  /** The place within a round, and the gap that names its list. Beside a plain list, no other may be named. */
  round(over, place) {
    const others = place.parts.filter((part) => part !== over);
    if (over.parts) return [{ ...place, parts: [...others, ...over.parts] }, { gap: over.parts[0] }];
    const element = { name: over.name, type: over.type };
    const parts = [...others.filter((part) => !part.repeat), ...(over.type === "Item" ? [] : [element])];
    return [{ ...place, parts }, { gap: element }];
  }

  /** An element for `slot` that holds the gap. */
  naming(slot, gap, place) {
    if (gap.gap.type === "Item") return this.dice.chance(0.5) ? gap : row("{", gap, "}");
    const exp = this.dice.chance(0.5) ? gap : row(gap, "(", this.list({ type: "Exp", repeat: "*" }, place), ")");
    if (slot.parts) return { group: slot.parts, args: [exp, ...this.args(slot.parts.slice(1), place)] };
    return slot.type === "Exp" ? exp : row("show", exp, ";");
  }

  repetition(type, over, place) {
    const [inner, gap] = this.round(over, place);
    if (over.repeat === "?" && this.dice.chance(0.6))
      return { over, present: this.naming({ type }, gap, inner), absent: this.term(type, place) };
    const seed = this.term(type, place);
    const value = this.naming({ type: "Exp" }, gap, inner);
    if (type === "Exp") return { over, direction: "l", seed, step: row(RESULT, "(", value, ")") };
    // What a round binds may not be used after it, so its name is one that the rest of the template never uses.
    const user = (scoped) =>
      this.binding(type, scoped, () => RESULT, { name: "w", value: { spell: scoped.scope.at(-1) } });
    return { over, direction: "r", seed, step: this.binding(type, inner, user, { name: "u", value }) };
  }

  list(slot, place) {
    const { dice } = this;
    const below = { ...place, depth: place.depth - 1 };
    const one = (at) =>
      slot.parts ? { group: slot.parts, args: this.args(slot.parts, at) } : this.term(slot.type, at);
    const element = (i) => {
      const over = this.listFor(place, slot.type);
      const fits = over && (slot.repeat !== "?" || over.repeat === "?") && (slot.repeat !== "+" || i > 0);
      if (!fits || dice.chance(0.3)) return one(below);
      if (over.type && over.type === slot.type && dice.chance(0.4)) return { gap: over };
      const [inner, gap] = this.round(over, below);
      const more = slot.repeat !== "?" && place.depth > 0 && dice.chance(0.3) ? [one(inner)] : [];
      return { over, each: { elements: [this.naming(slot, gap, inner), ...more], separator: separatorOf(slot) } };
    };
    const most = slot.repeat === "?" ? 1 : place.depth > 0 ? 3 : 2;
    const least = slot.repeat === "+" || dice.chance(0.5) ? 1 : 0;
    return { elements: dice.some(least, most, element), separator: separatorOf(slot) };
  }

  /** A rule: a template, or a fold that is spelled out and uses its result any number of times. */
  rule(type, place) {
    const whole = (at) => (type === "Item" ? this.list({ type, repeat: "*" }, at) : this.term(type, at));
    const plain = place.parts.filter((part) => part.repeat && part.type === "Exp");
    if (plain.length === 0 || this.dice.chance(0.5)) return whole(place);
    const over = this.dice.pick(plain);
    const element = { gap: { name: "x", type: "Exp" } };
    const results = this.dice.some(0, 2, () => RESULT);
    const steps = {
      Exp: row(element, "(", { elements: [...results, this.term("Exp", { ...place, depth: 1 })], separator: "," }, ")"),
      Stm: row("{", ...results, "show", element, ";", "}"),
      Item: { elements: [...results.slice(1), row("show", element, ";"), ...results.slice(0, 1)], separator: "" },
    };
    const [direction, seed] = [this.dice.pick(["l", "r"]), whole({ ...place, depth: 1 })];
    return { over, direction, step: steps[type], seed, isSpelled: true };
  }
}

/** Macros whose templates may use the `earlier` ones. */
export function randomMacros(dice, prefix, earlier) {
  return dice.some(1, 2, (i) => {
    const [type, parts] = [dice.pick(["Exp", "Stm", "Item"]), randomParts(dice, { count: 0 }, 0)];
    const place = { macros: earlier, parts, scope: [], names: ["s", "t"], depth: 2 };
    return { name: `${prefix}${i}`, type, parts, rule: new Generator(dice).rule(type, place) };
  });
}

export function randomUses(dice, macros) {
  const generator = new Generator(dice);
  const place = { macros, parts: [], scope: [], names: ["s", "t", "u", "s_1"], depth: 1 };
  const use = (at) => {
    const macro = dice.pick(macros.slice(-2));
    const term = { macro, args: generator.args(macro.parts, at) };
    return row("{", macro.type === "Exp" ? row("show", term, ";") : term, "}");
  };
  return row(...dice.some(1, 2, () => generator.binding("Stm", place, use)));
}

/** `spell` says how each binder is written. */
export function textOf(term, spell = ({ name }) => name, result = "") {
  const text = (each) => textOf(each, spell, result);
  if (typeof term === "string") return term;
  if (term.isResult) return result;
  if (term.spell) return spell(term.spell);
  if (term.row) return term.row.map(text).join(" ");
  if (term.elements) return term.elements.map(text).join(`${term.separator} `);
  if (term.args)
    return `${term.macro ? `#${term.macro.name} ` : ""}${term.args.map((arg) => `< ${text(arg)} >`).join(" ")}`;
  if (term.gap) return `$${term.gap.name}`;
  if (term.made === "quoted") return `"\${quoted(${term.from.name})}"`;
  if (term.made) return `\${${term.made === "same" ? term.from.name : `${term.made}(${term.from.name})`}}x`;
  if (term.each) return `$( ${text(term.each)} $)`;
  if (term.present) return `$( ${text(term.present)} $| ${text(term.absent)} $)`;
  const [repeated, seed] = [`$( ${textOf(term.step, spell)} $)`, text(term.seed)];
  return term.direction === "r" ? `${repeated} ${seed}` : `${seed} ${repeated}`;
}

export function declarationOf({ name, type, parts, rule }) {
  const right = rule.isSpelled
    ? `fold${rule.direction}($${rule.over.name}, x, r -> '${textOf(rule.step, undefined, "$r")}', '${textOf(rule.seed)}')`
    : `'${textOf(rule)}'`;
  return `${type}.${name} : "#${name}" ${symbols(parts)} => ${right} ;`;
}

/** What a term becomes when one layer of `macros` is expanded: any number of terms. */
export function expanded(term, macros) {
  const all = (terms) => terms.flatMap((each) => expanded(each, macros));
  if (term.row) return [{ ...term, row: all(term.row) }];
  if (term.elements) return [{ ...term, elements: all(term.elements) }];
  if (!term.args) return [term];
  if (!macros.includes(term.macro)) return [{ ...term, args: all(term.args) }];
  const result = filled(term.macro.rule, valuesOf(term.macro.parts, term.args, new Map()), macros);
  return term.macro.type === "Item" ? result.flatMap(({ elements }) => elements) : result;
}

const valuesOf = (parts, args, outer) => new Map([...outer, ...parts.map(({ name }, i) => [name, args[i]])]);

/** A template with `values` for its parts, its binders and `RESULT`. A repetition goes over the user's elements. */
function filled(term, values, macros) {
  const fill = (each, inner = values) => filled(each, inner, macros);
  const rounds = (name = term.over.name) =>
    values
      .get(term.over.name)
      .elements.map((element) =>
        term.over.parts ? valuesOf(term.over.parts, element.args, values) : new Map(values).set(name, element),
      );
  if (typeof term === "string") return [term];
  if (term.isResult) return values.get(RESULT).flatMap((each) => each.elements ?? each);
  if (term.spell) return [{ spell: values.get(term.spell) }];
  if (term.row) {
    const binds = term.binds && { ...term.binds };
    return [{ binds, row: term.row.flatMap((each) => fill(each, new Map(values).set(term.binds, binds))) }];
  }
  if (term.elements) return [{ ...term, elements: term.elements.flatMap((each) => fill(each)) }];
  if (term.args) return [{ ...term, args: term.args.flatMap((each) => fill(each)) }];
  if (term.gap) return expanded(values.get(term.gap.name), macros).flatMap((each) => each.elements ?? each);
  if (term.made) return [term.made === "quoted" ? '""' : `${CASES[term.made](values.get(term.from.name))}x`];
  if (term.each) return rounds().flatMap((round) => fill(term.each, round)[0].elements);
  if (term.present) return rounds().length > 0 ? fill(term.present, rounds()[0]) : fill(term.absent);
  const ordered = rounds(term.isSpelled ? "x" : undefined);
  return (term.direction === "l" ? ordered : ordered.toReversed()).reduce(
    (result, round) => fill(term.step, round.set(RESULT, result)),
    fill(term.seed),
  );
}
