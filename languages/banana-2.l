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

  Declaration.macro  : Head ":" Item* Annotation* Since* "=>" Result Naming* ";" ;
             .escape : "@escape" _ Name {EscapePair ","}+ ";" ;
             .later      : Head ":" Item* Annotation* Since+ ";" ;
             .precedence : "@precedence" {Level ">"}+ ";" ;
             .brackets   : "@brackets" {Head ","}+ ";" ;
             .caseless   : "@caseless" ";" ;
             .nested     : "@nested" Delimiter "," Delimiter ";" ;
             .global     : "@global" _ {Name ","}+ ";" ;
             .namesCaseless : "@names" _ Name _ "caseless" ";" ;
             .namesDecode   : "@names" _ Name _ "decode" _ Name ";" ;
             .namesIgnore   : "@names" _ Name _ "ignore" _ Name ";" ;
             .was        : "@was" "{" @indent Declaration* "}" ;

  // This is no Annotation, since a group cannot have it.
  Since.since : "@since" String Annotation* ;

  Level.single : Head ;
       .left   : "left" @tight "(" {Head ","}+ ")" ;
       .right  : "right" @tight "(" {Head ","}+ ")" ;
       .none   : "none" @tight "(" {Head ","}+ ")" ;

  CaselessString.string : "@caseless" String ;

  Delimiter.exact    : String ;
           .caseless : CaselessString ;

  Repeated.caseless : CaselessString ;

  EscapePair.pair : String Arrow String ;

  Item.named       : NamedSymbol ;
      .gluedNamed  : "~" NamedSymbol ;
      .spacedNamed : "_" NamedSymbol ;

  NamedSymbol.named : Name @tight ":" @tight Symbol ;

  Symbol.groupOption    : SymbolGroup @tight "?" ;
        .groupList      : SymbolGroup @tight Star ;
        .groupSeparated : "{" @tight SymbolGroup Delimiter @tight "}" @tight Star ;
        .caseless          : CaselessString ;
        .caselessSeparated : "{" @tight Name CaselessString @tight "}" @tight Star ;

  SymbolGroup.literal : Delimiter ;
             .symbols : "(" Item+ Annotation* ")" ;

  Annotation.refersNamed   : "@refers" _ Name NamedGap ;
            .bindsNamed    : "@binds" _ Name NamedGap Reach ;
            .declaresNamed : "@declares" _ Name NamedGap Reach? ;
            .fixedNamed    : "@fixed" NamedGap ;
            .outlives      : "@outlives" AnyGap ;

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
