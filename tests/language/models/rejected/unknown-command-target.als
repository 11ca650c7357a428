// Fault: a command names a pred that does not exist.
sig A {}
run absent // error: there is no pred or fun named `absent`
