// ECMAScript 2025: scripts and modules, as one unambiguous grammar.
// docs/how-to/javascript.md says where to extend it.
// The facts are those of ECMA-262, 16th edition. Early errors are not checked, and neither is what depends on the function
// or the kind of file around a construct: `yield` and `await` are keywords wherever they can be, and names elsewhere.
{
  @start Program ;
  @extension ".js" ;
  @extension ".mjs" ;
  @extension ".cjs" ;
  @doc "/**" before Item, Stm, Member ;
  @brackets Primary.parenthesized, Block.block ;

  // Semicolon insertion. A ";" under @implied may be left out at the end of a line or of the text, and before a "}".
  // If the next line can also continue the statement, it does, since a token that is there is longer than one that is not.
  @implied before "}" ;

  // Names. Every declaration is hoisted: `var` to the nearest function, and the others to the nearest block.
  // A function that is declared in a block may be visible in the whole function around it: it is in sloppy code.
  // A template's free name means a global, and never what the user exports under that name.
  @global * ;
  @names Id decode UnicodeEscape ;

  // What syntax errors call things.
  @label Item          "a statement" ;
  @label BlockStm      "a statement" ;
  @label Stm           "a statement" ;
  @label Exp           "an expression" ;
  @label Element       "an expression" ;
  @label Argument      "an expression" ;
  @label ArrowBody     "an expression" ;
  @label AssignOperator "an assignment" ;
  @label Id            "a name" ;
  @label MemberName    "a name" ;
  @label ExportName    "a name" ;
  @label Binding       "a name" ;
  @label Declarator    "a name" ;
  @label Parameter     "a parameter" ;
  @label Key           "a property" ;
  @label Property      "a property" ;
  @label BindingProperty "a property" ;
  @label Member        "a member" ;
  @label StringLiteral "a string" ;
  @label Template      "a template string" ;
  @label TemplateMiddle "the rest of a template string" ;
  @label TemplateTail  "the rest of a template string" ;

  // For --layout pretty, like the marks @tight, @line and @indent below.
  @tight before ",", ";", ")", "]", ".", "?." ;
  @tight after  "(", "[", ".", "?.", "..." ;

  // ---------------------------------------------------------------- Scripts and modules

  Program.program : @line Item*  @scope function, block ;

  Item.stm             : BlockStm ;
      .import          : "import" ImportClause "from" Source @implied ";"  @hoists variable $1 to block ;
      .importOnly      : "import" Source @implied ";" ;
      .export          : "export" Exported  @fixed $1 ;
      .exportNames     : "export" "{" {ExportSpecifier ","}* Comma? "}" @implied ";" ;
      .reexport        : "export" "{" {Reexport ","}* Comma? "}" "from" Source @implied ";" ;
      .reexportAll     : "export" "*" ("as" ExportName)? "from" Source @implied ";" ;
      .default         : "export" "default" @not(Primary.function, Primary.class) Assignment @implied ";" ;
      .defaultFunction : "export" "default" FunctionKind Id? @tight Parameters FunctionBody
                         @hoists variable $2 to function  @binds variable $3 in $3, $4 ;
      .defaultClass    : "export" "default" "class" Id? Heritage? ClassBody  @hoists variable $1 to block ;

  Exported.var      : Var @implied ";" ;
          .lexical  : Lexical @implied ";" ;
          .function : FunctionKind Id @tight Parameters FunctionBody
                      @hoists variable $2 to function  @binds variable $3 in $3, $4 ;
          .class    : "class" Id Heritage? ClassBody                  @hoists variable $1 to block ;

  ImportClause.default : Id              @declares variable $1 ;
              .named   : Imports ;
              .both    : Id "," Imports  @declares variable $1 ;

  Imports.namespace : "*" "as" Id  @declares variable $1 ;
         .names     : "{" {ImportSpecifier ","}* Comma? "}" ;

  ImportSpecifier.plain   : Id                  @declares variable $1  @shorthand $1 after " as " ;
                 .renamed : ExportName "as" Id  @declares variable $2 ;

  ExportSpecifier.plain   : Id                  @refers variable $1  @shorthand $1 before " as " ;
                 .renamed : Id "as" ExportName  @refers variable $1 ;

  Reexport.plain   : ExportName ;
          .renamed : ExportName "as" ExportName ;

  ExportName.name     : Id        @fixed $1 ;
            .reserved : Reserved  @fixed $1 ;
            .string   : StringLiteral ;

  Source.source : StringLiteral ("with" "{" {Attribute ","}* Comma? "}")? ;
  Attribute.attribute : ExportName @tight ":" StringLiteral ;

  // ---------------------------------------------------------------- Statements

  // The body of another statement cannot be a declaration with `let`, `const` or `class`.
  Stm.block    : Block ;
     .empty    : ";" ;
     .exp      : @not(Primary.object, Primary.function, Primary.class) Exp @implied ";" ;
     .var      : Var @implied ";" ;
     .lexical  : Lexical @implied ";" ;
     .function : FunctionKind Id @tight Parameters FunctionBody
                 @hoists variable $2 to block  @hoists variable $2 to function  @binds variable $3 in $3, $4 ;
     .class    : "class" Id Heritage? ClassBody                  @hoists variable $1 to block ;
     .if       : "if" "(" Exp ")" @not(Stm.lexical, Stm.class) Stm ;
     .ifElse   : "if" "(" Exp ")" @not(Stm.lexical, Stm.class) Stm "else" @not(Stm.lexical, Stm.class) Stm ;
     .while    : "while" "(" Exp ")" @not(Stm.lexical, Stm.class) Stm ;
     .do       : "do" @not(Stm.lexical, Stm.class) Stm "while" "(" Exp ")" @optional ";" ;
     .for      : "for" Await? "(" ForControl ")" @not(Stm.lexical, Stm.class) Stm  @scope block ;
     .with     : "with" "(" Exp ")" @not(Stm.lexical, Stm.class) Stm ;
     .labelled : Id @tight ":" @not(Stm.lexical, Stm.class) Stm  @binds label $1 in $2 ;
     .switch   : "switch" "(" Exp ")" Cases ;
     .try      : "try" Block Catch Finally? ;
     .finally  : "try" Block Finally ;
     .break    : "break" @sameline Id? @implied ";"              @refers label $1 ;
     .continue : "continue" @sameline Id? @implied ";"           @refers label $1 ;
     .return   : "return" @sameline Exp? @implied ";" ;
     .throw    : "throw" @sameline Exp @implied ";" ;
     .debugger : "debugger" @implied ";" ;

  @precedence Stm.ifElse > Stm.if ;

  // This stands only in lists, so a macro of it may give several statements.
  BlockStm.stm : Stm ;

  Block.block : "{" @indent BlockStm* "}"  @scope block ;

  Await.await : "await" ;

  ForControl.steps : ForInit? ";" Exp? ";" Exp? ;
            .in    : ForTarget "in" Exp ;
            .of    : ForTarget "of" Assignment ;

  ForInit.var     : Var ;
         .lexical : Lexical ;
         .exp     : Exp ;

  ForTarget.var    : "var" Binding    @hoists variable $1 to function ;
           .let    : "let" Binding    @hoists variable $1 to block ;
           .const  : "const" Binding  @hoists variable $1 to block ;
           .target : Primary ;

  Cases.cases : "{" @indent Case* "}"  @scope block ;

  Case.case    : "case" Exp @tight ":" @indent BlockStm* ;
      .default : "default" @tight ":" @indent BlockStm* ;

  Catch.catch     : "catch" "(" Binding ")" Block  @binds variable $1 in $1, $2 ;
       .unnamed   : "catch" Block ;
  Finally.finally : "finally" Block ;

  // ---------------------------------------------------------------- Variables and destructuring

  Var.var : "var" {Declarator ","}+  @hoists variable $1 to function ;

  Lexical.let   : "let" {Declarator ","}+    @hoists variable $1 to block ;
         .const : "const" {Declarator ","}+  @hoists variable $1 to block ;

  Declarator.plain       : Binding ;
            .initialized : Binding "=" Assignment ;

  Binding.name   : Id  @declares variable $1 ;
         .array  : "[" {BindingElement ","}* Comma* "]" ;
         .object : "{" {BindingProperty ","}* Comma? "}" ;

  BindingElement.element   : Parameter ;
                .afterHole : "," BindingElement ;

  BindingProperty.shorthand : Id                 @declares variable $1  @shorthand $1 after ": " ;
                 .default   : Id "=" Assignment  @declares variable $1  @shorthand $1 after ": " ;
                 .pair      : Key @tight ":" Parameter ;
                 .rest      : "..." Id           @declares variable $1 ;

  Comma.comma : "," ;

  // ---------------------------------------------------------------- Functions and classes

  FunctionKind.plain          : "function" ;
              .generator      : "function" @tight "*" ;
              .async          : "async" @sameline "function" ;
              .asyncGenerator : "async" @sameline "function" @tight "*" ;

  Parameters.parameters : "(" {Parameter ","}* Comma? ")" ;

  Parameter.plain   : Binding ;
           .default : Binding @not("=>") "=" Assignment ;
           .rest    : "..." Binding ;

  FunctionBody.body : "{" @indent BlockStm* "}"  @scope function, block ;

  ArrowHead.name            : Id                    @declares variable $1 ;
           .parameters      : Parameters ;
           .asyncName       : "async" @sameline Id  @declares variable $1 ;
           .asyncParameters : "async" @sameline Parameters ;

  ArrowBody.block : FunctionBody ;
           .exp   : @not(Primary.object) Assignment ;

  Heritage.extends : "extends" Primary ;

  ClassBody.body : "{" @indent Member* "}" ;

  Member.method : Static? Method ;
        .field  : Static? Key ("=" Assignment)? @implied ";" ;
        .block  : "static" FunctionBody ;
        .empty  : ";" ;

  Static.static : "static" ;

  Method.method : MethodHead @tight Parameters FunctionBody  @binds variable $2 in $2, $3 ;

  MethodHead.plain          : Key ;
            .getter         : "get" Key ;
            .setter         : "set" Key ;
            .generator      : "*" @tight Key ;
            .async          : "async" @sameline Key ;
            .asyncGenerator : "async" @sameline "*" @tight Key ;

  Key.name     : MemberName ;
     .string   : StringLiteral ;
     .number   : NumberLiteral ;
     .computed : "[" Assignment "]" ;

  MemberName.name     : Id           @fixed $1 ;
            .reserved : Reserved     @fixed $1 ;
            .private  : PrivateName  @fixed $1 ;

  // ---------------------------------------------------------------- Expressions, from the loosest to the tightest

  Exp.comma      : Exp "," Assignment ;
     .assignment : Assignment ;

  // The left side of a destructuring assignment reads as an array or an object. The "=" is spelled as in a Parameter, so
  // that the parser need not choose between the two in `(a = (b = …`.
  Assignment.assign      : Primary @not("=>") "=" Assignment ;
            .update      : Primary AssignOperator Assignment ;
            .arrow       : ArrowHead @sameline "=>" ArrowBody  @binds variable $1 in $1, $2 ;
            .yield       : "yield" @sameline Assignment? ;
            .yieldAll    : "yield" @tight @sameline "*" Assignment ;
            .conditional : Operation @not("??") "?" Assignment ":" Assignment ;
            .operation   : Operation ;

  AssignOperator.add       : "+=" ;
                .subtract  : "-=" ;
                .multiply  : "*=" ;
                .divide    : "/=" ;
                .remainder : "%=" ;
                .power     : "**=" ;
                .left      : "<<=" ;
                .right     : ">>=" ;
                .unsigned  : ">>>=" ;
                .bitAnd    : "&=" ;
                .bitXor    : "^=" ;
                .bitOr     : "|=" ;
                .and       : "&&=" ;
                .or        : "||=" ;
                .coalesce  : "??=" ;

  // `??` does not mix with `||` or `&&`, and `-a ** b` needs parentheses, whichever is meant.
  // The @not before an operator keeps a longer token whole: a line `++b` does not continue the one before it as `a + +b`.
  Operation
    .coalesce       : @not(Operation.or, Operation.and) Operation "??" @not(Operation.or, Operation.and) Operation ;
    .or             : Operation "||" Operation ;
    .and            : Operation "&&" Operation ;
    .bitOr          : Operation @not("||") "|" Operation ;
    .bitXor         : Operation "^" Operation ;
    .bitAnd         : Operation @not("&&") "&" Operation ;
    .equal          : Operation "==" Operation ;
    .notEqual       : Operation "!=" Operation ;
    .same           : Operation "===" Operation ;
    .notSame        : Operation "!==" Operation ;
    .less           : Operation "<" Operation ;
    .greater        : Operation ">" Operation ;
    .lessOrEqual    : Operation "<=" Operation ;
    .greaterOrEqual : Operation ">=" Operation ;
    .instanceof     : Operation @not(Id) "instanceof" Operation ;
    .in             : Operation @not(Id) "in" Operation ;
    .privateIn      : PrivateName "in" Operation ;
    .left           : Operation "<<" Operation ;
    .right          : Operation ">>" Operation ;
    .unsigned       : Operation ">>>" Operation ;
    .add            : Operation @not("++") "+" Operation ;
    .subtract       : Operation @not("--") "-" Operation ;
    .multiply       : Operation @not("**") "*" Operation ;
    .divide         : Operation "/" Operation ;
    .remainder      : Operation "%" Operation ;
    .power          : Operation "**" Operation ;
    .sign           : Sign @tight @not(Operation.power) Operation ;
    .unary          : UnaryOperator @not(Operation.power) Operation ;
    .prefix         : Step @tight Primary ;
    .postfix        : Primary @tight @sameline Step ;
    .primary        : Primary ;

  @precedence right(Operation.power) > left(Operation.sign, .unary) > left(Operation.multiply, .divide, .remainder)
            > left(Operation.add, .subtract) > left(Operation.left, .right, .unsigned)
            > left(Operation.less, .greater, .lessOrEqual, .greaterOrEqual, .instanceof, .in, .privateIn)
            > left(Operation.equal, .notEqual, .same, .notSame)
            > left(Operation.bitAnd) > left(Operation.bitXor) > left(Operation.bitOr)
            > left(Operation.and) > left(Operation.or) > left(Operation.coalesce) ;

  Sign.plus       : "+" ;
      .minus      : "-" ;
      .not        : "!" ;
      .complement : "~" ;

  UnaryOperator.delete : "delete" ;
               .void   : "void" ;
               .typeof : "typeof" ;
               .await  : "await" ;

  Step.increment : "++" ;
      .decrement : "--" ;

  // The first arguments after `new` are the constructor's, so what it constructs is no call.
  Primary.name          : Id                               @refers variable $1 ;
         .literal       : Literal ;
         .template      : Template ;
         .this          : "this" ;
         .super         : "super" ;
         .parenthesized : "(" Exp ")" ;
         .array         : "[" {Element ","}* Comma* "]" ;
         .object        : "{" {Property ","}* Comma? "}" ;
         .function      : FunctionKind Id? @tight Parameters FunctionBody
                          @binds variable $2 in $3, $4  @binds variable $3 in $3, $4 ;
         .class         : "class" Id? Heritage? ClassBody  @binds variable $1 in $2, $3 ;
         .newTarget     : "new" "." "target" ;
         .importMeta    : "import" "." "meta" ;
         .import        : "import" Arguments ;
         .member        : Primary "." MemberName ;
         .index         : Primary @tight "[" Exp "]" ;
         .call          : Primary Arguments ;
         .tagged        : Primary @tight Template ;
         .optional      : Primary "?." Access ;
         .new           : "new" @not(Primary.call, Primary.import, Primary.optional) Primary Arguments ;
         .bareNew       : "new" @not(Primary.call, Primary.import, Primary.optional) Primary ;

  @precedence left(Primary.member, .index, .call, .tagged, .optional, .new) > Primary.bareNew ;

  Access.member : MemberName ;
        .index  : "[" Exp "]" ;
        .call   : Arguments ;

  Arguments.arguments : @tight "(" {Argument ","}* Comma? ")" ;

  Argument.exp    : Assignment ;
          .spread : "..." Assignment ;

  // In [a, , b], the second comma is a part of the last element.
  Element.element   : Argument ;
         .afterHole : "," Element ;

  // Only the left side of an assignment may have a default.
  Property.shorthand : Id                 @refers variable $1  @shorthand $1 after ": " ;
          .pair      : Key @tight ":" Assignment ;
          .method    : Method ;
          .spread    : "..." Assignment ;
          .default   : Id "=" Assignment  @refers variable $1  @shorthand $1 after ": " ;

  Template.plain : TemplateString ;
          .parts : TemplateHead @tight Exp (@tight TemplateMiddle @tight Exp)* @tight TemplateTail ;

  Literal.number : NumberLiteral ;
         .string : StringLiteral ;
         .regex  : RegexLiteral ;
         .true   : "true" ;
         .false  : "false" ;
         .null   : "null" ;

  // ---------------------------------------------------------------- Tokens

  // A script also has the comments of HTML: <!-- anywhere, and --> at the start of a line.
  $ = (Space+ | LineEnd Space* ("-->" OnLine*)? | ("//" | "#!" | "<!--") OnLine* | BlockComment)* ;

  Space        = [\t\u{b}\u{c}\u{feff}\p{Zs}] ;
  LineEnd      = [\n\r\u{2028}\u{2029}] ;
  OnLine       = [^\n\r\u{2028}\u{2029}] ;
  BlockComment = "/*" ([^*] | "*"+ [^*/])* "*"+ "/" ;

  // Contextual keywords, such as let, async, of and yield, are not subtracted, so they are names as well.
  Id          = Word - Keyword ;
  Reserved    = Word - Id ;
  PrivateName = "#" Word ;
  Word        = ([\p{ID_Start}$_] | UnicodeEscape) ([\p{ID_Continue}$\u{200c}\u{200d}] | UnicodeEscape)* ;

  Keyword = "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default" | "delete" | "do"
          | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for" | "function" | "if" | "import" | "in"
          | "instanceof" | "new" | "null" | "return" | "super" | "switch" | "this" | "throw" | "true" | "try"
          | "typeof" | "var" | "void" | "while" | "with" ;

  // A script may have octal numbers such as 017, and decimal ones such as 089.
  NumberLiteral = (Integer | "0" [0-9]* [89] [0-9]*) ("." Digits?)? Exponent? | "." Digits Exponent? | "0" [0-7]+ | Integer "n"
                | "0" ([xX] Hex ("_"? Hex)* | [oO] [0-7] ("_"? [0-7])* | [bB] [01] ("_"? [01])*) "n"? ;

  Integer  = "0" | [1-9] ("_"? [0-9])* ;
  Digits   = [0-9] ("_"? [0-9])* ;
  Exponent = [eE] [+\-]? Digits ;
  Hex      = [0-9a-fA-F] ;

  StringLiteral = "\"" ([^"\\\n\r] | Escape)* "\"" | "'" ([^'\\\n\r] | Escape)* "'" ;

  Escape        = "\\" ([^xu] | "\r\n" | "x" Hex{2}) | UnicodeEscape ;
  UnicodeEscape = "\\u" (Hex{4} | "{" "0"* (Hex{1,5} | "10" Hex{4}) "}") ;

  // A tagged template may have any character after a backslash.
  TemplateString = "`" TemplatePart* "$"* "`" ;
  TemplateHead   = "`" TemplatePart* "$"* "${" ;
  TemplateMiddle = "}" TemplatePart* "$"* "${" ;
  TemplateTail   = "}" TemplatePart* "$"* "`" ;
  TemplatePart   = "$"* "\\" [^] | [^`\\$] | "$"+ [^`\\${] ;

  RegexLiteral = "/" (RegexPart - "*") RegexPart* "/" [a-z]* ;
  RegexPart    = (OnLine - [/\\\[]) | RegexEscape | "[" ((OnLine - [\]\\]) | RegexEscape)* "]" ;
  RegexEscape  = "\\" OnLine ;

  // What ${quoted(…)} and ${file()} write in place of these characters.
  @escape StringLiteral  "\\" -> "\\\\", "\"" -> "\\\"", "'" -> "\\'", "\n" -> "\\n", "\r" -> "\\r" ;
  @escape TemplateString "\\" -> "\\\\", "`" -> "\\`", "$" -> "\\$", "\r" -> "\\r" ;
  @escape TemplateHead   "\\" -> "\\\\", "`" -> "\\`", "$" -> "\\$", "\r" -> "\\r" ;
  @escape TemplateMiddle "\\" -> "\\\\", "`" -> "\\`", "$" -> "\\$", "\r" -> "\\r" ;
  @escape TemplateTail   "\\" -> "\\\\", "`" -> "\\`", "$" -> "\\$", "\r" -> "\\r" ;
}
