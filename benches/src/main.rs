//! Usage: `speed JSON_FOLDER LUA_FOLDER [ROUNDS] [NAME_FILTER]`. `run` starts it.

mod bison;
mod calc_input;
mod check;
mod contenders;
mod lex;
mod lua;
mod shared;
mod timing;

use std::{env, fs, hint::black_box, path::Path};
use timing::{Row, cost, print_table, speed};

const TINY: &str = "2 * (3 + 4);";

fn main() {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let (json_folder, lua_folder) = (Path::new(&arguments[0]), Path::new(&arguments[1]));
    let rounds = arguments.get(2).map_or(31, |it| it.parse().expect("ROUNDS is a number"));
    let is_chosen =
        |row: &Row| arguments.get(3).is_none_or(|it| it.split(',').any(|it| row.name.contains(it)));

    let json = ["canada", "citm_catalog", "twitter"].map(|name| {
        let path = json_folder.join(name).with_extension("json");
        &*fs::read_to_string(&path).unwrap_or_else(|it| panic!("{}: {it}", path.display())).leak()
    });
    let (calc, sum) = calc_input::generate(1, 2_000_000);
    let calc = &*calc.leak();
    check::json(&json);
    check::calc(calc, sum);

    let row = |it: &'static contenders::Contender| {
        let json = json.map(|text| speed(text.len(), move || (it.json)(black_box(text))));
        let calc = [
            speed(calc.len(), move || (it.calc)(black_box(calc))),
            cost(|| (it.calc)(black_box(TINY))),
        ];
        Row { name: it.name, cells: json.into_iter().chain(calc).collect() }
    };
    let rows: Vec<_> = contenders::ALL
        .iter()
        .map(row)
        .chain(bison::row(json, calc, sum))
        .filter(is_chosen)
        .collect();
    print_table(
        &["canada MB/s", "citm_catalog", "twitter", "CALC", "One tiny call, ns"],
        &rows,
        rounds,
    );
    print_table(&["Lua MB/s"], &lua::rows(lua_folder), rounds);
}
