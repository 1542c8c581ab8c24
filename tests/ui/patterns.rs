grammar::grammar! {
    mod patterns;
    skip r"\s*";
    token PAD = r"-*";
    token NONE = r"[a&&b]";
    token OPEN = r"(a|b";
    token WORD = r"\bword\b";
    token COMMENT = r"/\*.*?\*/";
    token ID = r"[a-z]+";
    token HEX = r"[a-f]+";
    s ::= PAD NONE OPEN WORD COMMENT ID HEX;
}

grammar::grammar! {
    mod too_large;
    s ::= r"[a-z]+" r"[ab]*a[ab]{20}";
}

fn main() {}
