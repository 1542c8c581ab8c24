grammar::grammar! {
    mod patterns;
    skip r"\s*";
    token PAD = r"-*";
    token NONE = r"[a&&b]";
    token OPEN = r"(a|b";
    token WORD = r"\bword\b";
    token COMMENT = r"/\*(?!\*/).\*/";
    token ID = r"[a-z]+";
    token HEX = r"[a-f]+";
    s ::= PAD NONE OPEN WORD COMMENT ID HEX;
}

grammar::grammar! {
    mod too_large;
    s ::= r"[a-z]+" r"[ab]*a[ab]{20}";
}

grammar::grammar! {
    mod assertions;
    s ::= r"a^b" r"a$b" r"a(?=\s*b)" r"(?<!a)b" r"a\B" r"(?=a)";
}

grammar::grammar! {
    mod fragments;
    fragment DIGIT = r"[0-9]";
    fragment LIST = r"\({ITEM}*\)";
    fragment ITEM = r"a|{LIST}";
    fragment HALF = r"a)(b";
    token NAME = r"[a-z]+";
    s ::= NAME r"{DIGTI}+" r"@{NAME}" r"{LIST}" r"{HALF}" r"\${x}";
}

grammar::grammar! {
    mod caseless;
    s ::= r"a+"i;
}

fn main() {}
