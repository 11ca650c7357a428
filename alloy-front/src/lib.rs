//! The Alloy language: parser, type checker and lowering to relational logic.
