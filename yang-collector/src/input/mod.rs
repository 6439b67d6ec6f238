//! Where messages come from.

mod datagrams;
mod replay;
mod socket;

pub use replay::Replay;
pub use socket::Listener;

use crate::Failure;
use crate::collector::Collector;

pub trait Input: Send {
    /// Puts messages into the queue, until there are no more or the collector is stopping.
    fn run(&mut self, collector: &Collector) -> Result<(), Failure>;

    /// Called at the end, when the output has delivered all that it can.
    fn close(self: Box<Self>, _collector: &Collector) {}
}
