//! Draws variates as a simulation does, and does nothing with them.

// The kernel's files are shared as they are, and the streams need only part of them.
#![allow(dead_code, unused_imports)]

#[path = "../../src/kernel/bits.rs"]
mod bits;
#[path = "../../src/kernel/simd.rs"]
mod simd;
#[path = "../../src/kernel/stream.rs"]
mod stream;
#[path = "../../src/kernel/ziggurat.rs"]
mod ziggurat;

use stream::{Stream, Variate};

/// Draws 65,536 samples, each of so many variates of each kind.
#[unsafe(no_mangle)]
pub extern "C" fn draw(normal: u32, uniform: u32, gumbel: u32) {
    let mut block = [0.0; 256];
    for (variate, count) in
        [(Variate::Normal, normal), (Variate::Uniform, uniform), (Variate::Gumbel, gumbel)]
    {
        let mut stream = Stream::new(1, 0, 0);
        for _ in 0..count * 256 {
            stream.fill(variate, &mut block);
            std::hint::black_box(&block);
        }
    }
}
