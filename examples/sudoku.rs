//! Solves a sudoku from a partial instance, then makes a puzzle with one solution and no spare clue.

use std::time::Instant;

use alloy_star::{Command, Data, Error, Instance, Model, Options};

const RULES: &str = "
    sig Digit {}
    sig Cell { digit: one Digit }
    sig Group { cells: set Cell }
    run solve { all g: Group, d: Digit | one g.cells & digit.d }";

const PUZZLE: &str = "4.....8.5.3..........7......2.....6.....8.4......1.......6.3.7.5..2.....1.4......";

/// Pairs of a cell, from 0 to 80, and its digit.
type Clues = Vec<(usize, u32)>;

fn main() -> Result<(), Error> {
    let started = Instant::now();
    let board = board()?;
    let solution = solutions(&board, &parse(PUZZLE), 1)?.remove(0);
    println!("{}\nsolved in {:.1?}\n", show(&solution), started.elapsed());

    let started = Instant::now();
    let puzzle = generate(&board, &mut fastrand::Rng::with_seed(1))?;
    println!("{}\n{} clues, generated in {:.1?}", show(&puzzle), puzzle.len(), started.elapsed());
    Ok(())
}

/// The rules, with the digits and the cells of each row, column and box.
fn board() -> Result<Command, Error> {
    let groups =
        (0..81).flat_map(|cell| [cell / 9, 9 + cell % 9, 18 + cell / 27 * 3 + cell % 9 / 3].map(|it| (it, cell)));
    Model::parse(RULES)?.command("solve")?.with_data(&Data::new().exactly("Digit", 1..=9).exactly("cells", groups))
}

fn solutions(board: &Command, clues: &Clues, most: usize) -> Result<Vec<Clues>, Error> {
    let read = |instance: Instance| instance.field("digit").expect("the model declares it").deserialize();
    let search = board.with_data(&Data::new().at_least("digit", clues))?.search(&Options::default());
    search.take(most).map(|instance| read(instance?)).collect()
}

/// Completes a random first row, then takes away each clue that the others imply.
fn generate(board: &Command, random: &mut fastrand::Rng) -> Result<Clues, Error> {
    let mut first_row: Vec<u32> = (1..=9).collect();
    random.shuffle(&mut first_row);
    let mut clues = solutions(board, &first_row.into_iter().enumerate().collect(), 1)?.remove(0);
    random.shuffle(&mut clues);
    for place in (0..clues.len()).rev() {
        let clue = clues.swap_remove(place);
        if solutions(board, &clues, 2)?.len() > 1 {
            clues.push(clue);
        }
    }
    Ok(clues)
}

fn parse(grid: &str) -> Clues {
    grid.chars().enumerate().filter_map(|(cell, mark)| Some((cell, mark.to_digit(10)?))).collect()
}

fn show(clues: &Clues) -> String {
    let mut marks = vec![".".to_owned(); 81];
    for &(cell, digit) in clues.iter() {
        marks[cell] = digit.to_string();
    }
    marks.chunks(9).map(|row| row.join(" ")).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_puzzle_has_its_known_solution() -> Result<(), Error> {
    let known = "417369825632158947958724316825437169791586432346912758289643571573291684164875293";
    let found: Vec<String> = solutions(&board()?, &parse(PUZZLE), 2)?.iter().map(show).collect();
    assert_eq!(found, [show(&parse(known))]);
    main()
}

#[test]
fn a_generated_puzzle_has_one_solution_and_no_spare_clue() -> Result<(), Error> {
    let board = board()?;
    let puzzle = generate(&board, &mut fastrand::Rng::with_seed(2))?;
    assert_eq!(solutions(&board, &puzzle, 2)?.len(), 1);
    for clue in &puzzle {
        let others = puzzle.iter().copied().filter(|other| other != clue).collect();
        assert_eq!(solutions(&board, &others, 2)?.len(), 2);
    }
    Ok(())
}
