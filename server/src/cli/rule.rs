//! `fixity rule`, and what the manual says of each diagnostic.

use fixity_analysis::Code;

/// A copy of `docs/diagnostics.md`, since a package holds nothing from outside its folder. A test
/// keeps the two the same.
const MANUAL: &str = include_str!("diagnostics.md");

/// The code's page, or else a line for each code.
pub(super) fn text(code: Option<Code>) -> String {
    let Some(code) = code else {
        let width = Code::ALL.iter().map(|it| it.name().len()).max().unwrap_or(0);
        let line = |&it: &Code| format!("{:width$}  {}\n", it.name(), summary(it));
        return Code::ALL.iter().map(line).collect();
    };
    format!("# {code}\n\n{}\n", explanation(code))
}

/// The code's section of the manual, in Markdown.
pub(super) fn explanation(code: Code) -> String {
    let heading = format!("### {code}");
    let below = MANUAL.lines().skip_while(|line| *line != heading).skip(1);
    let lines: Vec<_> = below.take_while(|line| !line.starts_with("##")).collect();
    without_links(lines.join("\n").trim())
}

/// The first sentence of the explanation.
pub(super) fn summary(code: Code) -> String {
    let text = explanation(code).replace('\n', " ");
    text.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
}

/// A link to another page of the manual would lead nowhere, so only its words stay.
fn without_links(text: &str) -> String {
    let split = |text| {
        let (start, rest) = str::split_once(text, "](")?;
        let ((before, words), (_, after)) = (start.rsplit_once('[')?, rest.split_once(')')?);
        Some([before, words, &without_links(after)].concat())
    };
    split(text).unwrap_or_else(|| text.to_owned())
}
