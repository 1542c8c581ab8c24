//! Generated parsers on any bytes: `recover` agrees with `parse`, and no tree loses text.

#![no_main]

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/syntax.rs"]
mod syntax;
#[path = "../../examples/lua/text.rs"]
#[allow(dead_code)]
mod text;

macro_rules! check {
    ($module:path, $input:expr $(, $argument:expr)?) => {{
        use $module as parser;
        let (parsed, recovered) = (parser::parse($input $(, $argument)?), parser::recover($input $(, $argument)?));
        assert_eq!(parsed.is_ok(), recovered.errors.is_empty());
        assert!(parsed.is_err() || parsed.ok() == recovered.value);
        recovered.errors.iter().for_each(|it| _ = it.render_bytes("input", $input.as_ref()));
        assert!(parser::recover_tree($input).value.unwrap().text() == $input);
    }};
}

/// A grammar with `error`, modes, spans and an action that fails.
macro_rules! awkward {
    ($($name:ident { $($setting:tt)* })*) => {$(
        grammar::grammar! {
            mod $name; $($setting)* max_depth 40; skip r"\s+";
            #[insert(0)] token NUM: u8 = r"[0-9]+";
            token NAME = r"\p{XID_Start}+";
            #[push(text)] token OPEN = "'";
            #[pop] token RESUME = "}";
            mode text { token CHARS = r"[^'{]+"; #[push(main)] token EMBED = "{"; #[pop] token CLOSE = "'"; }
            left "/";
            all: Vec<grammar::Span> ::= (at@statement { at })*;
            statement ::= "let" NAME "=" e ";" | "[" all "]" | error ";";
            e: u8 ::= a:e "/" b:e { a.checked_div(b).ok_or("by zero")? } | NUM | "(" e ")" | "(" error ")" { 1 }
                | OPEN (CHARS { 0 } | "{" e:e "}" { e })* CLOSE { 2 };
        }
    )*};
}

awkward! { plain {} top_down { algorithm ll(2); } contextual { lexer contextual; } }

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((which, bytes)) = bytes.split_first() else { return };
    let (arena, text) = (bumpalo::Bump::new(), &*String::from_utf8_lossy(bytes));
    match which % 4 {
        0 => check!(plain, text),
        1 => check!(top_down, text),
        2 => check!(contextual, text),
        _ => check!(syntax::lua, bytes, &arena),
    }
});
