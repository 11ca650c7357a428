//! Numbers: terms whose value is an integer of the problem's bitwidth.

use kodkod_circuit::Arithmetic;

use super::{Expr, Formula, Op, Term};

/// A term whose value is an integer. Each result wraps around at the problem's bitwidth, unless its integers are exact.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IntExpr(pub(crate) Term);

macro_rules! arithmetic {
    ($($(#[$doc:meta])* $method:ident => $op:ident,)*) => {$(
        $(#[$doc])*
        pub fn $method(&self, other: &IntExpr) -> IntExpr {
            IntExpr(self.binary(Op::Arithmetic(Arithmetic::$op), other))
        }
    )*};
}

impl IntExpr {
    fn binary(&self, op: Op, other: &IntExpr) -> Term {
        Term::new(op, [self.0.clone(), other.0.clone()])
    }

    /// A fixed number.
    pub fn constant(value: i64) -> IntExpr {
        IntExpr(Term::new(Op::Literal(value), []))
    }

    arithmetic! {
        /// The sum.
        plus => Plus,
        /// The difference.
        minus => Minus,
        /// The product.
        times => Times,
        /// The quotient, rounded toward zero. Dividing by zero gives minus the sign of the dividend.
        divided_by => Divide,
        /// The remainder, with the sign of the dividend. Dividing by zero leaves the dividend.
        remainder => Remainder,
        /// The bits set in both.
        bit_and => BitAnd,
        /// The bits set in either.
        bit_or => BitOr,
        /// The bits set in just one.
        bit_xor => BitXor,
        /// Shifts left. Where integers wrap, each shift reads only the low ⌈log₂ bitwidth⌉ bits of its count.
        shift_left => ShiftLeft,
        /// Shifts right, filling with zeros.
        shift_right_zeros => ShiftRightZeros,
        /// Shifts right, copying the sign.
        shift_right_sign => ShiftRightSign,
    }

    /// Zero minus this.
    pub fn negate(&self) -> IntExpr {
        IntExpr::constant(0).minus(self)
    }

    /// Every bit flipped.
    pub fn bit_not(&self) -> IntExpr {
        self.bit_xor(&IntExpr::constant(-1))
    }

    /// The magnitude.
    pub fn abs(&self) -> IntExpr {
        self.less_than(&IntExpr::constant(0)).choose_int(&self.negate(), self)
    }

    /// −1, 0 or 1.
    pub fn signum(&self) -> IntExpr {
        let [negative, zero, positive] = [-1, 0, 1].map(IntExpr::constant);
        self.less_than(&zero).choose_int(&negative, &self.equals(&zero).choose_int(&zero, &positive))
    }

    /// The value in the next state.
    pub fn prime(&self) -> IntExpr {
        IntExpr(self.0.next())
    }

    /// The atom that stands for this number; the empty set if none does.
    pub fn to_atom(&self) -> Expr {
        Expr(Term::new(Op::AtomOf, [self.0.clone()]))
    }

    /// The atoms for the values of the bits that are set; the sign bit has a negative value.
    pub fn to_bit_set(&self) -> Expr {
        Expr(Term::new(Op::BitsOf, [self.0.clone()]))
    }

    /// `self = other`.
    pub fn equals(&self, other: &IntExpr) -> Formula {
        Formula(self.binary(Op::SameNumber, other))
    }

    /// `self < other`.
    pub fn less_than(&self, other: &IntExpr) -> Formula {
        Formula(self.binary(Op::Less, other))
    }

    /// `self > other`.
    pub fn greater_than(&self, other: &IntExpr) -> Formula {
        other.less_than(self)
    }

    /// `self ≤ other`.
    pub fn at_most(&self, other: &IntExpr) -> Formula {
        other.less_than(self).not()
    }

    /// `self ≥ other`.
    pub fn at_least(&self, other: &IntExpr) -> Formula {
        self.less_than(other).not()
    }
}
