#![deny(deprecated)]

grammar::grammar! {
    mod swallowed;
    skip r"\s+" | r"#[^\n]*";
    lines ::= (r"[a-z]+" r"\r?\n")*;
}

grammar::grammar! {
    mod missing;
    token NAME = r"[a-z]+";
    #[push(code)] token OPEN = "{";
    mode code {
        token NAME = r"[a-z]+";
        token IS = "=";
        #[pop] token CLOSE = "}";
    }
    s ::= value | OPEN (value | IS) CLOSE;
    value ::= "true" | NAME | NAME "==" NAME | "?";
}

grammar::grammar! {
    mod raw;
    skip "[ \t]+" | "//.*";
    token NUM = "\\d+";
    s ::= NUM "[a-zA-Z_]";
}

grammar::grammar! {
    mod labels;
    token NUM: i64 = r"[0-9]+";
    token NAME = r"[a-z]+";
    e ::= NUM => Number | NAME => Name | "(" left:e "," e ")" => Pair;
}

grammar::grammar! {
    mod book;
    <e> ::= <t> + <u> | "(" u*t ")"
    <t> ::= "t"
    <u> ::= "u"
}

grammar::grammar! {
    mod delayed(depth: &mut u32);
    block: u32 ::= ("{" { *depth += 1 }) inside:item "}" { inside } | "{" "x" "!" { 0 };
    item: u32 ::= "x" { *depth };
}

// These mean what they say, and get no warning.
grammar::grammar! {
    mod sound(scale: &u32);
    skip r"[ \t]+" | r"#[^\n]*" | r"\\\n" | r"/\*[^*]*\*/";
    token NEWLINE = r"\r?\n";
    token DOC = r"##[^\n]*";
    token NUM: u32 = r"[0-9]+";
    left "+" "-";
    line ::= NEWLINE => Blank | _:DOC => Doc | "[build-system]" "[]" ".*" "\\d" r"(?i)nil" => Signs
           | value:e NEWLINE => Value | marks:marks => Marks;
    marks ::= mark+ NEWLINE mark* ";";
    mark ::= "!";
    e: u32 ::= a:e sign:("+" { 1 } | "-" { *scale }) b:e { a + sign * b } | NUM;
}

grammar::grammar! {
    #[allow(misread, dead_code)]
    mod silenced;
    token UNUSED = "[0-9]+";
    s ::= "x";
}

fn main() {}
