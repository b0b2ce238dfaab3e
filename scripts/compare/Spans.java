import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.codegen.CodeGenerator;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.Grammar;

/**
 * Parses examples with ANTLR's interpreters. Each line of the input holds, between tabs: a folder for the results, a
 * grammar, its start rule, and examples. If ANTLR reads all of example N without an error, the file N in that folder
 * gets a line "RULE START END" for each node that has a token. The offsets count UTF-16 units.
 */
public class Spans {
  public static void main(String[] args) {
    for (Scanner jobs = new Scanner(System.in); jobs.hasNextLine(); ) {
      String[] job = jobs.nextLine().split("\t");
      try {
        Files.createDirectories(Path.of(job[0]));
        Tool tool = new Tool(new String[] {"-o", job[0], "-lib", job[0], "-Xexact-output-dir", "-encoding", "UTF-8"});
        Grammar parser = tool.createGrammar(tool.parseGrammar(job[1]));
        parser.fileName = job[1];
        Grammar lexer = parser;
        if (parser.isParser()) {
          lexer = tool.loadGrammar(Path.of(job[1]).resolveSibling(parser.getOptionString("tokenVocab") + ".g4").toString());
          CodeGenerator.create(lexer).writeVocabFile();
        }
        tool.process(parser, false);
        for (int i = 3; i < job.length; i++) parse(lexer, parser, job[2], Path.of(job[i]), Path.of(job[0], "" + (i - 3)));
      } catch (Exception | StackOverflowError thrown) {
        System.err.println(job[1] + ": " + thrown);
      }
    }
  }

  static void parse(Grammar lexerGrammar, Grammar grammar, String start, Path example, Path result) throws Exception {
    String text = new String(Files.readAllBytes(example), "UTF-8");
    List<String> errors = new ArrayList<>();
    Lexer lexer = lexerGrammar.createLexerInterpreter(CharStreams.fromString(text));
    CommonTokenStream tokens = new CommonTokenStream(lexer);
    ParserInterpreter parser = grammar.createParserInterpreter(tokens);
    for (Recognizer<?, ?> each : List.of(lexer, parser)) {
      each.removeErrorListeners();
      each.addErrorListener(new BaseErrorListener() {
        @Override
        public void syntaxError(Recognizer<?, ?> from, Object at, int line, int column, String message, RecognitionException cause) {
          errors.add(message);
        }
      });
    }
    ParseTree tree = parser.parse(grammar.getRule(start).index);
    if (!errors.isEmpty() || tokens.LA(1) != Token.EOF) return;
    List<String> lines = new ArrayList<>();
    addSpans(tree, parser.getRuleNames(), text, lines);
    Files.write(result, lines);
  }

  /** Returns the range of the tree's tokens, or null if it has none. */
  static int[] addSpans(ParseTree tree, String[] rules, String text, List<String> lines) {
    if (tree instanceof TerminalNode leaf) {
      Token token = leaf.getSymbol();
      if (token.getType() == Token.EOF) return null;
      return new int[] {text.offsetByCodePoints(0, token.getStartIndex()), text.offsetByCodePoints(0, token.getStopIndex() + 1)};
    }
    int[] range = null;
    for (int i = 0; i < tree.getChildCount(); i++) {
      int[] child = addSpans(tree.getChild(i), rules, text, lines);
      if (child != null) range = new int[] {(range == null ? child : range)[0], child[1]};
    }
    if (range != null) lines.add(rules[((RuleContext) tree).getRuleIndex()] + " " + range[0] + " " + range[1]);
    return range;
  }
}
