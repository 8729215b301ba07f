//! The messages, the worker's loop and the pool.
