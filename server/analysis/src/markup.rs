//! Text for people, as Markdown or plain. Source code stays text in both: it cannot end its code
//! span, or become a link or an image.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    blocks: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Block {
    Code { language: &'static str, text: String },
    Paragraph(Vec<Line>),
}

pub(crate) type Line = Vec<Span>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Span {
    Plain(String),
    Code(String),
    Strong(String),
}

/// A sentence in which backticks mark code.
pub(crate) fn prose(text: &str) -> Line {
    let span = |(index, part): (usize, &str)| {
        if index % 2 == 0 { Span::Plain(part.into()) } else { Span::Code(part.into()) }
    };
    text.split('`').enumerate().map(span).collect()
}

impl Markup {
    pub(crate) fn code(&mut self, language: &'static str, text: String) {
        self.blocks.push(Block::Code { language, text });
    }

    pub(crate) fn paragraph(&mut self, lines: impl IntoIterator<Item = Line>) {
        let lines: Vec<_> = lines.into_iter().filter(|line| !line.is_empty()).collect();
        self.blocks.extend((!lines.is_empty()).then_some(Block::Paragraph(lines)));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn to_markdown(&self) -> String {
        let code_block = |language: &str, text: &str| {
            let fence = fence_for(text, 3);
            format!("{fence}{language}\n{}\n{fence}", printable(text))
        };
        self.render(code_block, "  \n", |span| match span {
            Span::Plain(text) => escaped(text),
            Span::Strong(text) if !text.is_empty() && escaped(text) == *text => {
                format!("**{text}**")
            }
            Span::Strong(text) | Span::Code(text) => code_span(text),
        })
    }

    pub fn to_plain_text(&self) -> String {
        self.render(
            |_, text| printable(text),
            "\n",
            |(Span::Plain(text) | Span::Code(text) | Span::Strong(text))| printable(text),
        )
    }

    fn render(
        &self,
        code: impl Fn(&str, &str) -> String,
        line_break: &str,
        span: impl Fn(&Span) -> String,
    ) -> String {
        let block = |block: &Block| match block {
            Block::Code { language, text } => code(language, text),
            Block::Paragraph(lines) => lines
                .iter()
                .map(|line| line.iter().map(&span).collect())
                .collect::<Vec<String>>()
                .join(line_break),
        };
        self.blocks.iter().map(block).collect::<Vec<_>>().join("\n\n")
    }
}

/// More backticks than stand together anywhere in `text`.
fn fence_for(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn code_span(text: &str) -> String {
    let fence = fence_for(text, 1);
    let padding = if fence.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{fence}{padding}{}{padding}{fence}", printable(text))
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        // Renderers make links of bare addresses too.
        let starts_link = (c == '/' && escaped.ends_with(':'))
            || (c == '.' && escaped.to_ascii_lowercase().ends_with("www"));
        escaped.extend((starts_link || "\\`*_[]<>&|~#@$".contains(c)).then_some('\\'));
        escaped.push(c);
    }
    escaped
}

/// One line of text, with a visible character for each that a terminal would obey or that
/// reorders the text around it.
pub fn printable(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let visible = |c: char| match c {
        '\t' => c,
        ..' ' => {
            char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => c,
    };
    text.chars().map(visible).collect()
}
