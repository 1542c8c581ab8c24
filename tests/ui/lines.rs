grammar::grammar! {
    mod attributes;
    #[skip(inside("(" ")", "["))] token A = "a";
    #[skip(always)] token B = "b";
    #[skip(unless_expected)] skip " ";
    #[implied(before($))] token END = ";";
    #[closed] s ::= A B END #[same_line];
}

grammar::grammar! {
    mod terminals;
    #[skip(inside("|" "|"), unless_after(NAEM, s, $))] token A = "a";
    #[skip(inside("(" ")"))] token B = "b";
    #[skip(inside("[" "]"))] token NAME = "c";
    indent INDENT DEDENT after INDENT;
    soft "x";
    reserved "x";
    s ::= A B NAME INDENT DEDENT "x";
}

grammar::grammar! {
    mod inheritance;
    #[push(a)] token A = "a";
    mode a: b {}
    mode b: a {}
    mode c: mian {}
    s ::= A;
}

grammar::grammar! {
    mod generalized;
    algorithm glr;
    soft "a";
    s ::= "a" #[same_line] "b";
}

grammar::grammar! {
    mod clash;
    s ::= "a" #[same_line] "b" "c" | "a" "b" "d";
}

fn main() {}
