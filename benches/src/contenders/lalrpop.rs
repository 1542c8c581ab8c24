//! LALRPOP's two back ends, fed by logos. build.rs makes both from the same grammars.

macro_rules! back_end {
    ($name:ident: $json:ident, $calc:ident) => {
        pub mod $name {
            use crate::{lex::triples, shared::Json};

            lalrpop_util::lalrpop_mod!($json);
            lalrpop_util::lalrpop_mod!($calc);

            pub fn json(src: &str) -> Option<Json<'_>> {
                $json::ValueParser::new().parse(triples(src)).ok()
            }

            pub fn calc(src: &str) -> Option<i64> {
                $calc::FileParser::new().parse(triples(src)).ok()
            }
        }
    };
}

back_end!(ascent: json_ascent, calc_ascent);
back_end!(table: json_table, calc_table);
