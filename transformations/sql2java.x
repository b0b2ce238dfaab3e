// Queries, `select E from x in C where P`, as a fragment to add to idx("java.l").

// A query is as loose as an assignment, and C and P are tighter. So a query in either stands in parentheses, and no
// `where` can belong to two.
let sql = {
  Exp.select      : "select" Exp "from" Id "in" Conditional                      @binds variable $2 in $1 ;
     .selectWhere : "select" Exp "from" Id "in" Conditional "where" Conditional  @binds variable $2 in $1, $4 ;
} in

// The target has no loops, so a Java that has lost its loops does not get them back by adding this.
(| sql -> "java.l" \ "loops.l"
   // The lambdas' parameter is a gap, so it is the user's own name, and binds the uses in E and P.
   Exp.select      = '($3).stream().map($2 -> $1).collect(java.util.stream.Collectors.toList())' ;
      .selectWhere = '($3).stream().filter($2 -> $4).map($2 -> $1).collect(java.util.stream.Collectors.toList())' ;
|)
