//! A table indexed by gate that pays only for the stretches of the circuit that it touches.

use std::ops::{Index, IndexMut};

use super::bit::Bit;

/// Gates per page: few enough that a small cone touches little memory.
const PAGE: usize = 512;

/// A value for each gate, the default at first. A bit and its negation share one entry.
#[derive(Clone, Debug, Default)]
pub(crate) struct GateMap<T> {
    pages: Vec<Option<Box<[T; PAGE]>>>,
    default: T,
}

impl<T> Index<Bit> for GateMap<T> {
    type Output = T;

    fn index(&self, bit: Bit) -> &T {
        match self.pages.get(bit.gate() / PAGE) {
            Some(Some(page)) => &page[bit.gate() % PAGE],
            _ => &self.default,
        }
    }
}

impl<T: Copy> IndexMut<Bit> for GateMap<T> {
    fn index_mut(&mut self, bit: Bit) -> &mut T {
        let page = bit.gate() / PAGE;
        if page >= self.pages.len() {
            self.pages.resize(page + 1, None);
        }
        &mut self.pages[page].get_or_insert_with(|| Box::new([self.default; PAGE]))[bit.gate() % PAGE]
    }
}
