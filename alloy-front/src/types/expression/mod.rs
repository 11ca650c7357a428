//! Checking an expression, in two passes, after Edwards, Jackson and Torlak, *A Type System for Object Models*.
//!
//! Bottom up, a [`drafter`] makes a [`draft`], in which an overloaded name has all its meanings. Top down, a
//! [`resolver`] tells each operand which part of its type can affect the result, and that picks one meaning.
//! Both read the declarations through a [`view`].

// The data, and the rules of the operators.
pub(super) mod budget;
pub(super) mod context;
mod draft;
mod operators;
pub(super) mod overload_set;
mod relevance;

// What needs only a view.
mod advice;
mod calls;
mod meanings;
mod misfits;
mod overloading;
mod view;
mod warnings;

// The second pass.
mod choice;
mod resolver;

// The first pass, which starts the second wherever a type is needed at once.
mod binders;
pub(super) mod drafter;
mod joins;
mod macros;
mod names;
mod values;
