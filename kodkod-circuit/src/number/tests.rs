//! Each operation on each form of number, against the machine's arithmetic, for every value of the inputs.

use super::interval::Interval;
use super::operator::{Arithmetic, Integers};
use super::{Calculator, Number};
use crate::control::stop::Stop;
use crate::gates::arena::Circuit;
use crate::gates::assignment::Assignment;
use crate::gates::bit::Bit;
use crate::options::CircuitOptions;

const INPUTS: usize = 4;
const ROWS: usize = 1 << INPUTS;

/// A number, and its value in each row of the truth table.
type Sample = (Number, [i64; ROWS]);

struct Table<'a> {
    numbers: Calculator<'a>,
    inputs: [Bit; INPUTS],
    rows: [Assignment; ROWS],
}

fn for_each_table(check: impl Fn(&mut Table, &[Sample])) {
    for (bitwidth, unary) in [(4, true), (5, false)] {
        let mut circuit = Circuit::new(&CircuitOptions::default(), Stop::default());
        let inputs = [(); INPUTS].map(|()| circuit.input());
        let rows = by_row(|row| Assignment::new((0..INPUTS).map(|place| (inputs[place], row >> place & 1 == 1))));
        let mut table = Table {
            numbers: Calculator { circuit: &mut circuit, bitwidth, integers: Integers::Wrap, unary },
            inputs,
            rows,
        };
        let samples = table.samples();
        check(&mut table, &samples);
    }
}

fn by_row<T>(value: impl FnMut(usize) -> T) -> [T; ROWS] {
    std::array::from_fn(value)
}

fn by_inputs(value: impl Fn([i64; INPUTS]) -> i64) -> [i64; ROWS] {
    by_row(|row| value(std::array::from_fn(|place| row as i64 >> place & 1)))
}

impl Table<'_> {
    fn samples(&mut self) -> Vec<Sample> {
        let [a, b, c, d] = self.inputs;
        let half = 1 << (self.numbers.bitwidth - 1);
        let exclusive = [(a, b), (a, !b), (!a, c)].map(|(x, y)| self.numbers.circuit.and(x, y));
        let chosen = self.numbers.choice(&[(5, exclusive[0]), (-2, exclusive[1]), (3, exclusive[2])]);
        let wrapped = self.numbers.wrap(Number::sum([(b, half - 1), (d, 2)]));
        let unknowns = [
            (Number::sum([(a, 1), (b, 1), (c, 1)]), by_inputs(|[a, b, c, _]| a + b + c)),
            (Number::sum([(c, 2), (!d, 4), (Bit::TRUE, -3)]), by_inputs(|[_, _, c, d]| 2 * c + 4 * (1 - d) - 3)),
            (Number::sum([(a, -3), (d, 2), (!d, 1), (b, 1), (!b, 1)]), by_inputs(|[a, _, _, d]| 2 - 3 * a + d)),
            (chosen, by_inputs(|[a, b, c, _]| if a == 1 { 7 * b - 2 } else { 3 * c })),
            (wrapped, by_inputs(|[_, b, _, d]| (half - 1) * b + 2 * d - 2 * half * b * d)),
            (Number::binary(vec![a, b, c, d]), by_inputs(|[a, b, c, d]| a + 2 * b + 4 * c - 8 * d)),
            (Number::binary(vec![d, c, Bit::FALSE]), by_inputs(|[_, _, c, d]| d + 2 * c)),
        ];
        [-half, -1, 0, 2, 3].map(|value| (Number::Constant(value), [value; ROWS])).into_iter().chain(unknowns).collect()
    }

    #[track_caller]
    fn assert_bit(&mut self, bit: Bit, expected: impl Fn(usize) -> bool) {
        assert_eq!(by_row(|row| self.rows[row].value(self.numbers.circuit, bit)), by_row(expected));
    }

    #[track_caller]
    fn assert_number(&mut self, number: &Number, expected: [i64; ROWS]) {
        let word = self.numbers.word(number);
        let read = |row: usize| {
            let mut digits = word.iter().rev().map(|&bit| i64::from(self.rows[row].value(self.numbers.circuit, bit)));
            let sign = digits.next().unwrap_or(0);
            digits.fold(-sign, |value, digit| 2 * value + digit)
        };
        assert_eq!(by_row(read), expected, "{number:?}");
        assert!(
            expected.iter().all(|value| number.interval().contains(Interval::point(*value))),
            "the range of {number:?}"
        );
    }

    /// Also as a result: whether it overflows, and what it wraps to.
    #[track_caller]
    fn assert_result(&mut self, number: Number, expected: [i64; ROWS]) {
        let unused = i64::BITS - self.numbers.bitwidth;
        let wrapped = expected.map(|value| value << unused >> unused);
        self.assert_number(&number, expected);
        let overflows = self.numbers.overflows(&number);
        self.assert_bit(overflows, |row| wrapped[row] != expected[row]);
        let number = self.numbers.wrap(number);
        self.assert_number(&number, wrapped);
    }
}

fn pairs(samples: &[Sample]) -> impl Iterator<Item = (&Sample, &Sample)> {
    samples.iter().flat_map(move |a| samples.iter().map(move |b| (a, b)))
}

fn assert_operator(op: Arithmetic, meaning: impl Fn(i64, i64, u32) -> i64) {
    for_each_table(|table, samples| {
        for ((a, x), (b, y)) in pairs(samples) {
            let result = table.numbers.apply(op, a, b);
            let bitwidth = table.numbers.bitwidth;
            table.assert_result(result, by_row(|row| meaning(x[row], y[row], bitwidth)));
        }
    });
}

#[test]
fn sums_differences_and_products_are_exact() {
    assert_operator(Arithmetic::Plus, |x, y, _| x + y);
    assert_operator(Arithmetic::Minus, |x, y, _| x - y);
    assert_operator(Arithmetic::Times, |x, y, _| x * y);
}

#[test]
fn division_rounds_toward_zero_and_takes_zero_as_a_divisor() {
    assert_operator(Arithmetic::Divide, |x, y, _| if y == 0 { -x.signum() } else { x / y });
    assert_operator(Arithmetic::Remainder, |x, y, _| if y == 0 { x } else { x % y });
}

#[test]
fn bitwise_operators_work_on_twos_complement() {
    assert_operator(Arithmetic::BitAnd, |x, y, _| x & y);
    assert_operator(Arithmetic::BitOr, |x, y, _| x | y);
    assert_operator(Arithmetic::BitXor, |x, y, _| x ^ y);
}

#[test]
fn shifts_read_the_low_bits_of_their_count() {
    let count = |y: i64, bitwidth: u32| y.rem_euclid(if bitwidth == 4 { 4 } else { 8 });
    assert_operator(Arithmetic::ShiftLeft, |x, y, bitwidth| x << count(y, bitwidth));
    assert_operator(Arithmetic::ShiftRightSign, |x, y, bitwidth| x >> count(y, bitwidth));
    assert_operator(Arithmetic::ShiftRightZeros, |x, y, bitwidth| match count(y, bitwidth) {
        0 => x,
        count => x.rem_euclid(1 << bitwidth) >> count,
    });
}

#[test]
fn any_two_numbers_compare_rightly() {
    for_each_table(|table, samples| {
        for ((a, x), (b, y)) in pairs(samples) {
            let less = table.numbers.less(a, b);
            let equal = table.numbers.equal(a, b);
            table.assert_bit(less, |row| x[row] < y[row]);
            table.assert_bit(equal, |row| x[row] == y[row]);
        }
    });
}

#[test]
fn a_number_compares_rightly_with_each_constant() {
    for_each_table(|table, samples| {
        for (number, values) in samples {
            let equal_to_each = table.numbers.equal_to_each(number, -17..17);
            for (place, constant) in (-17..17).enumerate() {
                let equal = equal_to_each[place];
                table.assert_bit(equal, |row| values[row] == constant);
                let intervals = [(constant, constant + 2, table.inputs[0]), (-4, -3, Bit::TRUE)];
                let within = table.numbers.within(number, &intervals);
                let is_in = |row: usize, low: i64, high: i64| (low..=high).contains(&values[row]);
                table
                    .assert_bit(within, |row| row % 2 == 1 && is_in(row, constant, constant + 2) || is_in(row, -4, -3));
            }
        }
    });
}

#[test]
fn conditions_pick_and_add_numbers() {
    for_each_table(|table, samples| {
        let [first, second, ..] = table.inputs;
        for ((a, x), (b, y)) in pairs(samples) {
            let picked = table.numbers.if_else(first, a, b);
            table.assert_number(&picked, by_row(|row| if row & 1 == 1 { x[row] } else { y[row] }));
            let total = table.numbers.total(&[(first, a.clone()), (!second, b.clone())]);
            table.assert_result(total, by_row(|row| x[row] * (row as i64 & 1) + y[row] * (!row as i64 >> 1 & 1)));
        }
    });
}

#[test]
fn a_count_reaches_each_threshold_in_gates_and_in_binary() {
    for_each_table(|table, _| {
        for n in 0..=INPUTS + 1 {
            let at_least = table.numbers.circuit.at_least(&table.inputs, n);
            table.assert_bit(at_least, |row| row.count_ones() as usize >= n);
        }
        let weights = by_inputs(|[a, b, c, d]| 2 * a + 3 * b + 5 * c + 7 * d);
        let counter = table.numbers.circuit.counter(table.inputs.into_iter().zip([2, 3, 5, 7]));
        for threshold in 3..=15 {
            let gate = table.numbers.circuit.reaches(&counter, threshold);
            let tally = table.numbers.circuit.operands(gate)[0];
            let in_binary = table.numbers.circuit.reaches_in_binary(tally, threshold as u32);
            [gate, in_binary].into_iter().for_each(|bit| table.assert_bit(bit, |row| weights[row] >= threshold));
        }
    });
}

#[test]
fn numbers_keep_the_form_that_propagates_only_where_that_is_allowed_and_small() {
    for_each_table(|table, _| {
        let [a, b, c, d] = table.inputs;
        let unary = table.numbers.unary;
        let count = Number::sum([(a, 1), (b, 1)]);
        let evens = Number::sum([(c, 2), (d, 4), (Bit::TRUE, 1)]);
        let two = Number::Constant(2);
        assert_eq!([count.case_count(), evens.case_count()], [Some(3), Some(4)]);
        for (op, other) in [(Arithmetic::Plus, &evens), (Arithmetic::Minus, &evens), (Arithmetic::Times, &two)] {
            assert!(matches!(table.numbers.apply(op, &count, other), Number::Sum(..)), "{op:?}");
        }
        let chosen = table.numbers.choice(&[(3, a), (5, !a)]);
        let listed = [(&count, &evens), (&chosen, &two)].map(|(x, y)| table.numbers.apply(Arithmetic::Times, x, y));
        assert_eq!(listed.map(|number| matches!(number, Number::Cases(_))), [unary; 2]);
        let spread = Number::sum([(a, 1), (b, 2000)]);
        assert!(matches!(table.numbers.wrap(spread), Number::Binary(..)));
    });
}

#[test]
fn the_widest_products_do_not_overflow_the_machine() {
    for_each_table(|table, _| {
        let [a, b, ..] = table.inputs;
        table.numbers.bitwidth = 32;
        let [x, y] = [a, b].map(|sign| Number::binary([vec![Bit::TRUE], vec![Bit::FALSE; 30], vec![sign]].concat()));
        let product = table.numbers.apply(Arithmetic::Times, &x, &y);
        table.assert_result(product, by_inputs(|[a, b, ..]| (1 - (a << 31)) * (1 - (b << 31))));
    });
}

#[test]
fn exact_operators_never_wrap_and_shift_by_any_count() {
    type Meaning<'a> = &'a dyn Fn(i64, i64) -> i64;
    let scaled = |x: i64, exponent: i64| if exponent < 0 { x >> -exponent } else { x << exponent };
    let operators: [(Arithmetic, Meaning); 9] = [
        (Arithmetic::Plus, &|x, y| x + y),
        (Arithmetic::Minus, &|x, y| x - y),
        (Arithmetic::Times, &|x, y| x * y),
        (Arithmetic::Divide, &|x, y| x.checked_div(y).unwrap_or(-x.signum())),
        (Arithmetic::Remainder, &|x, y| x.checked_rem(y).unwrap_or(x)),
        (Arithmetic::BitXor, &|x, y| x ^ y),
        (Arithmetic::ShiftLeft, &scaled),
        (Arithmetic::ShiftRightSign, &|x, y| scaled(x, -y)),
        (Arithmetic::ShiftRightZeros, &|x, y| scaled(x, -y)),
    ];
    for_each_table(|table, samples| {
        table.numbers.integers = Integers::Exact;
        for (op, meaning) in operators {
            for ((a, x), (b, y)) in pairs(samples) {
                let result = table.numbers.apply(op, a, b);
                let result = table.numbers.wrap(result);
                table.assert_number(&result, by_row(|row| meaning(x[row], y[row])));
            }
        }
    });
}

#[test]
fn exact_numbers_outgrow_the_machine_and_come_back() {
    for_each_table(|table, samples| {
        table.numbers.integers = Integers::Exact;
        let large = Number::literal(i64::MAX);
        let huge = table.numbers.apply(Arithmetic::Times, &large, &large);
        for (number, values) in samples {
            let product = table.numbers.apply(Arithmetic::Times, number, &huge);
            let doubled = table.numbers.total(&[(Bit::TRUE, product.clone()), (Bit::TRUE, product.clone())]);
            let quotient = table.numbers.apply(Arithmetic::Divide, &doubled, &huge);
            table.assert_number(&quotient, values.map(|value| 2 * value));
            let is_less = table.numbers.less(&product, &doubled);
            table.assert_bit(is_less, |row| values[row] > 0);
        }
    });
}

#[test]
fn a_chain_of_exact_sums_is_as_wide_as_its_range() {
    for_each_table(|table, _| {
        table.numbers.integers = Integers::Exact;
        let step = Number::binary(vec![table.inputs[0], table.inputs[1], Bit::FALSE]);
        let total = (0..40).fold(Number::Constant(0), |total, _| table.numbers.apply(Arithmetic::Plus, &total, &step));
        assert_eq!(table.numbers.word(&total).len(), 8);
    });
}
