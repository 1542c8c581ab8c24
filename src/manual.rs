//! The manual. The reference for the notation is at [`grammar!`](crate::grammar).

/// Makes a module of each page. Its links lead to the other modules, since the first definition of
/// a link wins over the one at the end of the page.
macro_rules! pages {
    ($($page:ident)*) => {
        pages!(@each [$($page)*] $($page)*);
    };
    (@each $all:tt $($page:ident)*) => {
        $(pages!(@one $page $all);)*
    };
    (@one $page:ident [$($other:ident)*]) => {
        $(#[doc = concat!("[", stringify!($other), "]: crate::manual::", stringify!($other))])*
        #[doc = "[notation]: crate::grammar\n"]
        #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
        pub mod $page {}
    };
}

pages! {
    tutorial conflicts errors lexing lines trees editors algorithms command migrating performance
    limits architecture contributing
}

/// Compiles the example in the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
