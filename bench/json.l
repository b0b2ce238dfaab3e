// JSON, as the benchmark's second language.
{
  String = "\"" ([^"\\\n] | "\\" [^\n])* "\"" ;
  Number = "-"? [0-9]+ ("." [0-9]+)? ([eE] [+\-]? [0-9]+)? ;

  Value.string : String ;
       .number : Number ;
       .true   : "true" ;
       .false  : "false" ;
       .null   : "null" ;
       .array  : "[" {Value ","}* "]" ;
       .object : "{" {Member ","}* "}" ;

  Member.member : String ":" Value ;
}
