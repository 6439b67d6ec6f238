//! The receiver on the habits and the whole streams of real routers.

mod captures;
mod cases;
