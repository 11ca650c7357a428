// Fault: `steps` in a static model.
sig A {}
run {} for 3 but 4 steps // error: a static model takes no scope on `steps`
