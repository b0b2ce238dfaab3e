// Bibliographies in XML: every text of this language is a well-formed document.
//
// No context-free grammar can say that an end tag repeats the name of its start tag, whatever that is. So the tags are
// a fixed set, and the names of entry types and fields are attributes.
{
  @start Document ;

  // In XML a blank is text. So nothing is skipped, and the token Space stands where line breaks do no harm.
  $ = "" ;

  Document.document : "<?xml version=\"1.0\" encoding=\"UTF-8\"?>" Space
                      "<bibliography>" Line* Space "</bibliography>" Space? ;

  Line.line : Space Element ;

  Element.entry    : "<entry type=\"" Name "\" key=\"" Key? "\">" Field* Space "</entry>" ;
         .string   : "<string name=\"" Name "\">" Value "</string>" ;
         .preamble : "<preamble>" Value "</preamble>" ;
         .comment  : "<comment>" Piece* "</comment>" ;

  Field.field : Space "<field name=\"" Name "\">" Value "</field>" ;

  Key.first : KeyPiece ;
     .more  : Key KeyPiece ;

  KeyPiece.name      : Name ;
          .reference : Reference ;

  Value.part   : Part ;
       .concat : Value "<concat/>" Part ;

  Part.text : Piece* ;
      .use  : "<use name=\"" Name "\"/>" ;

  // To XML a brace is text like any other. Here it is a token, so that a template can put one beside a gap's Text.
  Piece.text      : Text ;
       .reference : Reference ;
       .group     : "{" Piece* "}" ;

  Reference.ampersand   : "&amp;" ;
           .less        : "&lt;" ;
           .greater     : "&gt;" ;
           .quote       : "&quot;" ;
           .replacement : "&#xFFFD;" ;

  // The characters that XML 1.0 allows, and those of them that need no reference. Without ">" there is no "]]>".
  Char  = [\t\n\r\u{20}-\u{D7FF}\u{E000}-\u{FFFD}\u{10000}-\u{10FFFF}] ;
  Plain = Char - [&<>"{}] ;

  Space = [ \t\n\r]+ ;
  Text  = Plain+ ;
  Name  = (Plain - [ \t\n\r])+ ;
}
