// The notation of .rw files. The tool reads them with this very grammar.
//
// Patterns and expressions have one syntax. Whether a piece of it can be a pattern is checked later, with the types.
"banana.l" + {
  @start File ;

  @label Definition "a definition" ;
  @label Ident      "a name" ;
  @label Integer    "a number" ;
  @label Quoted     "a template" ;
  @label Type       "a type" ;
  @label Signature  "a type" ;
  @label Parameter  "a type" ;
  @label Variant    "a constructor" ;
  @label Case       "a rule" ;
  @label Condition  "a condition" ;
  @label Exp        "an expression" ;
  @label Element    "an expression" ;
  @label Or         "an expression" ;
  @label And        "an expression" ;
  @label Comparison "an expression" ;
  @label Additive   "an expression" ;
  @label Product    "an expression" ;
  @label Unary      "an expression" ;
  @label Atom       "an expression" ;

  File.file : @line Definition* ;

  Definition.use       : "use" Term ";" ;
            .useAs     : "use" Ident "=" Term ";" ;
            .data      : "data" Ident Generics? "=" {Variant "|"}+ ";" ;
            .signature : Ident Generics? ":" Signature Attribute* ";" ;
            .rule      : Atom "=" Exp Where? ";" ;
            .strategy  : "strategy" Ident Fields? "{" @indent Case* "}" ;

  Variant.bare   : Ident ;
         .fields : Ident @tight "(" {Type ","}+ ")" ;

  Fields.fields : @tight "(" {Field ","}+ ")" ;
  Field.field   : Ident ":" Type ;

  Attribute.specific : "@specific" ;
           .partial  : "@partial" ;
           .host     : "@host" ;
           .builtin  : "@builtin" ;

  // ---------------------------------------------------------------- Types

  Generics.generics : @tight "<" @tight {Ident ","}+ @tight ">" ;

  Signature.function : {Parameter ","}+ "->" Type ;
           .constant : Type ;

  Parameter.strict : Type ;
           .lazy   : "lazy" Type ;

  Type.name     : Ident ;
      .generic  : Ident @tight "<" @tight {Type ","}+ @tight ">" ;
      .function : "(" {Type ","}+ "->" Type ")" ;
      .tuple    : "(" Type "," {Type ","}+ ")" ;

  // ---------------------------------------------------------------- Rules

  Case.case   : Or "->" Exp Where? ";" ;
  Where.where : "where" {Condition ","}+ ;

  Condition.test   : Exp ;
           .match  : Or ":=" Exp ;
           .member : Or "in" Exp ;

  // ---------------------------------------------------------------- Expressions, from the loosest to the tightest

  Exp.lambda : "\\" @tight {Atom ","}+ "->" Exp ;
     .if     : "if" Exp "then" Exp "else" Exp ;
     .let    : "let" Or "=" Exp "in" Exp ;
     .or     : Or ;

  Or.or  : Or "||" And ;
    .and : And ;

  And.and        : And "&&" Comparison ;
     .comparison : Comparison ;

  Comparison.equal    : Additive "==" Additive ;
            .notEqual : Additive "!=" Additive ;
            .less     : Additive "<" Additive ;
            .atMost   : Additive "<=" Additive ;
            .greater  : Additive ">" Additive ;
            .atLeast  : Additive ">=" Additive ;
            .additive : Additive ;

  Additive.add      : Additive "+" Product ;
          .subtract : Additive "-" Product ;
          .append   : Additive "++" Product ;
          .product  : Product ;

  Product.multiply  : Product "*" Unary ;
         .divide    : Product "/" Unary ;
         .remainder : Product "%" Unary ;
         .unary     : Unary ;

  Unary.not    : "!" @tight Unary ;
       .negate : "-" @tight Unary ;
       .atom   : Atom ;

  Atom.name          : Ident ;
      .call          : Ident @tight "(" {Exp ","}* ")" ;
      .alias         : Ident @tight "@" @tight Atom ;
      .integer       : Integer ;
      .string        : String ;
      .true          : "true" ;
      .false         : "false" ;
      .template      : Quoted ;
      .typedTemplate : Ident @tight Quoted ;
      .list          : "[" {Element ","}* "]" ;
      .collect       : "[" Exp Where "]" ;
      .group         : "(" Exp ")" ;
      .typed         : "(" Exp ":" Type ")" ;
      .tuple         : "(" Exp "," {Exp ","}+ ")" ;
      .match         : "match" Exp "{" @indent Case* "}" ;

  Element.one  : Exp ;
         .many : Exp @tight "..." ;

  // What stands between the braces of a template's ${…}.
  Hole.plain     : Element ;
      .typed     : Exp ":" Type ;
      .typedMany : Exp ":" Type @tight "..." ;

  // ---------------------------------------------------------------- Tokens

  // The parts behind a dot name a language's nonterminal or production, as in java.Stm.if.
  Ident = [\p{L}_] [\p{L}\p{M}\p{N}_]* ("." [\p{L}\p{M}\p{N}_]+)*
        - ("if" | "then" | "else" | "let" | "in" | "match" | "where" | "lazy" | "true" | "false") ;

  Integer = [0-9]+ ;
  Quoted  = "'" ([^'] | "''")* "'" ;
}
