// Fault: only opens may come before the module line.
sig A {}
module late // error: `module` must come before every paragraph but `open`
run {}
