// BibTeX databases, as DBLP, Google Scholar and Zotero export them.
{
  @start File ;

  @label Type    "an entry type" ;
  @label Key     "a key" ;
  @label Name    "a name" ;
  @label Value   "a value" ;
  @label Part    "a value" ;
  @label Piece   "text" ;
  @label Inner   "text" ;
  @label Special "text" ;
  @label Prose   "text" ;
  @label Comma   "\",\"" ;

  // ---------------------------------------------------------------- Entries

  File.file : Prose? Item* ;
  Item.item : "@" Command Prose? ;

  Command.entry          : Type "{" Key? Field* Comma? "}" ;
         .entryParens    : Type "(" Key? Field* Comma? ")" ;
         .string         : STRING "{" Name "=" Value Comma? "}" ;
         .stringParens   : STRING "(" Name "=" Value Comma? ")" ;
         .preamble       : PREAMBLE "{" Value "}" ;
         .preambleParens : PREAMBLE "(" Value ")" ;
         .comment        : COMMENT "{" Inner* ~ "}" ;

  Field.field : "," Name "=" Value ;

  Key.first : KeyPiece ;
     .more  : Key ~ KeyPiece ;

  KeyPiece.text    : KeyText ;
          .special : Special ;
          .quote   : "\"" ;

  // ---------------------------------------------------------------- Values

  Value.part   : Part ;
       .concat : Value "#" Part ;

  Part.braced : "{" Inner* ~ "}" ;
      .quoted : "\"" Piece* ~ "\"" ;
      .number : Number ;
      .use    : Name ;

  // With `~` nothing is skipped, so the blanks and the % signs of a value are text. Braces must match, also behind a
  // backslash.
  Piece.text    : ~ Text ;
       .special : ~ Special ;
       .group   : ~ "{" Inner* ~ "}" ;

  // Inside braces a quote ends nothing: "M{\"u}ller" is one value.
  Inner.piece : Piece ;
       .quote : ~ "\"" ;

  // A transformation copies a token whole. So a character that it may have to escape is a token of its own.
  Special.ampersand : "&" ;
         .less      : "<" ;
         .greater   : ">" ;
         .control   : Control ;

  // ---------------------------------------------------------------- Tokens

  // BibTeX itself has no % comments, but Biber has, and many files rely on them.
  $ = (Blank | Remark)* ;

  Blank   = [ \t\n\r] ;
  Remark  = "%" [^\n\r]* ;
  Control = [\u{0}-\u{8}\u{B}\u{C}\u{E}-\u{1F}\u{D800}-\u{DFFF}\u{FFFE}\u{FFFF}] ;
  Plain   = [^{}"&<>] - Control ;

  Text    = Plain+ ;
  KeyText = (Plain - Blank - ",")+ ;
  Number  = [0-9]+ ;
  Comma   = "," ;

  Letter = Plain - Blank - [#%'(),=@0-9] ;
  Name   = Letter (Letter | [0-9])* ;
  Type   = Name - (STRING | PREAMBLE | COMMENT) ;

  // These keywords are tokens, so that a tree keeps their letter case.
  STRING   = @caseless "string" ;
  PREAMBLE = @caseless "preamble" ;
  COMMENT  = @caseless "comment" ;

  // The text between entries goes up to the next @, unless that is in a % comment, in an e-mail address, or begins a
  // @comment without braces. Any other @ must begin an entry, so a mistyped entry is an error and is not skipped.
  Prose       = ([^@%] | Remark | Domain | BareComment)+ ;
  Domain      = "@" [\p{L}\p{N}\-]+ "." [\p{L}\p{N}] ;
  BareComment = "@" COMMENT [ \t]* ([\n\r(] | [ \t] [^ \t{]) ;
}
