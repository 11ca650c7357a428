//! Rust's operators on terms, owned or borrowed. Each is short for a method.

use std::ops;

use super::{Expr, Formula, IntExpr};

macro_rules! binary {
    ($term:ident: $($trait:ident $function:ident => $method:ident,)*) => {$(
        binary!(@one $trait $function $method $term, $term, $term);
        binary!(@one $trait $function $method $term, $term, &$term);
        binary!(@one $trait $function $method $term, &$term, $term);
        binary!(@one $trait $function $method $term, &$term, &$term);
    )*};
    (@one $trait:ident $function:ident $method:ident $term:ident, $left:ty, $right:ty) => {
        #[doc = concat!("Short for [`", stringify!($term), "::", stringify!($method), "`].")]
        impl ops::$trait<$right> for $left {
            type Output = $term;

            fn $function(self, other: $right) -> $term {
                $term::$method(&self, &other)
            }
        }
    };
}

macro_rules! unary {
    ($trait:ident $function:ident => $term:ident $method:ident for $($operand:ty),*) => {$(
        #[doc = concat!("Short for [`", stringify!($term), "::", stringify!($method), "`].")]
        impl ops::$trait for $operand {
            type Output = $term;

            fn $function(self) -> $term {
                $term::$method(&self)
            }
        }
    )*};
}

binary! { Expr:
    Add add => union,
    Sub sub => difference,
    BitAnd bitand => intersection,
    Mul mul => product,
}

binary! { Formula:
    BitAnd bitand => and,
    BitOr bitor => or,
}

binary! { IntExpr:
    Add add => plus,
    Sub sub => minus,
    Mul mul => times,
    Div div => divided_by,
    Rem rem => remainder,
}

unary!(Not not => Formula not for Formula, &Formula);
unary!(Neg neg => IntExpr negate for IntExpr, &IntExpr);

impl From<i64> for IntExpr {
    fn from(value: i64) -> IntExpr {
        IntExpr::constant(value)
    }
}
