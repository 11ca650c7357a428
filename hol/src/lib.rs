//! Higher-order relational solving by nested counterexample-guided search.
