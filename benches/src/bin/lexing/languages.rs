//! Small languages, each with and without a feature of the lexer. Their actions count nodes, so
//! that they hide little of the lexer's time.

macro_rules! with_expressions {
    ($name:ident; $($statements:tt)*) => {
        grammar::grammar! {
            pub mod $name;
            $($statements)*
            token NAME = r"[A-Za-z_][A-Za-z_0-9]*";
            token NUMBER = r"[0-9]+(\.[0-9]+)?";
            token STRING = r#""([^"\\\n]|\\.)*""#;
            left "||";
            left "&&";
            left "==" "!=";
            left "<" "<=" ">" ">=";
            left "<<" ">>";
            left "+" "-";
            left "*" "/";
            right "!";
            left "(" "[" ".";
            e: u64
                ::= a:e ("||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=") b:e { a + b + 1 }
                  | a:e ("<<" | ">>" | "+" | "-" | "*" | "/") b:e { a + b + 1 }
                  | #[prec("!")] ("!" | "-") a:e { a + 1 }
                  | a:e "(" ")" { a + 1 }
                  | a:e "(" b:arguments ")" { a + b + 1 }
                  | a:e "[" b:e "]" { a + b + 1 }
                  | a:e "." NAME { a + 1 }
                  | "(" e ")"
                  | (NAME | NUMBER | STRING | "true" | "false" | "null") { 1 };
            arguments: u64 ::= e | a:arguments "," b:e { a + b };
            simple: u64
                ::= e
                  | a:e ("=" | "+=" | "-=") b:e { a + b + 1 }
                  | ("int" | "float") NAME "=" a:e { a + 1 }
                  | "return" a:e { a + 1 }
                  | ("break" | "continue") { 1 };
            pub all: u64 ::= statement | a:all b:statement { a + b };
        }
    };
}

pub mod c_like {
    macro_rules! c_like {
        ($name:ident; $($settings:tt)*) => {
            with_expressions! {
                $name; $($settings)*
                skip r"\s+" | r"//[^\n]*" | r"/\*(?s:.*?)\*/";
                statement: u64
                    ::= simple ";"
                      | "{" all "}"
                      | #[shift("else")] "if" "(" a:e ")" b:statement { a + b + 1 }
                      | "if" "(" a:e ")" b:statement "else" c:statement { a + b + c + 1 }
                      | "while" "(" a:e ")" b:statement { a + b + 1 };
            }
        };
    }

    c_like!(plain;);
    c_like!(contextual; lexer contextual;);
    c_like!(plain_table; backend table;);
    c_like!(contextual_table; backend table; lexer contextual;);
}

pub mod blocks {
    macro_rules! blocks {
        ($name:ident; $end:tt; $($statements:tt)*) => {
            with_expressions! {
                $name; $($statements)*
                statement: u64
                    ::= a:simple $end { a }
                      | "if" a:e b:block c:("else" block)? { a + b + c.unwrap_or(0) + 1 }
                      | "while" a:e b:block { a + b + 1 };
            }
        };
    }

    macro_rules! braces {
        ($name:ident; $($settings:tt)*) => {
            blocks! {
                $name; ";"; $($settings)*
                skip r"\s+" | r"//[^\n]*";
                block: u64 ::= "{" all "}";
            }
        };
    }

    macro_rules! indented {
        ($name:ident; $($settings:tt)*) => {
            blocks! {
                $name; NEWLINE; $($settings)*
                skip r"[ \t]+" | r"//[^\n]*";
                #[skip(inside("(" ")", "[" "]"))]
                token NEWLINE = r"\r?\n";
                indent INDENT DEDENT after NEWLINE;
                block: u64 ::= ":" NEWLINE INDENT a:all DEDENT { a };
            }
        };
    }

    braces!(braces;);
    braces!(braces_table; backend table;);
    indented!(indented;);
    indented!(indented_table; backend table;);
}

/// Lines of one or two words, where indentation costs the most for each token.
pub mod outline {
    grammar::grammar! {
        pub mod braces;
        skip r"\s+";
        token NAME = r"[a-z_]+";
        pub all: u64 ::= entry | a:all b:entry { a + b };
        entry: u64 ::= NAME NAME? ";" { 1 } | NAME "{" a:all "}" { a + 1 };
    }

    grammar::grammar! {
        pub mod indented;
        skip r"[ \t]+";
        token NEWLINE = r"\r?\n";
        indent INDENT DEDENT after NEWLINE;
        token NAME = r"[a-z_]+";
        pub all: u64 ::= entry | a:all b:entry { a + b };
        entry: u64 ::= NAME NAME? NEWLINE { 1 } | NAME ":" NEWLINE INDENT a:all DEDENT { a + 1 };
    }
}
