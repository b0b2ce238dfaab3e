// Queries, `select E from x in C where P`, as a fragment to add to idx("java.l").

// A query is as loose as an assignment, and C and P are tighter. So a query in either stands in parentheses, and no
// `where` can belong to two.
let sql = {
  Exp.select      : "select" item:Exp "from" x:Id "in" source:Conditional  @binds variable $x in $item ;
     .selectWhere : "select" item:Exp "from" x:Id "in" source:Conditional "where" test:Conditional
                    @binds variable $x in $item, $test ;
     .selectUnnamed      : "select" Exp "from" "_" "in" Conditional  @since "Java 25" ;
     .selectUnnamedWhere : "select" Exp "from" "_" "in" Conditional "where" Conditional  @since "Java 25" ;
} in

// The target has no loops, so a Java that has lost its loops does not get them back by adding this.
(| sql -> "java.l" \ "loops.l"
   // The lambdas' parameter is a gap, so it is the user's own name, and binds the uses in E and P.
   Exp.select      = '($source).stream().map($x -> $item).collect(java.util.stream.Collectors.toList())' ;
      .selectWhere = '($source).stream().filter($x -> $test).map($x -> $item).collect(java.util.stream.Collectors.toList())' ;
      // Hygiene keeps this name from the user's, and any Java compiles it.
      .selectUnnamed      = '($2).stream().map(unused -> $1).collect(java.util.stream.Collectors.toList())' ;
      .selectUnnamedWhere = '($2).stream().filter(unused -> $3).map(unused -> $1).collect(java.util.stream.Collectors.toList())' ;
|)
