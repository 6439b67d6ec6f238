//! notifyMOIChanges, as a producer and a consumer use it.

mod consumer;
mod frame;
mod loaded;
mod openapi;
mod producer;
mod random;
mod support;
mod vectors;
