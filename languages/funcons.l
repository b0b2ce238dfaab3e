// Funcon terms, such as give(2, integer-add(given, 1)), which funcons.rw runs.
// All funcons are written alike, so a rule can speak of any funcon f. The grammar does not list them.
{
  @start Term ;

  $    = ([ \t\n\r] | "//" [^\n\r]*)* ;
  Name = [a-z] [0-9a-z]* ("-" [0-9a-z]+)* ;
  Id   = [a-zA-Z_] [0-9a-zA-Z_']* ;
  Num  = "-"? [0-9]+ ;

  @label Term "a term" ;
  @label Name "a funcon" ;
  @label Id   "an identifier" ;
  @label Num  "a number" ;

  @tight after "(", "⟨", "<" ;
  @tight before "(", ")", ",", "⟨", "⟩", "<", ">" ;

  // An identifier is a value, which `bind` may bind at run time, so no annotation can give its scope. A macro's own
  // identifier needs @fresh.
  Term.apply      : Name "(" {Term ","}* ")"  @fixed $1 ;
      .name       : Name  @fixed $1 ;
      .number     : Num ;
      .identifier : "\"" ~ Id ~ "\"" ;
      .tag        : "tag" "⟨" Name "⟩"  @fixed $1 ;
      .asciiTag   : "tag" "<" Name ">"  @fixed $1 ;
}
