//! Exact arithmetic on two's-complement words of any length, least bit first. The last bit is the sign.

use std::collections::VecDeque;

use super::arena::Circuit;
use super::bit::Bit;
use super::counter::normalise;

pub(crate) type Word = Vec<Bit>;

pub(crate) fn binary_constant(value: i64) -> Word {
    trimmed((0..64).map(|place| Bit::from(value >> place & 1 == 1)).collect())
}

/// The bit at `place`, with the sign repeated past the end.
pub(crate) fn digit(word: &[Bit], place: usize) -> Bit {
    word.get(place).copied().unwrap_or(sign(word))
}

pub(crate) fn sign(word: &[Bit]) -> Bit {
    word.last().copied().unwrap_or(Bit::FALSE)
}

/// Without repeats of the sign.
pub(crate) fn trimmed(mut word: Word) -> Word {
    while matches!(word[..], [.., a, b] if a == b) {
        word.pop();
    }
    word
}

/// The word as weighted bits.
pub(crate) fn weighted(word: &[Bit]) -> impl Iterator<Item = (Bit, i64)> {
    let weight = |place: usize| if place + 1 == word.len() { -1 << place } else { 1 << place };
    word.iter().enumerate().map(move |(place, &bit)| (bit, weight(place)))
}

impl Circuit {
    /// `offset` plus the weights of the bits that hold.
    pub(crate) fn binary_sum(&mut self, offset: i64, terms: &[(Bit, i64)]) -> Word {
        let (constant, terms) = normalise(terms.iter().copied());
        let least = offset + constant;
        let greatest = least + terms.iter().map(|term| term.1).sum::<i64>();
        let length = binary_constant(least).len().max(binary_constant(greatest).len());
        let mut columns = vec![VecDeque::new(); length];
        for (bit, weight) in terms.into_iter().chain([(Bit::TRUE, least)]) {
            (0..length).filter(|place| weight >> place & 1 == 1).for_each(|place| columns[place].push_back(bit));
        }
        let mut word = self.add_columns(columns);
        if least >= 0 {
            word[length - 1] = Bit::FALSE;
        }
        trimmed(word)
    }

    /// Adds bits that stand in the columns of their weights. Carries out of the last column are dropped.
    fn add_columns(&mut self, mut columns: Vec<VecDeque<Bit>>) -> Word {
        for place in 0..columns.len() {
            while columns[place].len() > 1 {
                let [a, b, c] = [(); 3].map(|()| columns[place].pop_front().unwrap_or(Bit::FALSE));
                let (sum, carry) = self.full_adder(a, b, c);
                columns[place].push_back(sum);
                if let Some(next) = columns.get_mut(place + 1) {
                    next.push_back(carry);
                }
            }
        }
        columns.iter().map(|column| column.front().copied().unwrap_or(Bit::FALSE)).collect()
    }

    fn full_adder(&mut self, a: Bit, b: Bit, c: Bit) -> (Bit, Bit) {
        let differ = self.xor(a, b);
        (self.xor(differ, c), self.majority(a, b, c))
    }

    fn majority(&mut self, a: Bit, b: Bit, c: Bit) -> Bit {
        let both = self.and(a, b);
        let either = self.or(a, b);
        self.if_else(c, either, both)
    }

    /// `a - b` if `subtract` holds, else `a + b`.
    pub(crate) fn binary_add(&mut self, a: &[Bit], b: &[Bit], subtract: Bit) -> Word {
        let mut carry = subtract;
        let places = 0..=a.len().max(b.len());
        let sum = places.map(|place| {
            let addend = self.xor(digit(b, place), subtract);
            let sum;
            (sum, carry) = self.full_adder(digit(a, place), addend, carry);
            sum
        });
        trimmed(sum.collect())
    }

    pub(crate) fn binary_times(&mut self, a: &[Bit], b: &[Bit]) -> Word {
        let mut product = vec![Bit::FALSE];
        for (place, &factor) in b.iter().enumerate().filter(|&(_, &factor)| factor != Bit::FALSE) {
            let mut row = vec![Bit::FALSE; place];
            row.extend(a.iter().map(|&bit| self.and(bit, factor)));
            product = self.binary_add(&product, &row, Bit::from(place + 1 == b.len()));
        }
        product
    }

    /// The quotient, rounded toward zero, and the remainder. Dividing by zero gives minus the sign of `a`, and `a`.
    pub(crate) fn binary_divide(&mut self, a: &[Bit], b: &[Bit]) -> (Word, Word) {
        let [dividend, divisor] = [a, b].map(|word| self.magnitude(word));
        let mut quotient = vec![Bit::FALSE; dividend.len()];
        let mut rest = vec![Bit::FALSE];
        for place in (0..dividend.len() - 1).rev() {
            rest.insert(0, dividend[place]);
            let reduced = self.binary_add(&rest, &divisor, Bit::TRUE);
            quotient[place] = !sign(&reduced);
            let digits = 0..rest.len() - 1;
            rest = digits.map(|at| self.if_else(quotient[place], digit(&reduced, at), rest[at])).collect();
            rest.push(Bit::FALSE);
        }
        let signs_differ = self.xor(sign(a), sign(b));
        let quotient = self.binary_add(&[], &quotient, signs_differ);
        let [a_is_nonzero, b_is_nonzero] = [a, b].map(|word| self.any(word.iter().copied()));
        let by_zero = [a_is_nonzero, self.and(a_is_nonzero, !sign(a))];
        (self.binary_if_else(b_is_nonzero, &quotient, &by_zero), self.binary_add(&[], &rest, sign(a)))
    }

    /// The absolute value, with a constant sign bit.
    fn magnitude(&mut self, word: &[Bit]) -> Word {
        let negated = self.binary_add(&[], word, sign(word));
        let mut digits: Word = (0..word.len()).map(|place| digit(&negated, place)).collect();
        digits.push(Bit::FALSE);
        trimmed(digits)
    }

    /// Applies `shift` for each power of two that is set among the first `count_bits` bits of `count`.
    pub(crate) fn binary_shift(
        &mut self,
        word: Word,
        count: &[Bit],
        count_bits: usize,
        shift: fn(&[Bit], usize) -> Word,
    ) -> Word {
        (0..count_bits).fold(word, |word, place| {
            let shifted = shift(&word, 2_usize.saturating_pow(place as u32));
            self.binary_if_else(digit(count, place), &shifted, &word)
        })
    }

    pub(crate) fn binary_zip(
        &mut self,
        a: &[Bit],
        b: &[Bit],
        mut gate: impl FnMut(&mut Circuit, Bit, Bit) -> Bit,
    ) -> Word {
        trimmed((0..a.len().max(b.len())).map(|place| gate(self, digit(a, place), digit(b, place))).collect())
    }

    pub(crate) fn binary_if_else(&mut self, condition: Bit, then: &[Bit], otherwise: &[Bit]) -> Word {
        self.binary_zip(then, otherwise, |circuit, a, b| circuit.if_else(condition, a, b))
    }

    pub(crate) fn binary_equal(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let agreements = self.binary_zip(a, b, Circuit::iff);
        self.all(agreements)
    }

    pub(crate) fn binary_less(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let length = a.len().max(b.len());
        (0..length).fold(Bit::FALSE, |less, place| {
            let [a, b] = [a, b].map(|word| digit(word, place).negated_if(place + 1 == length));
            self.majority(!a, b, less)
        })
    }
}
