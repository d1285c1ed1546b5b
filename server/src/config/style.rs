//! How a file is to be laid out. Each source says only what it sets, and a later one wins: the
//! editor's options, `.editorconfig`, `format.indent`.

use std::path::Path;

use ec4rs::property::{IndentSize, IndentStyle, TabWidth, TrimTrailingWs};
use fixity_syntax::Style;

use super::Indent;
use crate::complain;

pub(crate) fn style_for(file: Option<&Path>, mut style: Style, indent: Option<Indent>) -> Style {
    if let Some(file) = file {
        apply_editorconfig(file, &mut style);
    }
    match indent {
        Some(Indent::Spaces(size)) => {
            (style.uses_tabs, style.indent_size) = (Some(false), Some(size))
        }
        Some(Indent::Tab) => style.uses_tabs = Some(true),
        None => {}
    }
    style
}

fn apply_editorconfig(file: &Path, style: &mut Style) {
    let mut properties = match ec4rs::properties_of(file) {
        Ok(properties) => properties,
        Err(error) => return complain(&format!("ignoring .editorconfig: {error}")),
    };
    properties.use_fallbacks();
    let width = |columns: usize| u8::try_from(columns).ok().filter(|it| *it > 0);
    if let Ok(kind) = properties.get::<IndentStyle>() {
        style.uses_tabs = Some(kind == IndentStyle::Tabs);
    }
    if let Ok(IndentSize::Value(size)) = properties.get() {
        style.indent_size = width(size).or(style.indent_size);
    }
    if let Ok(TabWidth::Value(size)) = properties.get() {
        style.tab_width = width(size).or(style.tab_width);
    }
    if let Ok(TrimTrailingWs::Value(trims)) = properties.get() {
        style.keeps_trailing_blanks = !trims;
    }
}
