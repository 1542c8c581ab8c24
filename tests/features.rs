//! The optional features. They have a binary of their own, so that turning them on rebuilds little.

#[test]
fn errors_fit_miette_and_spans_fit_serde() {
    grammar::grammar! { mod pair; s ::= "(" ")" }
    let error = pair::recover("(").errors.remove(0);
    let json = serde_json::to_string(&error.span()).unwrap();
    assert_eq!(json, r#"{"start":1,"end":1}"#);
    assert_eq!(serde_json::from_str::<grammar::Span>(&json).unwrap(), error.span());

    let (report, mut text) = (miette::Report::new(error).with_source_code("("), String::new());
    miette::NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
    assert!(text.contains("the input ends here") && text.contains("help: insert `)`"), "{text}");
}

#[test]
fn miette_is_given_no_control_character_and_the_end_of_the_last_token() {
    use miette::Diagnostic;
    grammar::grammar! {
        mod names;
        skip r"\s+";
        name: u8 ::= "=" text:r"[^=\s]+" { text.parse().map_err(|_| format!("unknown: {text}"))? };
    }
    let label = names::parse("= \n\n").unwrap_err().labels().unwrap().next().unwrap();
    assert_eq!((label.offset(), label.len()), (1, 0));
    let report = miette::Report::new(names::parse("=\x1b[31m").unwrap_err());
    assert_eq!(report.to_string(), "1:1: unknown: \u{FFFD}[31m");
}
