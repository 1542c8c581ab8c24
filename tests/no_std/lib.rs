//! A crate with no `std`.

#![no_std]
#![deny(warnings, missing_docs, unused_qualifications, unreachable_pub, unused_results)]
#![forbid(unsafe_code)]

extern crate alloc;

/// It would clash with the one in `std`, if anything brought that in.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

parser::grammar! {
    pub mod sums;
    token NUM: u8 = r"[0-9]+";
    pub sums: alloc::vec::Vec<u8> ::= (a:NUM "+" b:NUM { a.checked_add(b).ok_or("overflow")? }) ** ",";
}
