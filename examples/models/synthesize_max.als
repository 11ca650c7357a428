// Synthesis: find a program, within a grammar, that returns the greatest of its inputs.
//
//     Term := Input | if Term >= Term then Term else Term
//
// A program is a graph of atoms. A run of it is a relation that gives each term a value. The
// program is right if every run is: a quantifier over relations. The solver guesses a program,
// looks for inputs on which it fails, and keeps those as tests for the next guess.

abstract sig Term {}
sig Input extends Term {}
sig If extends Term { left, right, then, otherwise: Term }

fact finite { no iden & ^(left + right + then + otherwise) }

// The meaning of the language. It leaves the inputs free.
pred execution[value: Term -> Int] {
  all t: If | t.value = (t.left.value >= t.right.value => t.then.value else t.otherwise.value)
}

pred computesMax[program: Term] {
  all value: Term -> one Int when execution[value] {
    program.value in Input.value
    all i: Input | program.value >= i.value
  }
}

// Only comparisons matter, so four values are enough for up to four inputs.
run maxOfTwo computesMax for exactly 2 Input, 1 If, 2 Int expect 1
run maxOfThree computesMax for exactly 3 Input, 2 If, 2 Int expect 1
run maxOfFour computesMax for exactly 4 Input, 3 If, 2 Int expect 1

// No instance means no program: one comparison cannot rank three inputs.
run tooSmall computesMax for exactly 3 Input, 1 If, 2 Int expect 0
