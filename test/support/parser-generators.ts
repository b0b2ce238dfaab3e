// Exports a language, and runs the real ANTLR and BNFC on the result.
import { exportGrammar } from "../../src/export/export.ts";
import { place } from "../../src/text/source.ts";
import { folder, need, SHORT_LIVED_JVM } from "./programs.ts";
import { load } from "./term.ts";

const RUNTIME = "/usr/share/java/antlr4-runtime.jar";

export function exported(term, format, options = {}) {
  const { text, warnings } = exportGrammar(load(term), format, options);
  const lines = warnings
    .filter(({ severity }) => severity === "warning")
    .map((each) => `${place(each.span)}: ${each.message}`);
  return { text, warnings: lines };
}

/** Each line of its input is a grammar's name and a text in Base64. It answers with the text's shape, or with "refused". */
const DRIVER = `
import java.io.*;
import java.util.*;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.tree.ParseTree;

public class Driver extends BaseErrorListener {
  boolean failed;

  public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String message, RecognitionException e) {
    failed = true;
  }

  static String shape(ParseTree tree) {
    if (!(tree instanceof RuleContext)) return tree.getText().replaceAll("[^!-~]", "?");
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < tree.getChildCount(); i++) parts.add(shape(tree.getChild(i)));
    parts.removeIf(String::isEmpty);
    return parts.size() > 1 ? "(" + String.join(" ", parts) + ")" : String.join("", parts);
  }

  public static void main(String[] args) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      String[] words = line.split(" ", -1);
      CharStream text = CharStreams.fromString(new String(Base64.getDecoder().decode(words[1]), "UTF-8"));
      Lexer lexer = (Lexer) Class.forName(words[0] + "Lexer").getConstructor(CharStream.class).newInstance(text);
      Parser parser = (Parser) Class.forName(words[0] + "Parser").getConstructor(TokenStream.class)
          .newInstance(new CommonTokenStream(lexer));
      Driver errors = new Driver();
      for (Recognizer<?, ?> each : List.of(lexer, parser)) {
        each.removeErrorListeners();
        each.addErrorListener(errors);
      }
      ParseTree tree = (ParseTree) parser.getClass().getMethod(parser.getRuleNames()[0]).invoke(parser);
      System.out.println(errors.failed ? "refused" : shape(tree.getChild(0)));
    }
  }
}`;

/** A tree as the driver prints it: its tokens, with parentheses around each node that has several parts. */
export function shapeOf(tree) {
  const partsOf = (each) => {
    if (each.kind === "text") return [each.text.replace(/[^!-~]/gu, "?")];
    const args = [...each.args];
    const parts = each.production.symbols.flatMap((symbol) => {
      if (symbol.kind !== "list")
        return symbol.kind === "literal" ? partsOf({ ...symbol, kind: "text" }) : partsOf(args.shift());
      return elementsOf(args.shift()).flatMap((element, i) => [
        ...(i > 0 && symbol.separator ? [symbol.separator] : []),
        ...partsOf(element),
      ]);
    });
    return each.production.isGroup || parts.length < 2 ? parts : [`(${parts.join(" ")})`];
  };
  const elementsOf = (each) => (each.kind === "list" ? each.parts.flatMap(elementsOf) : [each]);
  return partsOf(tree).join("");
}

function succeeded({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout;
}

/** Generates and compiles a parser for each `{ term, texts }`, all at once. Returns, for each, the driver's answers. */
export function readByAntlr(context, cases, flags = ["-no-listener"]) {
  need(context, "antlr4", "javac", RUNTIME);
  const grammars = cases.map(({ term }, i) => [`G${i}.g4`, exported(term, "antlr", { stem: `G${i}` }).text]);
  const work = folder({ ...Object.fromEntries(grammars), "Driver.java": DRIVER });
  const env = { ...process.env, JAVA_TOOL_OPTIONS: SHORT_LIVED_JVM.join(" ") };
  succeeded(work.spawn("antlr4", [...flags, ...grammars.map(([name]) => name)], { env }));
  // Compiling takes most of the time, so a parser that gets no text is only generated.
  const sources = cases.flatMap(({ texts }, i) => (texts.length > 0 ? [`G${i}Lexer.java`, `G${i}Parser.java`] : []));
  succeeded(work.javac(["-cp", `${RUNTIME}:.`, "Driver.java", ...sources]));
  const input = cases
    .flatMap(({ texts }, i) => texts.map((text) => `G${i} ${Buffer.from(text).toString("base64")}\n`))
    .join("");
  const answers = succeeded(work.spawn("java", ["-cp", `${RUNTIME}:.`, "Driver"], { input, env })).split("\n");
  return cases.map(({ texts }) => answers.splice(0, texts.length));
}

/** What BNFC's C back end makes of a term: whether Bison finds conflicts, and a way to compile and run the parser. */
export function builtByBnfc(context, term) {
  need(context, "bnfc", "bison", "flex", "gcc");
  const work = folder({ "G.cf": exported(term, "bnfc").text });
  succeeded(work.spawn("bnfc", ["--c", "G.cf"]));
  const bison = work.spawn("bison", ["-t", "-pg_", "-o", "Parser.c", "G.y"]);
  succeeded(bison);
  const accepted = (texts) => {
    succeeded(work.spawn("flex", ["-Pg_", "-oLexer.c", "G.l"]));
    succeeded(
      work.spawn("gcc", ["-w", "-o", "parse", "Absyn.c", "Buffer.c", "Lexer.c", "Parser.c", "Printer.c", "Test.c"]),
    );
    return texts.filter((input) => work.spawn(`${work.root}/parse`, ["-s"], { input }).status === 0);
  };
  return { hasConflicts: bison.stderr.includes("conflict"), accepted };
}

/** Fails unless BNFC takes each grammar for this back end. */
export function checkByBnfc(context, terms, backEnd) {
  need(context, "bnfc");
  const work = folder();
  return terms.map((term) => {
    work.write("G.cf", exported(term, "bnfc").text);
    return succeeded(work.spawn("bnfc", [backEnd, "G.cf"]));
  });
}
