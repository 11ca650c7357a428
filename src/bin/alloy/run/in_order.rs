//! Output of commands that run side by side, printed as if they had run in turn.

use std::io;
use std::sync::Mutex;

use alloy_star::Cancellation;

use crate::lock::lock;
use crate::output::terminal;

/// Text for one of the two streams, or the writing of some files.
pub(super) enum Piece {
    Result(String),
    Remark(String),
    Files(Box<dyn FnOnce() -> io::Result<()> + Send>),
}

/// The first unfinished command prints as it goes. The others' output is kept until their turn.
pub(super) struct InOrder {
    queue: Mutex<Queue>,
    /// Used when output fails, since nobody would see further results.
    cancellation: Cancellation,
}

#[derive(Default)]
struct Queue {
    turn: usize,
    slots: Vec<Slot>,
    failure: Option<io::Error>,
}

#[derive(Default)]
struct Slot {
    kept: Vec<Piece>,
    finished: bool,
}

impl InOrder {
    pub(super) fn new(tasks: usize, cancellation: Cancellation) -> InOrder {
        let slots = (0..tasks).map(|_| Slot::default()).collect();
        InOrder { queue: Mutex::new(Queue { slots, ..Queue::default() }), cancellation }
    }

    pub(super) fn write(&self, position: usize, piece: Piece) {
        let mut queue = lock(&self.queue);
        queue.slots[position].kept.push(piece);
        self.print_due(&mut queue);
    }

    pub(super) fn finish(&self, position: usize) {
        let mut queue = lock(&self.queue);
        queue.slots[position].finished = true;
        self.print_due(&mut queue);
    }

    /// Whether everything was printed.
    pub(super) fn close(self) -> io::Result<()> {
        lock(&self.queue).failure.take().map_or(Ok(()), Err)
    }

    fn print_due(&self, queue: &mut Queue) {
        if queue.failure.is_none()
            && let Err(error) = queue.print_due()
        {
            self.cancellation.cancel();
            queue.failure = Some(error);
        }
    }
}

impl Queue {
    fn print_due(&mut self) -> io::Result<()> {
        while let Some(slot) = self.slots.get_mut(self.turn) {
            for piece in slot.kept.drain(..) {
                match piece {
                    Piece::Result(text) => terminal::print(&text)?,
                    Piece::Remark(text) => terminal::tell(&text),
                    Piece::Files(write) => write()?,
                }
            }
            if !slot.finished {
                break;
            }
            self.turn += 1;
        }
        Ok(())
    }
}
