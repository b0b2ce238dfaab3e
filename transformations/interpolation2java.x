// Java with interpolated strings, such as `$"{count} of {items.size()}"`.
extend "java.l" [Segment -> Primary] {
  // The empty string makes every + a concatenation, even between two numbers.
  Primary.interpolated : "$\"" segments:Segment* ~ "\"" => '("" $( + $segments $))' ;

  // The mark ~ lets nothing be skipped, so spaces and // are part of the string.
  Segment.characters : ~ characters:Characters => '"${characters}"' ;
         .value      : ~ "{" value:Exp "}"     => '($value)' ;
         .open       : ~ "{{"                  => '"{"' ;
         .close      : ~ "}}"                  => '"}"' ;

  Characters = ([^"{}\\\n\r] | "\\" [bstnfr"'\\0-7] | "\\u" ([0-9a-fA-F]{4} - "00" ("0" [aAdD] | "22" | "5" [cC])))+ ;

  @label Segment "more of the string" ;
}
