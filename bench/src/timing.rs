//! Times several contenders in turns, so that a busy machine slows all of them alike.

use std::hint::black_box;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

const LEAST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 101;
/// A call that takes longer gains nothing from caches that are warm.
const LONG: Duration = Duration::from_millis(10);
/// Long beside the clock's cost, and short beside the scheduler's time slice.
const TURN: Duration = Duration::from_micros(700);

type Contender<'a> = Box<dyn FnMut() + 'a>;

/// Contenders, each with a name.
#[derive(Default)]
pub struct Race<'a>(Vec<(String, Contender<'a>)>);

/// The median microseconds of one call of each contender.
pub struct Times(Vec<(String, f64)>);

impl<'a> Race<'a> {
    /// Adds a contender. Dropping its result is part of its time.
    pub fn add<T>(&mut self, name: impl Into<String>, mut call: impl FnMut() -> T + 'a) {
        self.0
            .push((name.into(), Box::new(move || drop(black_box(call())))));
    }

    /// Each contender's name, and its call.
    pub fn contenders(&mut self) -> impl Iterator<Item = (&str, &mut (dyn FnMut() + 'a))> {
        self.0
            .iter_mut()
            .map(|(name, call)| (name.as_str(), &mut **call))
    }

    /// Runs them all, by the clock on the wall.
    pub fn run(mut self) -> Times {
        self.measure(ClockId::Monotonic, Duration::MAX)
    }

    /// Runs them all by the CPU time of this thread, with fewer rounds if they would outlast `budget`.
    pub fn run_within(&mut self, budget: Duration) -> Times {
        self.measure(ClockId::ThreadCPUTime, budget)
    }

    fn measure(&mut self, clock: ClockId, budget: Duration) -> Times {
        let mut turns = vec![None; self.0.len()];
        let mut samples = vec![Vec::new(); turns.len()];
        // A call that takes this long is its own average, and is made only once.
        let very_long = budget.max(Duration::from_secs(2)) / 10;
        let start = now(clock);
        for round in 0..MOST_ROUNDS {
            if round >= LEAST_ROUNDS && now(clock) - start > budget {
                break;
            }
            for (((_, call), turn), samples) in self.0.iter_mut().zip(&mut turns).zip(&mut samples)
            {
                let (first, calls) = *turn.get_or_insert_with(|| plan_turn(clock, call));
                let each = if first > LONG && round == 0 {
                    first
                } else if first > very_long {
                    continue;
                } else {
                    if first <= LONG {
                        // The one before has filled the caches with its own code and data.
                        call();
                    }
                    time(clock, call, calls)
                };
                samples.push(each.as_secs_f64() * 1e6 / f64::from(calls));
            }
        }
        let names = self.0.iter().map(|(name, _)| name.clone());
        Times(names.zip(samples.into_iter().map(median)).collect())
    }
}

/// The middle one of some figures, of which there is at least one.
pub fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

impl Times {
    /// The time of the contender with this name, if it ran.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.iter()
            .find(|(own, _)| *own == name)
            .map(|(_, time)| time)
    }

    /// Each name and time.
    pub fn iter(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.iter().map(|(name, time)| (name.as_str(), *time))
    }
}

fn now(clock: ClockId) -> Duration {
    clock_gettime(clock)
        .try_into()
        .expect("the clock is not negative")
}

fn time(clock: ClockId, call: &mut Contender<'_>, calls: u32) -> Duration {
    let start = now(clock);
    (0..calls).for_each(|_| call());
    // glibc merges small freed blocks at the next large request. The next contender must not pay for that.
    drop(black_box(Vec::<u8>::with_capacity(4096)));
    now(clock) - start
}

/// The time of one call, and how many calls make a turn.
fn plan_turn(clock: ClockId, call: &mut Contender<'_>) -> (Duration, u32) {
    let first = time(clock, call, 1);
    if first > LONG {
        return (first, 1);
    }
    let fastest = (0..4)
        .map(|_| time(clock, call, 1))
        .fold(first, Duration::min);
    (
        fastest,
        TURN.div_duration_f64(fastest).clamp(1.0, 1e6) as u32,
    )
}
