// Java to a Java whose statements have French keywords: `si`, `sinon`, `tantque`, ….
//
// The French words are not reserved, since every name of Java must remain one: `int si = 0;` is fine. Where a word can
// be read either way the keyword wins, so the call `si(a);` reads back as an `if`; `run --verify` reports that. It is
// also why `true`, `null` and `this` stay English: a variable called `vrai` would be misread at every use.

// What both Javas share. To remove a production, its name is enough.
let shared = "java.l" \ {
  @extension ".java" ;
  Stm.if ; .ifElse ; .while ; .for ;
  ClosedStm.ifElse ; .while ; .for ;
  SimpleStm.do ; .switch ; .break ; .continue ; .return ; .yield ; .throw ; .assert ; .assertDetail ; .synchronized ;
           .tryCatch ; .tryFinally ; .tryResources ;
  Catch.catch ; .unnamed ; Finally.finally ; Throws.throws ;
  Signless.switch ; SwitchRule.throw ;
  SwitchLabel.constants ; .pattern ; .guarded ; .default ; .nullDefault ; .patterns ; .guardedPatterns ;
} in

let english = "java.l" \ shared in

// The same productions in other words. They keep java.l's annotations, so macros over French are hygienic too.
let french = {
  @extension ".fjava" ;
  Stm.if     : "si" "(" Exp ")" Stm ;
     .ifElse : "si" "(" Exp ")" ClosedStm "sinon" Stm ;
     .while  : "tantque" "(" Exp ")" Stm ;
     .for    : "pour" "(" ForControl ")" Stm  @scope ;

  ClosedStm.ifElse : "si" "(" Exp ")" ClosedStm "sinon" ClosedStm ;
           .while  : "tantque" "(" Exp ")" ClosedStm ;
           .for    : "pour" "(" ForControl ")" ClosedStm  @scope ;

  SimpleStm.do           : "faire" Stm "tantque" "(" Exp ")" ";" ;
           .switch       : "selon" "(" Exp ")" SwitchBlock ;
           .break        : "interrompre" Id? ";"  @refers label $1 ;
           .continue     : "continuer" Id? ";"  @refers label $1 ;
           .return       : "retourner" Exp? ";" ;
           .yield        : "produire" Exp ";" ;
           .throw        : "lancer" Exp ";" ;
           .assert       : "affirmer" Exp ";" ;
           .assertDetail : "affirmer" Exp ":" Exp ";" ;
           .synchronized : "synchroniser" "(" Exp ")" Block ;
           .tryCatch     : "essayer" Block Catch+ Finally? ;
           .tryFinally   : "essayer" Block Finally ;
           .tryResources : "essayer" "(" {Resource ";"}+ Semicolon? ")" Block Catch* Finally?
                           @binds variable $1 in $3 ;

  Catch.catch     : "attraper" "(" VariableModifier* ClassType OtherException* Id ")" Block  @binds variable $4 in $5 ;
       .unnamed   : "attraper" "(" VariableModifier* ClassType OtherException* "_" ")" Block  @since "Java 25" ;
  Finally.finally : "enfin" Block ;
  Throws.throws   : "lance" {AnnotatedType ","}+ ;

  Signless.switch  : "selon" "(" Exp ")" SwitchBlock ;
  SwitchRule.throw : SwitchLabel "->" "lancer" Exp ";"  @scope ;

  SwitchLabel.constants   : "cas" {CaseConstant ","}+ ;
             .pattern     : "cas" Pattern ;
             .guarded     : "cas" Pattern "quand" Guard ;
             .default     : "défaut" ;
             .nullDefault : "cas" "null" "," "défaut" ;
             .patterns        : "cas" Pattern "," {Pattern ","}+  @since "Java 25" ;
             .guardedPatterns : "cas" Pattern "," {Pattern ","}+ "quand" Guard  @since "Java 25" ;
} in

// Not `idx("java.l") << …`, whose target would keep the English statements beside the French ones.
// Each rule uses each of its gaps once, so nothing is lost on the way.
idx(shared) +
(| english -> shared + french
   Stm.if     = 'si ($1) $2' ;
      .ifElse = 'si ($1) $2 sinon $3' ;
      .while  = 'tantque ($1) $2' ;
      .for    = 'pour ($1) $2' ;

   ClosedStm.ifElse = 'si ($1) $2 sinon $3' ;
            .while  = 'tantque ($1) $2' ;
            .for    = 'pour ($1) $2' ;

   SimpleStm.do           = 'faire $1 tantque ($2);' ;
            .switch       = 'selon ($1) $2' ;
            .break        = 'interrompre $1;' ;
            .continue     = 'continuer $1;' ;
            .return       = 'retourner $1;' ;
            .yield        = 'produire $1;' ;
            .throw        = 'lancer $1;' ;
            .assert       = 'affirmer $1;' ;
            .assertDetail = 'affirmer $1 : $2;' ;
            .synchronized = 'synchroniser ($1) $2' ;
            .tryCatch     = 'essayer $1 $2 $3' ;
            .tryFinally   = 'essayer $1 $2' ;
            .tryResources = 'essayer ($1$2) $3 $4 $5' ;

   Catch.catch     = 'attraper ($1 $2 $3 $4) $5' ;
        .unnamed   = 'attraper ($1 $2 $3 _) $4' ;
   Finally.finally = 'enfin $1' ;
   Throws.throws   = 'lance $1' ;

   Signless.switch  = 'selon ($1) $2' ;
   SwitchRule.throw = '$1 -> lancer $2;' ;

   SwitchLabel.constants   = 'cas $1' ;
              .pattern     = 'cas $1' ;
              .guarded     = 'cas $1 quand $2' ;
              .default     = 'défaut' ;
              .nullDefault = 'cas null, défaut' ;
              .patterns        = 'cas $1, $2' ;
              .guardedPatterns = 'cas $1, $2 quand $3' ;
|)
