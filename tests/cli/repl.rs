//! `alloy repl`, scripted through standard input.

use crate::support::{Folder, Output, assert_text};

const MODEL: &str = "sig A {}
var sig On in A {}
fact someA { some A }
pred blink[a: A] { no On and always On' = A - On }
run blink for 1
run free {} for 1 but exactly 2 steps";

fn script(flags: &str, lines: &str) -> Output {
    Folder::with(&[("m.als", MODEL.as_bytes())]).alloy_reading(&format!("repl m.als {flags}"), lines)
}

#[test]
fn expressions_are_evaluated_at_the_current_state() {
    let output = script("-c blink", "On\n:forward\nOn\n$blink_a in On\n// a comment\n\n:state 4\n#On\n:back\n");
    let expected = "
run blink: found an instance
...
{}
State 1 of 0 to 1.
{A$0}
true
Step 4, which repeats state 0.
0
Step 3, which repeats state 1.";
    assert_eq!(output.status, 0);
    assert_text(&output.stdout, expected);
}

#[test]
fn a_fork_differs_in_the_next_state_only() {
    let output = script("", ":run free\nsome On\nsome On'\n:fork\nsome On\nsome On'\n");
    let values: Vec<bool> = output.stdout.lines().filter_map(|line| line.parse().ok()).collect();
    assert_eq!(values[2..], [values[0], !values[1]]);
}

#[test]
fn the_instance_stays_when_there_is_no_other() {
    assert_text(&script("-c 0", ":config\nA\n").stdout, "...\nThere is no further instance of that kind.\n{A$0}");
}

#[test]
fn added_constraints_pile_up_until_there_is_a_core() {
    let output = script("", "run {} for 2\n:add #A = 2\n#A\n:add no A\n:core\n");
    assert_text(&output.stdout, "...\n2\nrun [..]: no instance within the scope\n...\n[..]no A[..]\n...");
}

#[test]
fn a_mistake_does_not_end_a_script_but_fails_it() {
    for mistake in ["A", ":nxet", ":state x", ":add", ":run", ":run lost", ":core", "run { some B }"] {
        let output = script("", &format!("{mistake}\n:commands\n:quit\n:help\n"));
        assert_eq!((output.status, output.stdout.lines().count()), (2, 2), "{mistake}: {}", output.stdout);
    }
}

#[test]
fn reload_reads_the_file_again() {
    let folder = Folder::with(&[("m.als", b"run old {}")]);
    let mut repl = folder.start("repl m.als");
    repl.type_in(":commands\n");
    repl.wait_for("0 Run old");
    folder.write("m.als", "run new {}");
    repl.type_in(":reload\n:commands\n");
    repl.wait_for("0 Run new");
}
