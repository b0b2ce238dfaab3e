// Java with the statement `%match`, which match2java.rw translates.
//
// No statement begins where an operator may stand, so `a %match` is still a remainder.
"java.l" + {
  @label MatchRule    "a pattern" ;
  @label MatchPattern "a pattern" ;
  @label MatchNumber  "a number" ;

  SimpleStm.match : Match ;

  Match.match : "%match" "(" {Exp ","}+ ")" "{" @indent MatchRule* "}" ;

  MatchRule.rule : {MatchPattern ","}+ "->" Block ;

  // A segment is allowed only in a list. The rules say so, which is clearer than a syntax error.
  MatchPattern.any        : "_" ;
              .variable   : Id ;
              .alias      : Id @tight "@" MatchPattern ;
              .literal    : Literal ;
              .negative   : "-" @tight MatchNumber ;
              .constant   : Name "." Id ;
              .record     : Name @tight "(" {MatchPattern ","}* ")" ;
              .list       : "[" {MatchPattern ","}* "]" ;
              .anySegment : "_" @tight "*" ;
              .segment    : Id @tight "*" ;

  MatchNumber.integer : IntegerLiteral ;
             .float   : FloatLiteral ;
}
