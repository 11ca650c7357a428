// Fault: a field bound of empty type.
sig A {}
sig B { f: set none } // error: the bound of this field is always empty
run {}
