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
