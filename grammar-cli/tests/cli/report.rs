//! `grammar report`. The ignored tests open its pages in Chromium.

use crate::{grammar, run_program, scratch};
use std::process::Command;

const HOSTILE: &str = r#"grammar! {
    mod g; skip " ";
    /// <img src=x onerror=alert(1)>
    s ::= s "</script>" s | "<!--" | "<b id=injected>" | "&lt;" | "\\\"";
}"#;

#[test]
fn the_page_is_whole_and_grammar_text_stays_text() {
    let page = grammar("report - -o - --input <!--</script><!--", HOSTILE).ok();
    assert_eq!(page.matches("</script>").count(), 2);
    for markup in ["<!--", "<b id", "<img", "http", "url(http", " src=\""] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert!(page.contains("the grammar is ambiguous") && page.contains("&amp;lt;"));
    let dot = grammar("states - --dot", HOSTILE).ok();
    assert!(
        dot.contains(r#"[label="\"</script>\""]"#) && dot.contains(r#"[label="\"&amp;lt;\""]"#)
    );
    assert_eq!(grammar("report - -o no-such-folder/page.html", HOSTILE).status, 2);
}

#[test]
fn the_grammar_is_not_overwritten() {
    let path = scratch("report-same").join("g.rs");
    std::fs::write(&path, HOSTILE).unwrap();
    assert_eq!(grammar(&format!("report {0} -o {0}", path.display()), "").status, 2);
    assert_eq!(std::fs::read_to_string(path).unwrap(), HOSTILE);
}

/// The text that `script` gives once the page has loaded, after any errors in the page.
fn in_browser(name: &str, page: &str, script: &str) -> String {
    let probe = format!(
        "<script>addEventListener('load', async () => {{ const $ = it => document.querySelector(it);
         const all = it => [...document.querySelectorAll(it)], found = await (async () => {{ {script} }})();
         document.body.textContent = '«' + faults + found + '»' }})</script>"
    );
    let watch = "<script>let faults = ''; addEventListener('error', it => faults += it.message)</script><style>";
    let folder = scratch(&format!("report-{name}"));
    std::fs::write(folder.join("page.html"), page.replacen("<style>", watch, 1) + &probe).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        "--virtual-time-budget=5000",
        "--dump-dom",
    ]);
    chromium
        .arg(format!("--user-data-dir={}", folder.join("profile").display()))
        .arg(folder.join("page.html"));
    let dom = run_program(&mut chromium, "").out;
    dom.rsplit_once('«').and_then(|it| it.1.split_once('»')).unwrap().0.into()
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_can_step_through_a_parse() {
    let page =
        grammar("report - -o - --input 1+2*3", include_str!("../../../examples/calc.rs")).ok();
    let script = "for (let at = 0; at < 7; at++) $('#next').click();
        $('#back').click();
        const middle = [$('#stack').textContent.replace(/ ?[0-9]+/g, ''), $('#rest').textContent, $('#action').textContent];
        $('#last').click();
        return [...middle, $('#action').textContent, all('#tree rect').length, all('.automaton rect').length == all('.cards article').length].join('|')";
    assert_eq!(
        in_browser("calc", &page, script),
        r#" expr "+" expr "*"|3 $|shift NUM|accept|10|true"#
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_conflict_has_two_trees_and_no_markup_gets_in() {
    let page = grammar("report - -o -", HOSTILE).ok();
    let script = "return [all('.trees svg').length, all('#injected, img').length, all('.grid .bad').length, $('.grid').textContent.includes('<!--')]";
    assert_eq!(in_browser("hostile", &page, script), "2,0,1,true");
}

#[test]
#[ignore = "needs Chromium and ../shared"]
fn the_states_of_postgresql_link_to_each_other() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/corpus/postgresql.y");
    let page = grammar(&format!("report {path} -o -"), "").ok();
    assert!(page.len() < 8_000_000, "{}", page.len());
    let script = "const turned = () => new Promise(done => addEventListener('hashchange', done, { once: true }));
        location.hash = '#state-5000';
        await turned();
        const link = $('#state-5000 a');
        link.click();
        await turned();
        return [$('.chosen').id == link.hash.slice(1), all('*').length < 100000]";
    assert_eq!(in_browser("postgresql", &page, script), "true,true");
}
