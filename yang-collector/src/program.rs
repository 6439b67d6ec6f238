//! Puts the parts together, and watches over them until all is delivered.

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use clap::Parser;
use signal_hook::consts::{SIGINT, SIGTERM};
use yang_cli::console;
use yang_models::udp_notif::Joiner;

use crate::args::Arguments;
use crate::collector::{Collector, Progress};
use crate::config::Config;
use crate::input::{Input, Listener, Replay};
use crate::output::{Lines, Output};
use crate::queue::Queue;
use crate::read::Senders;
use crate::route::Router;
use crate::subscriptions::Subscriptions;
use crate::workers::Workers;
use crate::{Failure, STACK, metrics};

const TICK: Duration = Duration::from_millis(100);
/// How long after the flush timeout the program ends, even if a read or write is stuck.
const LAST_CHANCE: Duration = Duration::from_secs(10);

/// Runs the program with these arguments, of which the first is its name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut arguments = Arguments::parse_from(arguments);
    let flush_timeout = arguments.flush_timeout;
    let limits = &arguments.limits;
    let collector = Arc::new(Collector {
        joiner: Mutex::new(Joiner::new(limits.of_joining())),
        queue: Queue::new(limits.queue_memory, limits.sender_memory),
        totals: Default::default(),
        log: Default::default(),
        progress: arguments.from_kafka.is_some().then(Progress::default),
        is_stopping: Arc::default(),
        is_giving_up: false.into(),
        failure: Default::default(),
    });
    let config = arguments
        .config
        .take()
        .map(|path| Config::read(&path))
        .transpose();
    match config.and_then(|config| Pipeline::new(arguments, config.unwrap_or_default(), &collector))
    {
        Ok(pipeline) => watch(pipeline, &collector, flush_timeout),
        Err(failure) => collector.fail(failure),
    }
    collector
        .failure
        .get()
        .map_or(ExitCode::SUCCESS, |failure| {
            console::say(&format!("error: {failure}"));
            ExitCode::FAILURE
        })
}

/// Shows the log while the pipeline runs, and limits the time that it takes to stop.
fn watch(pipeline: Pipeline, collector: &Arc<Collector>, flush_timeout: Duration) {
    let ((running, ended), shared) = (mpsc::channel::<()>(), collector.clone());
    let worker = thread::Builder::new().stack_size(STACK);
    let spawned = worker.spawn(move || {
        let _running = running;
        guarded(&shared, || pipeline.run(&shared));
    });
    if let Err(error) = spawned {
        return collector.fail(format!("cannot start a thread: {error}"));
    }
    let (totals, mut delivered, mut stalled_since) = (&collector.totals, 0, Instant::now());
    while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        collector.log.show(false);
        let is_typing = totals.in_flight() == 0 && totals.unread() > 0;
        let has_moved = std::mem::replace(&mut delivered, totals.delivered.get()) != delivered;
        if !collector.is_stopping() || is_typing || has_moved {
            stalled_since = Instant::now();
        } else if let Some(overdue) = stalled_since.elapsed().checked_sub(flush_timeout) {
            collector.is_giving_up.store(true, Relaxed);
            if overdue >= LAST_CHANCE {
                collector.fail("a read or write is stuck; see --flush-timeout".into());
                break;
            }
        }
    }
    collector.log.show(true);
    console::say(&metrics::summary(collector));
}

/// Stops the program if `work` fails or panics.
fn guarded(collector: &Collector, work: impl FnOnce() -> Result<(), Failure>) {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    if let Err(failure) = outcome.unwrap_or_else(|_| Err("an internal error".into())) {
        collector.fail(failure);
    }
}

fn spawn<'s>(
    scope: &'s Scope<'s, '_>,
    name: &str,
    collector: &'s Collector,
    work: impl FnOnce() -> Result<(), Failure> + Send + 's,
) -> Option<ScopedJoinHandle<'s, ()>> {
    let builder = thread::Builder::new().name(name.into()).stack_size(STACK);
    let spawned = builder.spawn_scoped(scope, || guarded(collector, work));
    spawned
        .map_err(|error| collector.fail(format!("cannot start a thread: {error}")))
        .ok()
}

struct Pipeline {
    inputs: Vec<Box<dyn Input>>,
    senders: Senders,
    subscriptions: Subscriptions,
    threads: usize,
    router: Option<Router>,
    output: Box<dyn Output>,
}

impl Pipeline {
    fn new(
        arguments: Arguments,
        mut config: Config,
        collector: &Arc<Collector>,
    ) -> Result<Self, Failure> {
        let (kafka, limits) = (&arguments.kafka, &arguments.limits);
        config.kafka.extend(kafka.settings.iter().cloned());
        if !arguments.allow.is_empty() {
            config
                .allow
                .get_or_insert_default()
                .extend(&arguments.allow);
        }
        let subscriptions = arguments
            .state
            .as_deref()
            .map(Subscriptions::kept_in)
            .transpose()?;
        let lines = Lines::open(arguments.output.as_deref())?;
        let (mut inputs, output) = connect(&arguments, &config.kafka, lines, collector)?;
        let senders = Senders::new(config.senders, arguments.schema, limits.max_schemas)?;
        if let Some(path) = &arguments.pcap {
            inputs.push(Box::new(Replay::open(
                path,
                arguments.pcap_port,
                config.allow.clone(),
            )?));
        }
        for signal in [SIGTERM, SIGINT] {
            // The first signal stops the inputs, and a second one ends the process.
            let stop = || collector.is_stopping.clone();
            signal_hook::flag::register_conditional_default(signal, stop())
                .and_then(|_| signal_hook::flag::register(signal, stop()))
                .map_err(|error| format!("cannot handle signals: {error}"))?;
        }
        if let Some(address) = arguments.metrics {
            let collector = collector.clone();
            metrics::serve(address, move || metrics::page(&collector))?;
        }
        for listener in Listener::bind_all(
            &arguments.listen,
            limits.socket_buffer,
            config.allow.as_deref(),
        )? {
            inputs.push(Box::new(listener));
        }
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        Ok(Self {
            inputs,
            senders,
            subscriptions: subscriptions.unwrap_or_default(),
            threads: arguments.threads.map_or_else(cores, usize::from),
            router: kafka.brokers.is_some().then(|| Router {
                key: kafka.key,
                topic: kafka.topic.clone(),
                topic_prefix: kafka.topic_prefix.clone(),
                is_second_stage: arguments.from_kafka.is_some(),
            }),
            output,
        })
    }

    fn run(mut self, collector: &Collector) -> Result<(), Failure> {
        let outlet = (&mut *self.output as &mut dyn Output, self.router.as_ref());
        let workers = Workers::new(
            collector,
            &self.senders,
            self.subscriptions,
            outlet,
            self.threads,
        );
        thread::scope(|scope| {
            // The inputs start first, so that nothing is lost while modules load.
            let inputs = self
                .inputs
                .iter_mut()
                .filter_map(|input| spawn(scope, "input", collector, || input.run(collector)));
            let inputs = Vec::from_iter(inputs);
            match self.senders.prepare(collector) {
                Ok(()) => {
                    for _ in 0..self.threads {
                        spawn(scope, "worker", collector, || {
                            workers.work();
                            Ok(())
                        });
                    }
                }
                Err(failure) => {
                    collector.fail(failure);
                    collector.queue.close();
                }
            }
            inputs.into_iter().for_each(|input| drop(input.join()));
            collector.queue.close();
        });
        drop(workers);
        self.output.finish(collector);
        self.inputs
            .into_iter()
            .for_each(|input| input.close(collector));
        Ok(())
    }
}

type Ends = (Vec<Box<dyn Input>>, Box<dyn Output>);

/// The input from Kafka if there is one, and the output.
#[cfg(feature = "kafka")]
fn connect(
    arguments: &Arguments,
    settings: &[(String, String)],
    lines: Lines,
    collector: &Arc<Collector>,
) -> Result<Ends, Failure> {
    use crate::kafka::{Producer, RawTopic};

    let (kafka, mut inputs) = (&arguments.kafka, Vec::<Box<dyn Input>>::new());
    if let Some(brokers) = &arguments.from_kafka {
        if kafka.topic.as_ref() == Some(&kafka.from_topic) && kafka.brokers == arguments.from_kafka
        {
            return Err(format!(
                "it would read its own records from {}; give another --topic",
                kafka.from_topic
            ));
        }
        let settings = [settings, &kafka.from_settings].concat();
        inputs.push(Box::new(RawTopic::new(
            brokers,
            &settings,
            (&kafka.from_topic, &kafka.group),
            collector.clone(),
        )?));
    }
    let output: Box<dyn Output> = match &kafka.brokers {
        Some(brokers) => Box::new(Producer::new(
            brokers,
            settings,
            kafka.content_type.clone(),
            lines,
            collector.clone(),
        )?),
        None => Box::new(lines),
    };
    Ok((inputs, output))
}

#[cfg(not(feature = "kafka"))]
fn connect(
    arguments: &Arguments,
    _: &[(String, String)],
    lines: Lines,
    _: &Arc<Collector>,
) -> Result<Ends, Failure> {
    match arguments.from_kafka.is_some() || arguments.kafka.brokers.is_some() {
        true => Err("this build has no Kafka; install it with `--features kafka`".into()),
        false => Ok((Vec::new(), Box::new(lines))),
    }
}
