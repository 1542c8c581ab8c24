//! A seeded program and a seeded outline, in each layout.

const STATEMENTS: usize = 15_000;
const MAX_DEPTH: usize = 4;
const NAMES: [&str; 10] =
    ["i", "n", "index", "count", "buffer", "interval", "next_node", "total", "iffy", "returned"];
const OPERATORS: [&str; 14] =
    ["+", "+", "-", "*", "/", "<", "<=", ">", "==", "!=", "&&", "||", "<<", ">>"];

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Braces, and parentheses around conditions.
    C,
    Braces,
    Indentation,
}

struct Writer {
    layout: Layout,
    seed: u64,
    text: String,
}

pub fn program(layout: Layout) -> &'static str {
    generate(layout, Writer::statement)
}

pub fn outline(layout: Layout) -> &'static str {
    generate(layout, Writer::entry)
}

/// Writes one item at a depth.
type Item = fn(&mut Writer, usize);

fn generate(layout: Layout, item: Item) -> &'static str {
    let mut writer = Writer { layout, seed: 1, text: String::new() };
    (0..STATEMENTS).for_each(|_| item(&mut writer, 0));
    writer.text.leak()
}

impl Writer {
    fn below(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.seed >> 33) as usize % bound
    }

    fn name(&mut self) -> &'static str {
        NAMES[self.below(NAMES.len())]
    }

    fn expression(&mut self, depth: usize) -> String {
        let inner = |writer: &mut Self| writer.expression(depth - 1);
        match self.below(if depth == 0 { 6 } else { 14 }) {
            0..3 => self.name().into(),
            3 => self.below(1000).to_string(),
            4 => format!("{}.{}", self.name(), self.name()),
            5 => ["true", "null", "\"some text\"", "0.5"][self.below(4)].into(),
            6 => format!("{}({}, {})", self.name(), inner(self), inner(self)),
            7 => format!("{}[{}]", self.name(), inner(self)),
            8 => format!("!({})", inner(self)),
            _ => {
                let operator = OPERATORS[self.below(OPERATORS.len())];
                format!("{} {operator} {}", inner(self), inner(self))
            }
        }
    }

    fn line(&mut self, depth: usize, code: &str) {
        self.text += &format!("{}{code}\n", "    ".repeat(depth));
    }

    fn block(&mut self, depth: usize, head: &str, item: Item) {
        let is_indented = self.layout == Layout::Indentation;
        self.line(depth, &format!("{head}{}", if is_indented { ":" } else { " {" }));
        (0..1 + self.below(4)).for_each(|_| item(self, depth + 1));
        if !is_indented {
            self.line(depth, "}");
        }
    }

    fn statement(&mut self, depth: usize) {
        match self.below(20) {
            0 => self.line(depth, "// what the next line is for"),
            1 => self.line(0, ""),
            _ => {}
        }
        let value = self.expression(2);
        let condition = if self.layout == Layout::C { format!("({value})") } else { value.clone() };
        let code = match self.below(if depth < MAX_DEPTH { 12 } else { 9 }) {
            0..3 => format!("{} = {value}", self.name()),
            3 => format!("{} += {value}", self.name()),
            4 | 5 => format!("int {} = {value}", self.name()),
            6 => format!("{}({value})", self.name()),
            7 => format!("return {value}"),
            8 => "break".into(),
            9 => return self.block(depth, &format!("while {condition}"), Self::statement),
            choice => {
                self.block(depth, &format!("if {condition}"), Self::statement);
                if choice == 11 {
                    self.block(depth, "else", Self::statement);
                }
                return;
            }
        };
        self.simple(depth, code);
    }

    fn entry(&mut self, depth: usize) {
        let [first, second] = [self.name(), self.name()];
        match self.below(if depth < MAX_DEPTH { 4 } else { 3 }) {
            0 => self.simple(depth, first.into()),
            1 | 2 => self.simple(depth, format!("{first} {second}")),
            _ => self.block(depth, first, Self::entry),
        }
    }

    fn simple(&mut self, depth: usize, code: String) {
        let end = if self.layout == Layout::Indentation { "" } else { ";" };
        self.line(depth, &(code + end));
    }
}
