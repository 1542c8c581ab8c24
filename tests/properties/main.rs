//! Seeded random grammars and patterns, judged by something independent.

mod compiled;
mod earley;
mod languages;
mod lexer;
mod loaded;
mod mangled;
mod random;
