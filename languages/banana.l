// The notation of .l and .x files, written in itself.
//
// Extend it to give the algebra an operator of your own; overwrite.x shows how. This is syntax only: that a term is a
// language where one is needed, or that an escape such as \q exists, is checked when the term is reduced.
//
// This is the notation of format 1. The forms of a macro are in banana-2.l, because a transformation that has a rule for
// each of these productions must go on working.
{
  @start Term ;

  @label Term        "a term" ;
  @label Composition "a term" ;
  @label Open        "a term" ;
  @label Variable    "a variable" ;
  @label Name        "a name" ;
  @label String      "a string" ;
  @label Template    "a template" ;
  @label Gap         "a gap" ;
  @label Declaration "a declaration" ;
  @label Symbol      "a symbol" ;
  @label Annotation  "an annotation" ;
  @label Pattern     "a pattern" ;
  @label Repeated    "a pattern" ;
  @label Rules       "a rule" ;
  @label Rule        "a rule" ;
  @label Result      "a template or a tree" ;
  @label Tree        "a tree" ;

  @tight before ",", ".", ")", "]", "/" ;
  @tight after  ".", "(", "[", "/" ;

  // ---------------------------------------------------------------- Terms

  // A `let` reaches as far right as it can, so it may only be a term's last operand. An Open is an operand that ends in
  // one, and nothing can follow it. That keeps `let v = a in b + c` from having a second reading.
  Term.sum       : Sum ;
      .open      : Open ;
      .add       : Sum "+" Open ;
      .restrict  : Sum "\\" Open ;
      .overwrite : Sum "<<" Open ;

  Sum.composition : Composition ;
     .add         : Sum "+" Composition ;
     .restrict    : Sum "\\" Composition ;
     .overwrite   : Sum "<<" Composition ;

  Open.let     : Let ;
      .compose : Composition After Let ;

  Composition.operand : Operand ;
             .compose : Composition After Operand ;

  // The variables of `let` and of `letx` are separate. Which of the two a use means depends on whether a language or a
  // transformation is needed there, which this grammar does not show. So a use counts for both, and that is approximate.
  @approximate language, transformation ;

  Let.let  : "let"  Variable "=" Term "in" @line Term   @binds language $1 in $3 ;
     .letx : "letx" Variable "=" Term "in" @line Term   @binds transformation $1 in $3 ;

  Operand.variable       : Variable   @refers language $1 @refers transformation $1 ;
         .file           : String ;
         .empty          : "∅" ;
         .zero           : "0" ;
         .group          : "(" Term ")" ;
         .src            : "src" @tight "(" Term ")" ;
         .tgt            : "tgt" @tight "(" Term ")" ;
         .idx            : "idx" @tight "(" Term ")" ;
         .inv            : "inv" @tight "(" Term ")" ;
         .rename         : Operand "[" {Renaming ","}+ "]" ;
         .renameBoth     : Operand "[" {Renaming ","}* "|" {Renaming ","}* "]" ;
         .language       : "{" @indent Declaration* "}" ;
         .transformation : "(|" Term Arrow Term Typing? @indent Rules? "|)" ;

  Renaming.name       : Name "/" Name ;
          .production : Name "/" FullHead ;

  After.ascii   : "o" ;
       .unicode : "∘" ;

  Arrow.ascii   : "->" ;
       .unicode : "→" ;

  // ---------------------------------------------------------------- Languages

  // A name alone, without a definition, is for the right side of `\`.
  Declaration.production     : Head ":" Item* Annotation* ";" ;
             .productionName : Head ";" ;
             .token          : Token "=" Pattern ";" ;
             .tokenName      : Token ";" ;
             .start          : "@start" _ {Name ","}+ ";" ;
             .first          : "@first" _ {Name ","}+ ";" ;
             .approximate    : "@approximate" _ {Name ","}+ ";" ;
             .label          : "@label" _ Name String ";" ;
             .tightBefore    : "@tight" _ "before" {String ","}+ ";" ;
             .tightAfter     : "@tight" _ "after" {String ","}+ ";" ;

  FullHead.head : Name "." Name ;

  Head.full  : FullHead ;
      .short : "." Name ;

  Token.named      : Name ;
       .whitespace : "$" ;

  Item.symbol : Symbol ;
      .glued  : "~" Symbol ;
      .spaced : "_" Symbol ;
      .tight  : "@tight" ;
      .line   : "@line" ;
      .indent : "@indent" ;

  Symbol.literal   : String ;
        .name      : Name ;
        .option    : Name @tight "?" ;
        .list      : Name @tight Star ;
        .separated : "{" @tight Name String @tight "}" @tight Star ;

  Star.any  : "*" ;
      .some : "+" ;

  Annotation.refers   : "@refers" _ Name Gap ;
            .binds    : "@binds" _ Name Gap Reach ;
            .declares : "@declares" _ Name Gap Reach? ;
            .fixed    : "@fixed" Gap ;
            .scope    : "@scope" ;

  Reach.in : "in" {Gap ","}+ ;

  // ---------------------------------------------------------------- Patterns, from the loosest operator to the tightest

  Pattern.difference : {Union "-"}+ ;
  Union.union        : {Sequence "|"}+ ;
  Sequence.sequence  : Repeated+ ;

  Repeated.string : String ;
          .class  : Class ;
          .escape : Escape ;
          .token  : Name ;
          .group  : "(" Pattern ")" ;
          .option : Repeated @tight "?" ;
          .star   : Repeated @tight Star ;
          .counts : Repeated @tight Counts ;

  // ---------------------------------------------------------------- Transformations

  Typing.typing   : "[" {Mapping ","}* "]" ;
  Mapping.mapping : Name Arrow Name ;

  // The first rule names its nonterminal: a short head needs an earlier one to go on with.
  Rules.rules : FullHead "=" Result Naming* ";" @line Rule* ;
  Rule.rule   : Head "=" Result Naming* ";" ;

  Result.template : Template ;
        .tree     : Tree ;

  Naming.keep  : "@keep" {Spelling ","}+ ;
        .fresh : "@fresh" {Spelling ","}+ ;

  Spelling.name   : Name ;
          .string : String ;

  // ---------------------------------------------------------------- Abstract syntax

  Tree.bare   : BareTree ;
      .spaced : BareTree @tight "@" @tight "(" {String ","}+ ")" ;

  BareTree.leaf  : FullHead ;
          .node  : FullHead @tight "(" {Tree ","}* ")" ;
          .list  : "[" {Part ","}* "]" ;
          .token : String ;
          .gap   : Gap ;

  Part.tree : Tree ;
      .each : Gap Arrow Tree ;

  // ---------------------------------------------------------------- Tokens

  $ = (Blank | LineComment | BlockComment)* ;

  Blank        = [\t\n\r\u{B}\u{C}\u{FEFF}\p{Z}] ;
  LineComment  = "//" [^\n\r]* ;
  BlockComment = "/*" ([^*] | "*"+ [^*/])* "*"+ "/" ;

  // No word is reserved: `let`, `in` and `o` are names wherever the keyword does not fit.
  Word     = [\p{L}\p{M}\p{N}_]+ ;
  Name     = Word - "_" ;
  Variable = Word - ("_" | "0") ;

  String   = "\"" ([^"\\\n\r] | "\\" [^\n\r])* "\"" ;
  Template = "'" ([^'] | "''")* "'" ;
  Gap      = "$" [0-9]+ ;

  Class  = "[" ([^\]\\\n\r] | "\\" [^\n\r])* "]" ;
  Escape = "\\" ([up] "{" [^}\n\r]* "}" | [^\n\r]) ;
  Counts = "{" " "* [0-9]+ " "* ("," " "* [0-9]* " "*)? "}" ;
}
