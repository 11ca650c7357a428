//! Tests Rust code against a specification, on every small input that meets its precondition.
//!
//! The solver lists the inputs. Each goes back in as data, with the code's output, and the postcondition is solved.

use std::time::Instant;

use alloy_star::{Atom, Data, Error, Instance, Model, Options, Tuples};

const SPECIFICATION: &str = "
    sig Task { needs: set Task }
    pred precondition { no iden & ^needs }
    pred postcondition[order: seq Task] {
        order.elems = Task and not order.hasDups
        all task: Task, earlier: task.needs | order.earlier < order.task
    }
    run precondition for 4
    run postcondition for 4";

type Schedule = for<'a> fn(&'a [Atom], &Tuples) -> Vec<&'a Atom>;

/// A topological sort.
fn schedule<'a>(tasks: &'a [Atom], needs: &Tuples) -> Vec<&'a Atom> {
    let mut done = Vec::new();
    let is_ready = |task, done: &[&Atom]| needs.follow(task).all(|needed| done.contains(&&needed[0]));
    while let Some(task) = tasks.iter().find(|&task| !done.contains(&task) && is_ready(task, &done)) {
        done.push(task);
    }
    done
}

/// A tempting shortcut, which is wrong.
fn fewest_needs_first<'a>(tasks: &'a [Atom], needs: &Tuples) -> Vec<&'a Atom> {
    let mut order: Vec<_> = tasks.iter().collect();
    order.sort_by_key(|task| needs.follow(task).count());
    order
}

/// How many inputs there are, and those on which `algorithm` fails.
fn check(algorithm: Schedule) -> Result<(usize, Vec<Instance>), Error> {
    let model = Model::parse(SPECIFICATION)?;
    let mut options = Options::default();
    // Code, unlike a model, can tell atoms apart by their order, so renamings of an input count too.
    options.symmetry = Some(0);
    let mut inputs = 0;
    let mut failures = Vec::new();
    for size in 0..=4 {
        for input in model.command("precondition")?.with_scope(&format!("exactly {size} Task"))?.search(&options) {
            let input = input?;
            let order = algorithm(input.sig("Task").expect("a sig"), input.field("needs").expect("a field"));
            let data = Data::from(&input).exactly("order", order.iter().enumerate());
            inputs += 1;
            if model.command("postcondition")?.with_data(&data)?.solve(&options)?.is_none() {
                failures.push(input);
            }
        }
    }
    Ok((inputs, failures))
}

fn main() -> Result<(), Error> {
    for (name, algorithm) in [("schedule", schedule as Schedule), ("fewest_needs_first", fewest_needs_first)] {
        let started = Instant::now();
        let (inputs, failures) = check(algorithm)?;
        println!("{name}: wrong on {} of {inputs} inputs, checked in {:.1?}", failures.len(), started.elapsed());
        for input in failures.iter().take(1) {
            println!("{input}");
        }
    }
    Ok(())
}

#[test]
fn the_sort_is_right_on_every_labelled_acyclic_graph() {
    let (inputs, failures) = check(schedule).unwrap();
    assert_eq!((inputs, failures.len()), (1 + 1 + 3 + 25 + 543, 0));
}

#[test]
fn the_shortcut_first_fails_on_a_chain_of_three() {
    let (_, failures) = check(fewest_needs_first).unwrap();
    assert_eq!(failures[0].evaluate("#Task = 3 and #needs = 2").unwrap(), true.into());
}
