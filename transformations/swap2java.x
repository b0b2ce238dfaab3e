// Java with `swap a, b;`, which exchanges the values of two variables, fields or array elements.

// Each side is both read and assigned. A Variable gap can only be assigned and an Exp gap only read, but a Name, a
// FieldAccess and an ArrayAccess can be either. So there is a production for each pair of them.
let swap = {
  SimpleStm
    .nameName       : "swap" Name        "," Name        ";" ;
    .nameField      : "swap" Name        "," FieldAccess ";" ;
    .nameElement    : "swap" Name        "," ArrayAccess ";" ;
    .fieldName      : "swap" FieldAccess "," Name        ";" ;
    .fieldField     : "swap" FieldAccess "," FieldAccess ";" ;
    .fieldElement   : "swap" FieldAccess "," ArrayAccess ";" ;
    .elementName    : "swap" ArrayAccess "," Name        ";" ;
    .elementField   : "swap" ArrayAccess "," FieldAccess ";" ;
    .elementElement : "swap" ArrayAccess "," ArrayAccess ";" ;
} in

// Java finds the place to the left of `=` before it runs the switch. So both places are found before either changes,
// and `swap i, a[i];` works. Each is found twice, though: `swap a[i++], b;` adds 2 to i.
idx("java.l") +
(| swap -> "java.l"
   SimpleStm
     .nameName       = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .nameField      = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .nameElement    = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .fieldName      = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .fieldField     = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .fieldElement   = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .elementName    = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .elementField   = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
     .elementElement = '$1 = switch (0) { default -> { var old = $2; $2 = $1; yield old; } };' ;
|)
