// The notation of .l and .x files, written in itself.
//
// Extend it to give the algebra an operator of your own; overwrite.x shows how. This is syntax only: that a term is a
// language where one is needed, or that an escape such as \q exists, is checked when the term is reduced.
//
// What came after format 1 is marked with `@since`, so that a transformation with a rule for each earlier production
// goes on working.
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

  @label NamedGap     "a gap" ;
  @label BaseVariable "a variable" ;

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

  // ---------------------------------------------------------------- Later additions
  //
  // A released production never changes, so a form such as a gap with a name has productions of its own.

  Operand.extend        : "extend" ExtendedTerm Typing? "{" @indent Declaration* "}"           @since "banana-cata 2" ;
         .extendKeyword : "extend" BaseKeyword Typing "{" @indent Declaration* "}"
                          @refers language $1 @refers transformation $1                        @since "banana-cata 2" ;

  // In `extend o { … }` and `extend in { … }`, `extend` is a variable. Only a typing makes those two words the base.
  ExtendedTerm.variable : BaseVariable   @refers language $1 @refers transformation $1         @since "banana-cata 2" ;
              .file     : String                                                               @since "banana-cata 2" ;
              .group    : "(" Term ")"                                                         @since "banana-cata 2" ;

  Declaration.macro      : Head ":" Item* Annotation* SinceMark* "=>" Result Naming* ";"       @since "banana-cata 2" ;
             .later      : Head ":" Item* Annotation* SinceMark+ ";"                           @since "banana-cata 2" ;
             .escape     : "@escape" _ Name {EscapePair ","}+ ";"                              @since "banana-cata 2" ;
             .precedence : "@precedence" {PrecedenceLevel ">"}+ ";"                            @since "banana-cata 2" ;
             .brackets   : "@brackets" {BracketsPair ","}+ ";"                                 @since "banana-cata 2" ;
             .prefer     : "@prefer" Head ">" {Head ">"}+ ";"                                  @since "banana-cata 2" ;
             .caseless   : "@caseless" ";"                                                     @since "banana-cata 2" ;
             .nested     : "@nested" AnyString "," AnyString ";"                               @since "banana-cata 2" ;
             .was        : "@was" "{" @indent Declaration* "}"                                 @since "banana-cata 2" ;

  Declaration.global        : "@global" _ {Name ","}+ ";"                                      @since "banana-cata 2" ;
             .allGlobal     : "@global" "*" ";"                                                @since "banana-cata 2" ;
             .closers       : "@implied" "before" {String ","}+ ";"                            @since "banana-cata 2" ;
             .doc           : "@doc" {String ","}+ "before" _ {Name ","}+ ";"                  @since "banana-cata 2" ;
             .extension     : "@extension" String ";"                                          @since "banana-cata 2" ;
             .namesCaseless : "@names" _ Name _ "caseless" ";"                                 @since "banana-cata 2" ;
             .namesDecode   : "@names" _ Name _ "decode" _ Name ";"                            @since "banana-cata 2" ;
             .namesIgnore   : "@names" _ Name _ "ignore" _ Name ";"                            @since "banana-cata 2" ;

  // This is no Annotation, since a group cannot have it.
  SinceMark.since : "@since" String Annotation*                                                @since "banana-cata 2" ;

  EscapePair.pair : String Arrow String                                                        @since "banana-cata 2" ;

  PrecedenceLevel.single : Head                                                                @since "banana-cata 2" ;
                 .left   : "left" @tight "(" {Head ","}+ ")"                                   @since "banana-cata 2" ;
                 .right  : "right" @tight "(" {Head ","}+ ")"                                  @since "banana-cata 2" ;
                 .none   : "none" @tight "(" {Head ","}+ ")"                                   @since "banana-cata 2" ;

  BracketsPair.plain   : Head                                                                  @since "banana-cata 2" ;
              .minimal : "minimal" @tight "(" Head ")"                                         @since "banana-cata 2" ;

  CaselessString.string : "@caseless" String                                                   @since "banana-cata 2" ;

  AnyString.exact    : String                                                                  @since "banana-cata 2" ;
           .caseless : CaselessString                                                          @since "banana-cata 2" ;

  Repeated.caseless : CaselessString                                                           @since "banana-cata 2" ;

  Item.named       : NamedSymbol                                                               @since "banana-cata 2" ;
      .greedy      : "@greedy"                                                                 @since "banana-cata 2" ;
      .lazy        : "@lazy"                                                                   @since "banana-cata 2" ;
      .sameLine    : "@sameline"                                                               @since "banana-cata 2" ;
      .newLine     : "@newline"                                                                @since "banana-cata 2" ;
      .implied     : "@implied"                                                                @since "banana-cata 2" ;
      .optional    : "@optional"                                                               @since "banana-cata 2" ;
      .not         : "@not" @tight "(" {Exclusion ","}+ ")"                                    @since "banana-cata 2" ;
      .gluedNamed  : "~" NamedSymbol                                                           @since "banana-cata 2" ;
      .spacedNamed : "_" NamedSymbol                                                           @since "banana-cata 2" ;

  Exclusion.literal    : String                                                                @since "banana-cata 2" ;
           .name       : Name                                                                  @since "banana-cata 2" ;
           .production : FullHead                                                              @since "banana-cata 2" ;

  NamedSymbol.named : Name @tight ":" @tight Symbol                                            @since "banana-cata 2" ;

  Symbol.groupOption       : SymbolGroup @tight "?"                                            @since "banana-cata 2" ;
        .groupList         : SymbolGroup @tight Star                                           @since "banana-cata 2" ;
        .groupSeparated    : "{" @tight SymbolGroup AnyString @tight "}" @tight Star           @since "banana-cata 2" ;
        .caseless          : CaselessString                                                    @since "banana-cata 2" ;
        .caselessSeparated : "{" @tight Name CaselessString @tight "}" @tight Star             @since "banana-cata 2" ;

  SymbolGroup.literal : AnyString                                                              @since "banana-cata 2" ;
             .symbols : "(" Item+ Annotation* ")"                                              @since "banana-cata 2" ;

  Annotation.refersNamed   : "@refers" _ Name NamedGap                                         @since "banana-cata 2" ;
            .bindsNamed    : "@binds" _ Name NamedGap Reach                                    @since "banana-cata 2" ;
            .declaresNamed : "@declares" _ Name NamedGap Reach?                                @since "banana-cata 2" ;
            .fixedNamed    : "@fixed" NamedGap                                                 @since "banana-cata 2" ;
            .outlives      : "@outlives" AnyGap                                                @since "banana-cata 2" ;
            .hoists        : "@hoists" _ Name AnyGap "to" _ Name                               @since "banana-cata 2" ;
            .scopeOfKinds  : "@scope" _ {Name ","}+                                            @since "banana-cata 2" ;
            .newBefore     : "@shorthand" AnyGap "before" String                               @since "banana-cata 2" ;
            .newAfter      : "@shorthand" AnyGap "after" String                                @since "banana-cata 2" ;

  Reach.named : "in" GapsWithName                                                              @since "banana-cata 2" ;

  // At least one of these gaps has a name.
  GapsWithName.last  : NamedGap                                                                @since "banana-cata 2" ;
              .first : NamedGap "," {AnyGap ","}+                                              @since "banana-cata 2" ;
              .later : Gap "," GapsWithName                                                    @since "banana-cata 2" ;

  AnyGap.numbered : Gap                                                                        @since "banana-cata 2" ;
        .named    : NamedGap                                                                   @since "banana-cata 2" ;

  // A template may stand wherever a tree may. It is no Tree, or a rule's Result would have two readings.
  Tree.spacedTemplate : Template @tight "@" @tight "(" {String ","}+ ")"                       @since "banana-cata 2" ;

  BareTree.namedGap         : NamedGap                                                         @since "banana-cata 2" ;
          .nodeWithTemplate : FullHead @tight "(" TreesWithTemplate ")"                        @since "banana-cata 2" ;
          .variable         : Variable                                                         @since "banana-cata 2" ;
          .call             : Variable @tight "(" {Result ","}* ")"                            @since "banana-cata 2" ;
          .fold             : FoldDirection @tight "(" Result "," Variable "," Variable Arrow Result "," Result ")"
                                                                                               @since "banana-cata 2" ;

  FoldDirection.left  : "foldl"                                                                @since "banana-cata 2" ;
               .right : "foldr"                                                                @since "banana-cata 2" ;

  TreesWithTemplate.last  : Template                                                           @since "banana-cata 2" ;
                   .first : Template "," {Result ","}+                                         @since "banana-cata 2" ;
                   .later : Tree "," TreesWithTemplate                                         @since "banana-cata 2" ;

  Part.template     : Template                                                                 @since "banana-cata 2" ;
      .eachTemplate : Gap Arrow Template                                                       @since "banana-cata 2" ;
      .eachNamed    : NamedGap Arrow Result                                                    @since "banana-cata 2" ;

  // ---------------------------------------------------------------- Tokens

  $ = (Blank | LineComment | BlockComment)* ;

  Blank        = [\t\n\r\u{B}\u{C}\u{FEFF}\p{Z}] ;
  LineComment  = "//" [^\n\r]* ;
  BlockComment = "/*" ([^*] | "*"+ [^*/])* "*"+ "/" ;

  // No word is reserved: `let`, `in` and `o` are names wherever the keyword does not fit.
  Word     = [\p{L}\p{M}\p{N}_]+ ;
  Name     = Word - "_" ;
  Variable = Word - ("_" | "0") ;

  BaseKeyword  = "o" | "in" ;
  BaseVariable = Variable - BaseKeyword ;

  String   = "\"" ([^"\\\n\r] | "\\" [^\n\r])* "\"" ;
  Template = "'" ([^'] | "''")* "'" ;
  Gap      = "$" [0-9]+ ;
  NamedGap = "$" [\p{L}_] [\p{L}\p{M}\p{N}_]* ;

  Class  = "[" ([^\]\\\n\r] | "\\" [^\n\r])* "]" ;
  Escape = "\\" ([up] "{" [^}\n\r]* "}" | [^\n\r]) ;
  Counts = "{" " "* [0-9]+ " "* ("," " "* [0-9]* " "*)? "}" ;
}
