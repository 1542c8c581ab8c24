//! The default parser's time and heap, as the input grows. Counting allocations slows them, so
//! this is a program of its own.

#![allow(dead_code, reason = "it uses a part of each module")]

#[path = "../calc_input.rs"]
mod calc_input;
#[path = "../contenders/ours.rs"]
mod ours;
#[path = "../shared.rs"]
mod shared;
#[path = "../timing.rs"]
mod timing;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use {ours::default, timing::speed};

#[global_allocator]
static HEAP: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

fn main() {
    println!("\n| CALC | MB/s | Allocations | Bytes |\n|--:|--:|--:|--:|");
    for megabytes in [2, 20, 200] {
        let text = &*calc_input::generate(1, megabytes * 1_000_000).0.leak();
        let region = Region::new(HEAP);
        default::calc(text);
        let heap = region.change();
        let cell = speed(text.len(), move || default::calc(text));
        let best = (0..3).map(|_| cell()).fold(0.0, f64::max);
        println!(
            "| {megabytes} MB | {best:.0} | {} | {} |",
            heap.allocations + heap.reallocations,
            heap.bytes_allocated
        );
    }
}
