//! Takes the page breaks out of text that was cut from an RFC.

/// `text` with blanks for each footer, form feed and header, so that all else keeps its offset.
pub fn without_breaks(text: &str) -> String {
    let mut output = String::with_capacity(text.len());
    let mut is_header_due = false;
    for line in text.split_inclusive('\n') {
        let words = line.trim();
        let is_footer = is_footer(words);
        is_header_due |= is_footer || line.contains('\u{C}');
        let ends_in_year =
            words.rsplit(' ').next().is_some_and(|last| last.len() == 4 && is_number(last));
        let names_document = words.starts_with("RFC ") || words.starts_with("Internet-Draft");
        let is_header = names_document && (is_header_due || ends_in_year) && !words.contains('=');
        is_header_due &= is_footer || words.is_empty();
        if is_footer || is_header {
            output.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        } else {
            output += &line.replace('\u{C}', " ");
        }
    }
    output
}

fn is_number(text: &str) -> bool {
    text.parse::<u32>().is_ok()
}

fn is_footer(line: &str) -> bool {
    let page = line.strip_suffix(']').and_then(|line| line.rsplit_once("[Page "));
    page.is_some_and(|(_, number)| is_number(number))
}
