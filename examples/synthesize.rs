//! Synthesizes a program for the greatest of three numbers, and prints it.

use std::time::Instant;

use alloy_star::{Atom, Error, Instance, Model, Options};

const GRAMMAR: &str = include_str!("models/synthesize_max.als");

enum Program {
    Input(usize),
    /// `if left >= right { then } else { otherwise }`
    If(Box<[Program; 4]>),
}

impl Program {
    /// Follows the fields down from `term`.
    fn read(instance: &Instance, term: &Atom) -> Option<Program> {
        if let Some(input) = instance.sig("Input")?.iter().position(|input| input == term) {
            return Some(Program::Input(input));
        }
        let part = |field| Program::read(instance, instance.field(field)?.follow(term).next()?.first()?);
        Some(Program::If(Box::new([part("left")?, part("right")?, part("then")?, part("otherwise")?])))
    }

    fn show(&self) -> String {
        match self {
            Program::Input(input) => format!("x{input}"),
            Program::If(parts) => {
                let [left, right, then, otherwise] = parts.each_ref().map(Program::show);
                format!("(if {left} >= {right} then {then} else {otherwise})")
            }
        }
    }
}

fn synthesize() -> Result<Option<Program>, Error> {
    let found = Model::parse(GRAMMAR)?.command("maxOfThree")?.solve(&Options::default())?;
    Ok(found.and_then(|instance| Program::read(&instance, instance.skolem("$maxOfThree_program")?.atoms().first()?)))
}

fn main() -> Result<(), Error> {
    let started = Instant::now();
    match synthesize()? {
        Some(program) => println!("max(x0, x1, x2) = {}", program.show()),
        None => println!("no program of that size will do"),
    }
    println!("answered in {:.1?}", started.elapsed());
    Ok(())
}

#[test]
fn the_program_computes_the_maximum() -> Result<(), Error> {
    fn run(program: &Program, inputs: [i32; 3]) -> i32 {
        match program {
            Program::Input(input) => inputs[*input],
            Program::If(parts) => {
                let [left, right, then, otherwise] = parts.each_ref().map(|part| run(part, inputs));
                if left >= right { then } else { otherwise }
            }
        }
    }
    let program = synthesize()?.expect("two comparisons are enough");
    for inputs in (0..1000).map(|digits| [digits / 100, digits / 10 % 10, digits % 10]) {
        assert_eq!(Some(run(&program, inputs)), inputs.into_iter().max());
    }
    main()
}
