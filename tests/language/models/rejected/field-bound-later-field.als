// Fault: a field bound mentions a later field.
sig A {
  f: set g, // error: nothing named `g` is visible here
  g: set A
}
run {}
