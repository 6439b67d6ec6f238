//! The messages that wait for a worker, in bounded memory.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::net::{IpAddr, SocketAddr};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use foldhash::HashMap;
use yang_models::udp_notif::MediaType;

use crate::lock;
use crate::subscriptions::Terms;

/// How much a worker takes at once: enough to make locks and writes cheap, and to fit the cache.
const BATCH_MEMORY: usize = 192 << 10;
/// How far an input that can wait reads ahead.
const READ_AHEAD: usize = 2 << 20;
/// How long a worker waits for a full batch. To wake it for each message would slow the input.
const LINGER: Duration = Duration::from_millis(1);
/// What the queue and the allocator take for a message beside its payload.
const OVERHEAD: usize = 384;

/// A whole message, as it came.
pub struct Received {
    /// Since 1970.
    pub time: Duration,
    pub source: SocketAddr,
    pub destination: Option<SocketAddr>,
    pub publisher_id: u32,
    pub message_id: u32,
    pub media_type: MediaType,
    pub payload: Vec<u8>,
    /// The terms of its subscription, if they are known before it is read.
    pub terms: Option<Arc<Terms>>,
}

impl Received {
    fn memory(&self) -> usize {
        OVERHEAD + self.payload.capacity() + self.terms.as_deref().map_or(0, Terms::memory)
    }
}

pub struct Queue {
    max_memory: usize,
    max_sender_memory: usize,
    state: Mutex<State>,
    has_messages: Condvar,
    has_room: Condvar,
}

#[derive(Default)]
struct State {
    messages: VecDeque<Received>,
    memory: usize,
    of_senders: HashMap<IpAddr, usize>,
    /// The memory at which the waiting worker wants to be woken.
    wanted: Option<usize>,
    is_input_waiting: bool,
    is_closed: bool,
}

impl Queue {
    pub fn new(max_memory: usize, max_sender_memory: usize) -> Self {
        Self {
            max_memory,
            max_sender_memory,
            state: Mutex::default(),
            has_messages: Condvar::new(),
            has_room: Condvar::new(),
        }
    }

    /// Adds the message unless that would exceed a bound, and says whether it did.
    pub fn offer(&self, message: Received) -> bool {
        let state = lock(&self.state);
        let of_sender = state.of_senders.get(&message.source.ip()).unwrap_or(&0);
        let fits = state.memory + message.memory() <= self.max_memory
            && of_sender + message.memory() <= self.max_sender_memory;
        if fits {
            self.add(state, message);
        }
        fits
    }

    /// Adds the message once there is room.
    pub fn push(&self, message: Received) {
        let mut state = lock(&self.state);
        while state.memory >= READ_AHEAD.min(self.max_memory) && !state.is_closed {
            state.is_input_waiting = true;
            state = self
                .has_room
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
        }
        self.add(state, message);
    }

    fn add(&self, mut state: MutexGuard<'_, State>, message: Received) {
        let memory = state.memory + message.memory();
        *state.of_senders.entry(message.source.ip()).or_default() += message.memory();
        state.memory = memory;
        state.messages.push_back(message);
        let is_wanted = state.wanted.take_if(|wanted| memory >= *wanted).is_some();
        drop(state);
        if is_wanted {
            self.has_messages.notify_one();
        }
    }

    /// Waits for the next messages. There are none once it is closed and empty. Only one thread at
    /// a time may call this.
    pub fn take(&self) -> Vec<Received> {
        let mut state = lock(&self.state);
        if state.memory < BATCH_MEMORY && !state.is_closed {
            state.wanted = Some(BATCH_MEMORY);
            let lingered = self.has_messages.wait_timeout(state, LINGER);
            state = lingered.unwrap_or_else(PoisonError::into_inner).0;
        }
        while state.messages.is_empty() && !state.is_closed {
            state.wanted = Some(0);
            state = self
                .has_messages
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
        }
        state.wanted = None;
        let (mut batch, mut memory) = (Vec::new(), 0);
        while memory < BATCH_MEMORY
            && let Some(message) = state.messages.pop_front()
        {
            memory += message.memory();
            if let Entry::Occupied(mut of_sender) = state.of_senders.entry(message.source.ip()) {
                *of_sender.get_mut() -= message.memory();
                if *of_sender.get() == 0 {
                    of_sender.remove();
                }
            }
            batch.push(message);
        }
        state.memory -= memory;
        if state.memory <= READ_AHEAD / 2 && std::mem::take(&mut state.is_input_waiting) {
            drop(state);
            self.has_room.notify_all();
        }
        batch
    }

    pub fn close(&self) {
        lock(&self.state).is_closed = true;
        self.has_messages.notify_all();
        self.has_room.notify_all();
    }

    /// How many messages wait, and their memory.
    pub fn depth(&self) -> (usize, usize) {
        let state = lock(&self.state);
        (state.messages.len(), state.memory)
    }
}
