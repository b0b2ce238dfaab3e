// Java 25, as an unambiguous context-free grammar.
// docs/how-to/java.md says where to extend it.
// The facts are those of The Java Language Specification, Java SE 25 Edition. What a compiler checks after parsing,
// such as which modifier suits which declaration, is not checked here. @since marks what Java 21 lacks, so that files
// which were written for that grammar go on working.
{
  @start CompilationUnit ;
  @extension ".java" ;
  @brackets Primary.parenthesized ;
  @doc "/**", "///" before Package, TopLevel, TypeDeclaration, Member, EnumConstant ;

  // What syntax errors call things.
  @label CompilationUnit "a declaration" ;
  @label AssignOperator  "an assignment" ;
  @label Id              "a name" ;
  @label Name            "a name" ;
  @label Exp             "an expression" ;
  @label Operand         "an expression" ;
  @label Initializer     "an expression" ;
  @label Stm             "a statement" ;
  @label ClosedStm       "a statement" ;
  @label BlockStm        "a statement" ;
  @label Type            "a type" ;
  @label AnnotatedType   "a type" ;
  @label TypeArgument    "a type" ;
  @label ElementType     "a type" ;
  @label Result          "a type" ;
  @label Member          "a member" ;
  @label Modifier        "a modifier" ;
  @label VariableModifier "a modifier" ;
  @label Declarator      "a name" ;
  @label Parameter       "a parameter" ;
  @label TopLevel        "a declaration" ;
  @label CaseConstant    "a constant" ;
  @label Pattern         "a pattern" ;
  @label StringLiteral   "a string" ;
  @label CharLiteral     "a character" ;

  // Annotations such as @declares say what names mean, so that macros are hygienic (docs/reference/hygiene.md). An inherited field
  // can hide a local, and a pattern variable's scope depends on the flow of control; no grammar shows either.
  @approximate variable ;
  // A variable with one of these names would hide the packages, so a template's java.util.List never means a field.
  @global java, javax ;
  @names Id decode CodeUnitEscape ;
  @names Id ignore IgnoredInName ;

  // For --layout pretty, like the marks @tight, @line and @indent below.
  @tight before ",", ";", ")", "]", ".", "::", "..." ;
  @tight after  "(", "[", ".", "::", "@" ;

  // ---------------------------------------------------------------- Files

  CompilationUnit.types  : Package? @line Import* @line TopLevel*  @binds variable $3 in $3 ;
                 .module : @line Import* @line Annotation* @line Open? "module" Name "{" @indent Directive* "}" ;

  Package.package : Annotation* "package" Name ";" ;

  Import.type      : "import" Name ";" ;
        .all       : "import" Name "." "*" ";" ;
        .static    : "import" "static" Name "." Id ";" ;
        .staticAll : "import" "static" Name "." "*" ";" ;
        .module    : "import" "module" Name ";"  @since "Java 25" ;

  // A compact source file has the members of a class at its top. As a later addition, the last production leaves the
  // classes and the ";" among them to the first two.
  TopLevel.type   : TypeDeclaration ;
          .empty  : ";" ;
          .member : Member  @since "Java 25" ;

  Open.open : "open" ;

  Directive.requires : "requires" RequiresModifier* Name ";" ;
           .exports  : "exports" Name Recipients? ";" ;
           .opens    : "opens" Name Recipients? ";" ;
           .uses     : "uses" Name ";" ;
           .provides : "provides" Name "with" {Name ","}+ ";" ;

  RequiresModifier.transitive : "transitive" ;
                  .static     : "static" ;

  Recipients.to : "to" {Name ","}+ ;

  // Whether a.b is a package, a type or a field depends on declarations, so all three are a Name.
  Name.simple    : Id ;
      .qualified : Name "." Id ;

  // ---------------------------------------------------------------- Classes

  TypeDeclaration
    .class      : Modifier* "class" Id @tight TypeParameters? Superclass? Implements? Permits? ClassBody ;
    .interface  : Modifier* "interface" Id @tight TypeParameters? Superinterfaces? Permits? ClassBody ;
    .record     : Modifier* "record" Id @tight TypeParameters? Parameters Implements? ClassBody
                  @fixed $4 @scope ;
    .enum       : Modifier* "enum" Id Implements? "{" @indent {EnumConstant ","}* Comma? EnumMembers? @line "}"
                  @binds variable $4 in $4, $6 ;
    .annotation : Modifier* "@" "interface" Id ClassBody ;

  Superclass.extends      : "extends" AnnotatedType ;
  Superinterfaces.extends : "extends" {AnnotatedType ","}+ ;
  Implements.implements   : "implements" {AnnotatedType ","}+ ;
  Permits.permits         : "permits" {Name ","}+ ;

  EnumConstant.constant : Annotation* Id Arguments? ClassBody?  @declares variable $2 @fixed $2 ;
  EnumMembers.members   : ";" @indent Member*  @binds variable $1 in $1 ;
  Comma.comma           : "," ;

  ClassBody.body : "{" @indent Member* "}"  @binds variable $1 in $1 ;

  Member.field              : Modifier* Type {Declarator ","}+ ";"  @fixed $3 ;
        .method             : Modifier* MethodGenerics? Result Id Parameters Dimension* Throws? MethodBody  @scope ;
        .constructor        : Modifier* TypeParameters? Id Parameters Throws? ConstructorBody  @scope ;
        .compactConstructor : Modifier* Id Block ;
        .initializer        : Block ;
        .staticInitializer  : "static" Block ;
        .type               : TypeDeclaration ;
        .empty              : ";" ;

  Modifier.annotation   : Annotation @line ;
          .public       : "public" ;
          .protected    : "protected" ;
          .private      : "private" ;
          .abstract     : "abstract" ;
          .static       : "static" ;
          .final        : "final" ;
          .sealed       : "sealed" ;
          .nonSealed    : "non-sealed" ;
          .default      : "default" ;
          .native       : "native" ;
          .strictfp     : "strictfp" ;
          .synchronized : "synchronized" ;
          .transient    : "transient" ;
          .volatile     : "volatile" ;

  MethodGenerics.generics : TypeParameters Annotation* ;

  Result.type : Type ;
        .void : "void" ;

  Parameters.parameters : @tight "(" {Parameter ","}* ")" ;

  Parameter.single        : VariableModifier* Type Id Dimension*        @declares variable $3 ;
           .variadic      : VariableModifier* Type Annotation* "..." Id  @declares variable $4 ;
           .receiver      : VariableModifier* Type "this" ;
           .outerReceiver : VariableModifier* Type Id "." "this" ;
           .unnamed         : VariableModifier* Type "_"  @since "Java 25" ;
           .unnamedVariadic : VariableModifier* Type Annotation* "..." "_"  @since "Java 25" ;

  Throws.throws : "throws" {AnnotatedType ","}+ ;

  MethodBody.block   : Block ;
            .none    : ";" ;
            .default : "default" ElementValue ";" ;

  ConstructorBody.body     : "{" @indent ConstructorCall? @indent BlockStm* "}" ;
                 .prologue : "{" @indent BlockStm+ @indent ConstructorCall @indent BlockStm* "}"  @since "Java 25" ;

  ConstructorCall.this       : TypeArguments? "this" Arguments ";" ;
                 .super      : TypeArguments? "super" Arguments ";" ;
                 .outerSuper : Operand "." TypeArguments? "super" Arguments ";" ;

  // ---------------------------------------------------------------- Annotations

  Annotation.marker : "@" Name ;
            .single : "@" Name @tight "(" ElementValue ")" ;
            .named  : "@" Name @tight "(" {Element ","}* ")" ;

  Element.element : Id "=" ElementValue ;

  ElementValue.exp        : Conditional ;
              .annotation : Annotation ;
              .array      : "{" @tight {ElementValue ","}* Comma? @tight "}" ;

  // ---------------------------------------------------------------- Types

  // `var` needs no production: it reads as the name of a type.
  Type.primitive : PrimitiveType ;
      .reference : ReferenceType ;

  // In a declaration, annotations before the type are among the modifiers. Elsewhere they belong to the type.
  AnnotatedType.type : Annotation* Type ;

  PrimitiveType.boolean : "boolean" ;
               .byte    : "byte" ;
               .short   : "short" ;
               .int     : "int" ;
               .long    : "long" ;
               .char    : "char" ;
               .float   : "float" ;
               .double  : "double" ;

  ReferenceType.class : ClassType ;
               .array : ArrayType ;

  ClassType.name     : Name ;
           .compound : CompoundType ;

  // A class type that is more than a name, and so cannot be taken for an expression.
  CompoundType.generic   : Name @tight TypeArguments ;
              .annotated : Name "." Annotation+ Id @tight TypeArguments? ;
              .inner     : CompoundType "." Annotation* Id @tight TypeArguments? ;

  ArrayType.array : ElementType Dimension+ ;

  ElementType.primitive : PrimitiveType ;
             .class     : ClassType ;

  Dimension.dimension : Annotation* @tight "[" "]" ;

  TypeArguments.arguments : "<" @tight {TypeArgument ","}+ @tight ">" ;

  TypeArgument.type    : Annotation* ReferenceType ;
              .any     : Annotation* "?" ;
              .extends : Annotation* "?" "extends" Annotation* ReferenceType ;
              .super   : Annotation* "?" "super" Annotation* ReferenceType ;

  TypeParameters.parameters : "<" @tight {TypeParameter ","}+ @tight ">" ;

  TypeParameter.free    : Annotation* Id ;
               .bounded : Annotation* Id "extends" {AnnotatedType "&"}+ ;

  // ---------------------------------------------------------------- Statements

  Block.block : "{" @indent BlockStm* "}"  @scope ;

  BlockStm.stm       : Stm ;
          .variables : Variables ";" ;
          .type      : TypeDeclaration ;

  Variables.variables : VariableModifier* Type {Declarator ","}+ ;

  VariableModifier.annotation : Annotation ;
                  .final      : "final" ;

  Declarator.plain       : Id Dimension*                  @declares variable $1 ;
            .initialized : Id Dimension* "=" Initializer  @declares variable $1 in $3 ;
            .unnamed     : "_" "=" Initializer  @since "Java 25" ;

  Initializer.exp   : Exp  @scope ;
             .array : ArrayInitializer ;

  ArrayInitializer.elements : "{" @tight {Initializer ","}* Comma? @tight "}" ;

  // An `else` belongs to the nearest `if`. So what stands before an `else` must not end in an `if` that lacks one:
  // it is a ClosedStm. Each statement that ends in another statement has a twin there.
  Stm.simple   : SimpleStm ;
     .if       : "if" "(" Exp ")" Stm ;
     .ifElse   : "if" "(" Exp ")" ClosedStm "else" Stm ;
     .while    : "while" "(" Exp ")" Stm ;
     .for      : "for" "(" ForControl ")" Stm  @scope ;
     .labelled : Id @tight ":" Stm  @binds label $1 in $2 ;

  ClosedStm.simple   : SimpleStm ;
           .ifElse   : "if" "(" Exp ")" ClosedStm "else" ClosedStm ;
           .while    : "while" "(" Exp ")" ClosedStm ;
           .for      : "for" "(" ForControl ")" ClosedStm  @scope ;
           .labelled : Id @tight ":" ClosedStm  @binds label $1 in $2 ;

  // A statement that ends in a token of its own.
  SimpleStm.block        : Block ;
           .empty        : ";" ;
           .exp          : StmExp ";" @line  @scope ;
           .do           : "do" Stm "while" "(" Exp ")" ";" ;
           .switch       : "switch" "(" Exp ")" SwitchBlock ;
           .break        : "break" Id? ";" @line  @refers label $1 ;
           .continue     : "continue" Id? ";" @line  @refers label $1 ;
           .return       : "return" Exp? ";" @line ;
           .yield        : "yield" Exp ";" @line ;
           .throw        : "throw" Exp ";" @line ;
           .assert       : "assert" Exp ";" ;
           .assertDetail : "assert" Exp ":" Exp ";" ;
           .synchronized : "synchronized" "(" Exp ")" Block ;
           .tryCatch     : "try" Block Catch+ Finally? ;
           .tryFinally   : "try" Block Finally ;
           .tryResources : "try" "(" {Resource ";"}+ Semicolon? ")" Block Catch* Finally?  @binds variable $1 in $3 ;

  // The expressions that may stand as a statement.
  StmExp.assignment : Assignment ;
        .prefix     : PrefixStep ;
        .postfix    : PostfixStep ;
        .call       : Call ;
        .new        : New ;

  // A pattern variable of the condition may be used after the loop.
  ForControl.steps       : ForInit? ";" Exp? ";" {StmExp ","}*  @outlives $2 ;
            .each        : VariableModifier* Type Id Dimension* ":" Exp  @declares variable $3 ;
            .eachUnnamed : VariableModifier* Type "_" ":" Exp  @since "Java 25" ;

  ForInit.variables : Variables ;
         .exps      : {StmExp ","}+ ;

  Catch.catch     : "catch" "(" VariableModifier* ClassType OtherException* Id ")" Block  @binds variable $4 in $5 ;
       .unnamed   : "catch" "(" VariableModifier* ClassType OtherException* "_" ")" Block  @since "Java 25" ;
  Finally.finally : "finally" Block ;

  OtherException.or   : "|" Annotation* ClassType ;
  Semicolon.semicolon : ";" ;

  Resource.variable  : VariableModifier* Type Id "=" Exp  @declares variable $3 in $4 ;
          .name      : Name  @refers variable $1 ;
          .field     : FieldAccess ;
          .unnamed   : VariableModifier* Type "_" "=" Exp  @since "Java 25" ;
          .this      : "this"  @since "Java 25" ;
          .outerThis : Name "." "this"  @since "Java 25" ;

  // ---------------------------------------------------------------- Switches and patterns

  SwitchBlock.groups : "{" @indent SwitchGroup* "}"  @scope ;
             .rules  : "{" @indent SwitchRule+ "}" ;

  SwitchGroup.group : SwitchLabel @tight ":" @indent BlockStm* ;

  SwitchRule.exp   : SwitchLabel "->" Exp ";"          @scope ;
            .block : SwitchLabel "->" Block            @scope ;
            .throw : SwitchLabel "->" "throw" Exp ";"  @scope ;

  SwitchLabel.constants   : "case" {CaseConstant ","}+ ;
             .pattern     : "case" Pattern ;
             .guarded     : "case" Pattern "when" Guard ;
             .default     : "default" ;
             .nullDefault : "case" "null" "," "default" ;
             .patterns        : "case" Pattern "," {Pattern ","}+  @since "Java 25" ;
             .guardedPatterns : "case" Pattern "," {Pattern ","}+ "when" Guard  @since "Java 25" ;

  // Any expression that does not end in a lambda, whose arrow could be the rule's.
  Guard.test   : Conditional ;
       .assign : Variable AssignOperator Guard ;

  // A label's constant is never a call, like the pattern Empty(), nor a comparison, like the pattern List<T> list.
  CaseConstant.literal       : Literal ;
              .name          : Name  @refers variable $1 ;
              .parenthesized : "(" Exp ")" ;
              .conditional   : Or "?" Exp ":" Conditional ;
              .bitOr         : BitOr "|" BitXor ;
              .bitXor        : BitXor "^" BitAnd ;
              .bitAnd        : BitAnd "&" Equality ;
              .left          : Shift "<<" Additive ;
              .right         : Shift ">>" Additive ;
              .unsigned      : Shift ">>>" Additive ;
              .add           : Additive "+" Multiplicative ;
              .subtract      : Additive "-" Multiplicative ;
              .multiply      : Multiplicative "*" Unary ;
              .divide        : Multiplicative "/" Unary ;
              .remainder     : Multiplicative "%" Unary ;
              .plus          : "+" @tight Unary ;
              .minus         : "-" @tight Unary ;
              .complement    : "~" @tight Unary ;
              .cast          : Cast ;

  Pattern.type   : VariableModifier* Type Id  @declares variable $3 ;
         .record : ReferenceType @tight "(" {Pattern ","}* ")" ;
         .unnamed      : VariableModifier* Type "_"  @since "Java 25" ;
         .unnamedFirst : ReferenceType @tight "(" "_" LaterComponentPattern* ")"  @since "Java 25" ;
         .unnamedLater : ReferenceType @tight "(" {Pattern ","}+ "," "_" LaterComponentPattern* ")"  @since "Java 25" ;

  // A _ alone is no Pattern, but only a component of one. These are the components after the first _.
  LaterComponentPattern.pattern : "," Pattern  @since "Java 25" ;
                       .unnamed : "," "_"  @since "Java 25" ;

  // ---------------------------------------------------------------- Expressions, from the loosest to the tightest

  Exp.assignment  : Assignment ;
     .lambda      : EndsInLambda ;
     .conditional : Conditional ;

  Assignment.assign : Variable AssignOperator Exp ;

  Variable.name          : Name  @refers variable $1 ;
          .field         : FieldAccess ;
          .element       : ArrayAccess ;
          .parenthesized : "(" Variable ")" ;

  AssignOperator.assign    : "=" ;
                .add       : "+=" ;
                .subtract  : "-=" ;
                .multiply  : "*=" ;
                .divide    : "/=" ;
                .remainder : "%=" ;
                .bitAnd    : "&=" ;
                .bitOr     : "|=" ;
                .bitXor    : "^=" ;
                .left      : "<<=" ;
                .right     : ">>=" ;
                .unsigned  : ">>>=" ;

  // A lambda's body reaches as far as it can, so nothing that ends in a lambda is an operand.
  EndsInLambda.lambda      : Lambda ;
              .conditional : Or "?" Exp ":" EndsInLambda ;

  Lambda.lambda : LambdaParameters "->" LambdaBody  @scope ;
        .cast   : CastType Lambda ;

  LambdaParameters.single   : Id                 @declares variable $1 ;
                  .inferred : "(" {Id ","}* ")"  @declares variable $1 ;
                  .declared : "(" {Parameter ","}+ ")" ;
                  .unnamed      : "_"  @since "Java 25" ;
                  .unnamedFirst : "(" "_" LaterLambdaParameter* ")"  @since "Java 25" ;
                  .unnamedLater : "(" {Id ","}+ "," "_" LaterLambdaParameter* ")"  @declares variable $1 @since "Java 25" ;

  // The parameters without a type that come after the first _.
  LaterLambdaParameter.name    : "," Id  @declares variable $1 @since "Java 25" ;
                      .unnamed : "," "_"  @since "Java 25" ;

  LambdaBody.exp   : Exp ;
            .block : Block ;

  Conditional.conditional : Or "?" Exp ":" Conditional ;
             .or          : Or ;

  Or.or  : Or "||" And ;
    .and : And ;

  And.and   : And "&&" BitOr ;
     .bitOr : BitOr ;

  BitOr.bitOr  : BitOr "|" BitXor ;
       .bitXor : BitXor ;

  BitXor.bitXor : BitXor "^" BitAnd ;
        .bitAnd : BitAnd ;

  BitAnd.bitAnd   : BitAnd "&" Equality ;
        .equality : Equality ;

  Equality.equal      : Equality "==" Relational ;
          .notEqual   : Equality "!=" Relational ;
          .relational : Relational ;

  // These do not chain: a < b > c never has a type, and x instanceof List<T> list would read as such a chain too.
  Relational.less           : Shift "<" Shift ;
            .greater        : Shift ">" Shift ;
            .lessOrEqual    : Shift "<=" Shift ;
            .greaterOrEqual : Shift ">=" Shift ;
            .instanceof     : Shift "instanceof" Annotation* ReferenceType ;
            .matches        : Shift "instanceof" Pattern ;
            .shift          : Shift ;

  Shift.left     : Shift "<<" Additive ;
       .right    : Shift ">>" Additive ;
       .unsigned : Shift ">>>" Additive ;
       .additive : Additive ;

  Additive.add            : Additive "+" Multiplicative ;
          .subtract       : Additive "-" Multiplicative ;
          .multiplicative : Multiplicative ;

  Multiplicative.multiply  : Multiplicative "*" Unary ;
                .divide    : Multiplicative "/" Unary ;
                .remainder : Multiplicative "%" Unary ;
                .unary     : Unary ;

  Unary.plus     : "+" @tight Unary ;
       .minus    : "-" @tight Unary ;
       .step     : PrefixStep ;
       .signless : Signless ;

  PrefixStep.increment : "++" @tight Unary ;
            .decrement : "--" @tight Unary ;

  // What may follow a cast to a class: (a) - b is a subtraction.
  Signless.not        : "!" @tight Unary ;
          .complement : "~" @tight Unary ;
          .cast       : Cast ;
          .switch     : "switch" "(" Exp ")" SwitchBlock ;
          .method     : MethodReference ;
          .postfix    : Postfix ;

  Cast.primitive : "(" Annotation* PrimitiveType ")" Unary ;
      .reference : CastType Signless ;

  CastType.type : "(" Annotation* ReferenceType OtherBound* ")" ;
  OtherBound.and : "&" Annotation* ClassType ;

  MethodReference.method      : Receiver "::" TypeArguments? Id ;
                 .ofCompound  : CompoundType "::" TypeArguments? Id ;
                 .ofArray     : ArrayType "::" TypeArguments? Id ;
                 .ofAnnotated : Annotation+ ReferenceType "::" TypeArguments? Id ;
                 .new         : Annotation* ReferenceType "::" TypeArguments? "new" ;

  Postfix.step    : PostfixStep ;
         .operand : Operand ;

  PostfixStep.increment : Postfix @tight "++" ;
             .decrement : Postfix @tight "--" ;

  // An expression that a dot may follow.
  Operand.name     : Name  @refers variable $1 ;
         .primary  : Primary ;
         .newArray : NewArray ;

  Primary.literal       : Literal ;
         .parenthesized : "(" Exp ")" ;
         .this          : "this" ;
         .outerThis     : Name "." "this" ;
         .class         : Result "." "class" ;
         .field         : FieldAccess ;
         .element       : ArrayAccess ;
         .call          : Call ;
         .new           : New ;
         .array         : "new" Annotation* ArrayType ArrayInitializer ;

  // A field of a name is a longer Name.
  FieldAccess.primary  : Primary "." Id ;
             .newArray : NewArray "." Id ;
             .super    : Super "." Id ;

  // Not of a NewArray: new int[2][3] has two dimensions.
  ArrayAccess.name    : Name @tight "[" Exp "]"  @refers variable $1 ;
             .primary : Primary @tight "[" Exp "]" ;

  Call.plain    : Id Arguments ;
      .received : Receiver "." TypeArguments? @tight Id Arguments ;

  Receiver.operand : Operand ;
          .super   : Super ;

  Super.super     : "super" ;
       .qualified : Name "." "super" ;

  Arguments.arguments : @tight "(" {Exp ","}* ")" ;

  New.object : "new" TypeArguments? Annotation* ClassType Diamond? Arguments ClassBody? ;
     .inner  : Operand "." "new" TypeArguments? Annotation* ClassType Diamond? Arguments ClassBody? ;

  Diamond.diamond : @tight "<" @tight ">" ;

  NewArray.sized : "new" Annotation* ElementType Size+ Dimension* ;
  Size.size      : Annotation* @tight "[" Exp "]" ;

  Literal.integer   : IntegerLiteral ;
         .float     : FloatLiteral ;
         .character : CharLiteral ;
         .string    : StringLiteral ;
         .textBlock : TextBlock ;
         .true      : "true" ;
         .false     : "false" ;
         .null      : "null" ;

  // ---------------------------------------------------------------- Tokens

  $ = (Blank | LineComment | BlockComment)* ;

  Blank        = [ \t\n\r\u{c}\u{1a}] | Unicode "00" ("20" | "0" [9cC]) | EscapedBreak ;

  // Java replaces each Unicode escape before it looks for tokens. So an escape may begin or end a comment, and what
  // follows a \u000a in a line comment is code.
  BlockComment = SpelledSlash ("*" | Unicode "002" [aA]) (UpToCommentEnd - UpToCommentEnd [^]+) ;
  LineComment  = SpelledSlash SpelledSlash ([^\n\r]* - BackslashesPaired? BackslashAsEscape? EscapedBreak [^\n\r]+) ;

  UpToCommentEnd = ([^]* "*" | BackslashesPaired? BackslashAsEscape? Unicode "002" [aA]) SpelledSlash ;
  // Each backslash pairs with the next character. That one begins no Unicode escape, unless the backslash is a \u005c.
  BackslashesPaired = ([^\\] | "\\" [^u] | (CodeUnitEscape - BackslashAsEscape) | BackslashAsEscape ([^] | CodeUnitEscape))+ ;

  // Contextual keywords, such as record, sealed and yield, are not subtracted, so they are names as well.
  Id = (Letter | EscapedLetter) (Letter | Unlettered | EscapedLetter | Unicode "003" [0-9])* - Keyword ;

  Letter        = [\p{L}\p{Nl}\p{Sc}\p{Pc}] ;
  Unlettered    = [\p{Nd}\p{Mn}\p{Mc}\p{Cf}\u{0}-\u{8}\u{e}-\u{1b}\u{7f}-\u{9f}] ;
  IgnoredInName = [\p{Cf}\u{0}-\u{8}\u{e}-\u{1b}\u{7f}-\u{9f}] ;
  EscapedLetter = Unicode (BeyondAscii | "00" ([46] [1-9a-fA-F] | [57] [0-9aA] | "24" | "5" [fF])) ;
  BeyondAscii   = Hex{4} - "00" [0-7] Hex ;

  Keyword = "abstract" | "assert" | "boolean" | "break" | "byte" | "case" | "catch" | "char" | "class" | "const"
          | "continue" | "default" | "do" | "double" | "else" | "enum" | "extends" | "final" | "finally" | "float"
          | "for" | "goto" | "if" | "implements" | "import" | "instanceof" | "int" | "interface" | "long" | "native"
          | "new" | "package" | "private" | "protected" | "public" | "return" | "short" | "static" | "strictfp"
          | "super" | "switch" | "synchronized" | "this" | "throw" | "throws" | "transient" | "try" | "void"
          | "volatile" | "while" | "_" | "true" | "false" | "null" ;

  IntegerLiteral = ( "0" | [1-9] ([0-9_]* [0-9])? | "0" [0-7_]* [0-7]
                   | "0" [xX] HexDigits | "0" [bB] [01] ([01_]* [01])? ) [lL]? ;

  FloatLiteral = (Digits "." Digits? | "." Digits) Exponent? [fFdD]?
               | Digits (Exponent [fFdD]? | [fFdD])
               | "0" [xX] (HexDigits "."? | HexDigits? "." HexDigits) [pP] [+\-]? Digits [fFdD]? ;

  Digits    = [0-9] ([0-9_]* [0-9])? ;
  Exponent  = [eE] [+\-]? Digits ;
  Hex       = [0-9a-fA-F] ;
  HexDigits = Hex ((Hex | "_")* Hex)? ;

  CharLiteral   = SpelledApostrophe ([^'\\\n\r] | Escape | Unicode "0022") SpelledApostrophe ;
  StringLiteral = SpelledQuote ([^"\\\n\r] | Escape | Unicode "0027")* SpelledQuote ;
  TextBlock     = SpelledQuote{3} ([ \t\u{c}] | Unicode "00" ("20" | "0" [9cC]))* ([\n\r] | EscapedBreak)
                  (SpelledQuote{0,2} ([^"\\] | Escape | Unicode "0027" | Backslash [\n\r] | BackslashAsEscape? EscapedBreak))*
                  SpelledQuote{3} ;

  // What ${quoted(…)} and ${file()} write in place of these characters.
  @escape StringLiteral "\\" -> "\\\\", "\"" -> "\\\"", "\n" -> "\\n", "\r" -> "\\r" ;
  @escape TextBlock     "\\" -> "\\\\", "\"" -> "\\\"", "\n" -> "\\n", "\r" -> "\\r" ;

  // An escape sequence, or the Unicode escape of a character that is ordinary in every literal. A plain backslash keeps
  // the next one from beginning a Unicode escape.
  Escape = "\\" [bstnfr"'\\]
         | BackslashAsEscape ([bstnfr"'\\] | Unicode "00" ("6" [26eE] | "7" [234] | "2" [27] | "5" [cC]))
         | ("\\" [0-3] | BackslashAsEscape ([0-3] | Unicode "003" [0-3])) SpelledOctalDigit{2}
         | ("\\" [0-7] | BackslashAsEscape SpelledOctalDigit) SpelledOctalDigit?
         | Unicode (Hex{4} - "00" ("0" [aAdD] | "2" [27] | "5" [cC])) ;

  SpelledSlash      = "/"   | Unicode "002" [fF] ;
  SpelledQuote      = "\""  | Unicode "0022" ;
  SpelledApostrophe = "'"   | Unicode "0027" ;
  SpelledOctalDigit = [0-7] | Unicode "003" [0-7] ;

  Unicode           = "\\" "u"+ ;
  CodeUnitEscape    = Unicode Hex{4} ;
  Backslash         = "\\" | Unicode "005" [cC] ;
  BackslashAsEscape = Unicode "005" [cC] ;
  EscapedBreak      = Unicode "000" [aAdD] ;

  // ---------------------------------------------------------------- Earlier definitions, which stored copies still have

  @was {
    BlockComment = "/*" ([^*] | "*"+ [^*/])* "*"+ "/" ;
    LineComment  = "//" ([^\n\r]* - ([^\\\n\r] | "\\" [^\n\r])* EscapedBreak [^\n\r]+) ;
    CharLiteral   = "'" ([^'\\\n\r] | Escape) "'" ;
    StringLiteral = "\"" ([^"\\\n\r] | Escape)* "\"" ;
    TextBlock     = "\"\"\"" [ \t\u{c}]* [\n\r] ("\""{0,2} ([^"\\] | Escape | "\\" [\n\r]))* "\"\"\"" ;
    Escape = Backslash ([bstnfr"'] | Backslash | [0-3]? [0-7]{1,2}) | (Unicode Hex{4} - Backslash) ;
  }
}
