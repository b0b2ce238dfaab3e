// BibTeX to XML, with @string, its uses and # as elements.
//
// Each template is parsed as bibxml.l, and each token that is copied must fit a token there. So the output is
// well-formed for every input: leave out the escape of "&" below, and this file no longer reduces.

(| "bibtex.l" -> "bibxml.l"
   [ File -> Document, Item -> Line, Command -> Element, Inner -> Piece, Special -> Reference,
     Type -> Name, KeyText -> Name, Number -> Text ]

   // The target skips no whitespace, so the templates' line breaks and indentation are those of the output.
   // The text between entries is dropped: no template uses its gap.
   File.file = '<?xml version="1.0" encoding="UTF-8"?>
<bibliography>$2
</bibliography>
' ;

   Item.item = '
  $1' ;

   Command.entry = '<entry type="$1" key="$2">$3
  </entry>' ;

   Command.entryParens = '<entry type="$1" key="$2">$3
  </entry>' ;

   Field.field = '
    <field name="$1">$2</field>' ;

   // Here $1 is the keyword, since that is a named token.
   Command.string         = '<string name="$2">$3</string>' ;
          .stringParens   = '<string name="$2">$3</string>' ;
          .preamble       = '<preamble>$2</preamble>' ;
          .preambleParens = '<preamble>$2</preamble>' ;
          .comment        = '<comment>$2</comment>' ;

   Key.first = '$1' ;
      .more  = '$1$2' ;

   KeyPiece.text    = '$1' ;
           .special = '$1' ;
           .quote   = '&quot;' ;

   Value.part   = '$1' ;
        .concat = '$1<concat/>$2' ;

   // The delimiters of a value go. Braces inside it stay, since they mean something to TeX.
   Part.braced = '$1' ;
       .quoted = '$1' ;
       .number = '$1' ;
       .use    = '<use name="$1"/>' ;

   Piece.text    = '$1' ;
        .special = '$1' ;
        .group   = '{$1}' ;

   Inner.piece = '$1' ;
        .quote = '&quot;' ;

   // XML has no way to write a control character, so the replacement character marks its place.
   Special.ampersand = '&amp;' ;
          .less      = '&lt;' ;
          .greater   = '&gt;' ;
          .control   = '&#xFFFD;' ;
|)
