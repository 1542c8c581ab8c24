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

parser::grammar! {
    pub mod every<'a, T: Copy>(unit: &'a T, count: &mut usize, name: &str);
    algorithm glr;
    pub pair ::= left:item right:item;
    item: alloc::vec::Vec<T> ::= all:"a"* { *count += name.len(); alloc::vec![*unit; all.len()] };
}

parser::grammar! {
    pub mod outside;
    type Token = Option<&'input str>;
    token "," = None;
    token WORD = Some(word) { word };
    pub words: alloc::vec::Vec<&str> ::= WORD ** ",";
}
