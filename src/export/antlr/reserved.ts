// The names that ANTLR refuses, or that would keep its generated code from compiling.

/** The words of ANTLR's own notation, and those of Java, Python and JavaScript, its most used targets. */
export const KEYWORDS: readonly string[] = `
  catch channels finally fragment grammar import lexer locals mode options parser parserRule returns rule throws tokens tree
  abstract assert boolean break byte case char class const continue default do double else enum extends false final float
  for goto if implements instanceof int interface long native new null package private protected public return short
  static strictfp super switch synchronized this throw transient true try void volatile while
  and as async await def del elif except from global in is lambda nonlocal not or pass raise with yield None True False
  arguments debugger delete eval export function let typeof var`
  .trim()
  .split(/\s+/);

/** A rule is a method of the parser and of each context that uses it, and a label is a field of a context. */
export const MEMBERS: readonly string[] = `
  accept children clone consume depth exception exitRule finalize getChildCount getClass getParent getPayload getText
  hashCode invokingState isEmpty notify notifyAll parent reset start stop toString toStringTree wait`
  .trim()
  .split(/\s+/);

/** A token is a constant of the lexer and of the parser. */
export const CONSTANTS: readonly string[] = `
  ATN DEFAULT_MODE DEFAULT_TOKEN_CHANNEL EOF HIDDEN MAX_CHAR_VALUE MIN_CHAR_VALUE MORE RuntimeMetaData SKIP Token VOCABULARY`
  .trim()
  .split(/\s+/);

/** A rule or a label `x` has the class `XContext`, and methods such as `visitX`. These exist already. */
export const CONTEXTS: readonly string[] = ["Children", "ErrorNode", "EveryRule", "ParserRule", "Rule", "Terminal"];
