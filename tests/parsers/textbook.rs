//! The classic grammars through the macro. Each action logs the number of its production.

macro_rules! reduces {
    ($test:ident, $algorithms:tt, $input:literal, $order:literal, $rules:tt) => {
        #[test]
        fn $test() {
            reduces!(@each $algorithms, $input, $order, $rules);
        }
    };
    (@each [$($algorithm:ident $(($k:literal))?),*], $input:literal, $order:literal, $rules:tt) => {$({
        reduces!(@one [$algorithm $(($k))?], $rules);
        g::parse($input).unwrap();
        assert_eq!(LOG.take().trim_end(), $order, stringify!($algorithm));
    })*};
    (@one [$($algorithm:tt)*], { $($rules:tt)* }) => {
        grammar::grammar! { mod g; algorithm $($algorithm)*; $($rules)* }
    };
}

thread_local!(static LOG: std::cell::RefCell<String> = const { std::cell::RefCell::new(String::new()) });

fn n(production: u8) {
    LOG.with_borrow_mut(|log| log.extend([char::from(b'0' + production), ' ']));
}

reduces!(arithmetic, [slr, lr1, operator, descent], "(a)*b", "6 4 2 5 4 7 3 2", {
    E ::= E "+" T { n(1) } | T { n(2) };
    T ::= T "*" F { n(3) } | F { n(4) };
    F ::= "(" E ")" { n(5) } | "a" { n(6) } | "b" { n(7) };
});

reduces!(its_ll_form, [ll1, descent, lalr], "(a)*b", "8 6 4 3 1 7 9 6 5 4 3 1", {
    E ::= T E2 { n(1) };
    E2 ::= "+" T E2 { n(2) } | ε { n(3) };
    T ::= F T2 { n(4) };
    T2 ::= "*" F T2 { n(5) } | ε { n(6) };
    F ::= "(" E ")" { n(7) } | "a" { n(8) } | "b" { n(9) };
});

reduces!(lr0_but_not_ll, [lr0], "aac", "6 5 5 2", {
    S ::= B { n(1) } | C { n(2) };
    B ::= "a" B { n(3) } | "b" { n(4) };
    C ::= "a" C { n(5) } | "c" { n(6) };
});

reduces!(shift_or_reduce, [slr, ll(2)], "aa", "2 1", {
    S ::= "a" S { n(1) } | "a" { n(2) };
});

reduces!(reduce_or_reduce, [slr, ll(2)], "ab", "4 2", {
    S ::= A "a" { n(1) } | B "b" { n(2) };
    A ::= "a" { n(3) };
    B ::= "a" { n(4) };
});

reduces!(alternating, [lr0, ll1], "ababb", "2 4 1 4 1", {
    S ::= "a" Z { n(1) } | "b" { n(2) };
    Z ::= "a" { n(3) } | "b" S { n(4) };
});

reduces!(nested, [lr0, ll1], "abcca", "3 2 4 1", {
    S ::= "a" X "a" { n(1) } | "b" X { n(2) };
    X ::= "c" { n(3) } | S "c" { n(4) };
});

reduces!(handles, [lr0, ll1], "abbcde", "3 2 4 1", {
    S ::= "a" A B "e" { n(1) };
    A ::= A "b" "c" { n(2) } | "b" { n(3) };
    B ::= "d" { n(4) };
});

reduces!(left_list, [lr0, ll1], "ghhijk", "3 2 4 1", {
    X ::= "g" G "i" H "k" { n(1) };
    G ::= G "h" { n(2) } | "h" { n(3) };
    H ::= "j" { n(4) };
});

reduces!(ambiguous_but_for_precedence, [ielr, ll1, operator], "i+i*i", "4 4 4 2 1", {
    left "+";
    left "*";
    X ::= X "+" X { n(1) } | X "*" X { n(2) } | "(" X ")" { n(3) } | "i" { n(4) };
});

reduces!(backtracking, [ll1, slr], "ikgih", "3 1", {
    X ::= "i" "k" G "h" { n(1) };
    G ::= "g" { n(2) } | "g" "i" { n(3) };
});

reduces!(indirect_left_recursion, [ll1, descent, slr], "daca", "4 1 3 1", {
    S ::= A "a" { n(1) } | "b" { n(2) };
    A ::= S "c" { n(3) } | "d" { n(4) };
});

reduces!(lalr_but_not_slr, [lalr], "*i=i", "4 5 3 4 5 1", {
    S ::= L "=" R { n(1) } | R { n(2) };
    L ::= "*" R { n(3) } | "i" { n(4) };
    R ::= L { n(5) };
});

reduces!(lr2, [lr(2)], "axz", "4 2", {
    S ::= A "x" "y" { n(1) } | B "x" "z" { n(2) };
    A ::= "a" { n(3) };
    B ::= "a" { n(4) };
});

reduces!(operators, [operator], "i-i/i", "6 4 2 6 4 6 3 1", {
    G ::= G "-" H { n(1) } | H { n(2) };
    H ::= H "/" K { n(3) } | K { n(4) };
    K ::= "[" G "]" { n(5) } | "i" { n(6) };
});
