// The whole notation: banana.l with extend, named parts, groups and folds.
//
// A sum cannot change a production, so a form such as a gap with a name has productions of its own.
"banana.l" + {
  @label NamedGap     "a gap" ;
  @label BaseVariable "a variable" ;

  // ---------------------------------------------------------------- Terms

  Operand.extend        : "extend" ExtendedTerm Typing? "{" @indent Declaration* "}" ;
         .extendKeyword : "extend" BaseKeyword Typing "{" @indent Declaration* "}"
                          @refers language $1 @refers transformation $1 ;

  // In `extend o { … }` and `extend in { … }`, `extend` is a variable. Only a typing makes those two words the base.
  ExtendedTerm.variable : BaseVariable   @refers language $1 @refers transformation $1 ;
              .file     : String ;
              .group    : "(" Term ")" ;

  // ---------------------------------------------------------------- Languages

  Declaration.macro  : Head ":" Item* Annotation* "=>" Result Naming* ";" ;
             .escape : "@escape" _ Name {EscapePair ","}+ ";" ;

  EscapePair.pair : String Arrow String ;

  Item.named       : NamedSymbol ;
      .gluedNamed  : "~" NamedSymbol ;
      .spacedNamed : "_" NamedSymbol ;

  NamedSymbol.named : Name @tight ":" @tight Symbol ;

  Symbol.groupOption    : SymbolGroup @tight "?" ;
        .groupList      : SymbolGroup @tight Star ;
        .groupSeparated : "{" @tight SymbolGroup String @tight "}" @tight Star ;

  SymbolGroup.literal : String ;
             .symbols : "(" Item+ Annotation* ")" ;

  Annotation.refersNamed   : "@refers" _ Name NamedGap ;
            .bindsNamed    : "@binds" _ Name NamedGap Reach ;
            .declaresNamed : "@declares" _ Name NamedGap Reach? ;
            .fixedNamed    : "@fixed" NamedGap ;

  Reach.named : "in" GapsWithName ;

  // At least one of these gaps has a name.
  GapsWithName.last  : NamedGap ;
              .first : NamedGap "," {AnyGap ","}+ ;
              .later : Gap "," GapsWithName ;

  AnyGap.numbered : Gap ;
        .named    : NamedGap ;

  // ---------------------------------------------------------------- Abstract syntax

  // A template may stand wherever a tree may. It is no Tree, or a rule's Result would have two readings.
  Tree.spacedTemplate : Template @tight "@" @tight "(" {String ","}+ ")" ;

  BareTree.namedGap         : NamedGap ;
          .nodeWithTemplate : FullHead @tight "(" TreesWithTemplate ")" ;
          .variable         : Variable ;
          .call             : Variable @tight "(" {Result ","}* ")" ;
          .fold             : FoldDirection @tight "(" Result "," Variable "," Variable Arrow Result "," Result ")" ;

  FoldDirection.left  : "foldl" ;
               .right : "foldr" ;

  TreesWithTemplate.last  : Template ;
                   .first : Template "," {Result ","}+ ;
                   .later : Tree "," TreesWithTemplate ;

  Part.template     : Template ;
      .eachTemplate : Gap Arrow Template ;
      .eachNamed    : NamedGap Arrow Result ;

  // ---------------------------------------------------------------- Tokens

  BaseKeyword  = "o" | "in" ;
  BaseVariable = [\p{L}\p{M}\p{N}_]+ - ("_" | "0" | "o" | "in") ;
  NamedGap     = "$" [\p{L}_] [\p{L}\p{M}\p{N}_]* ;
}
