//! What the benchmarks share: the timing method, and the messages.

mod timing;
mod workload;

pub use timing::{Race, Times, median};
pub use workload::{Workload, envelope_options, interfaces, payload, test_data};
