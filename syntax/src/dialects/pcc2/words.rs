//! The words that have a meaning of their own.

pub(super) const RESERVED: &[&str] = &["And", "Or", "Xor", "Not", "Mod", "True", "False", "Pi"];

pub(super) const CONSTANTS: &[&str] = &["True", "False", "Pi"];

#[rustfmt::skip]
pub(super) const CONTEXTUAL: &[&str] = &[
    "Abort", "Bind", "Break", "Call", "Case", "Continue", "CreateKeymap", "CreatePlanetProperty",
    "CreateShipProperty", "Dim", "Do", "Else", "End", "EndFunction", "EndIf", "EndOn", "EndSelect",
    "EndStruct", "EndSub", "EndTry", "EndWith", "Eval", "For", "ForEach", "Function", "Get", "If",
    "Input", "Load", "Local", "Loop", "Next", "On", "Open", "Option", "Print", "ReDim", "Restart",
    "Return", "RunHook", "Select", "SelectionExec", "SetByte", "SetLong", "SetStr", "SetWord",
    "Shared", "Static", "Stop", "Struct", "Sub", "Try", "TryLoad", "Until", "UseKeymap", "While",
    "With",
    // These mean something only further into a statement, and a program may declare them.
    "Append", "As", "ByName", "Is", "Optional", "Output", "Random", "Then", "To",
];

const INNER_WORDS: usize = 9;

/// The word as the manual spells it, if it is special at the start of a statement.
pub(super) fn statement_word(text: &str) -> Option<&'static str> {
    let words = &CONTEXTUAL[..CONTEXTUAL.len() - INNER_WORDS];
    words.iter().copied().find(|word| word.eq_ignore_ascii_case(text))
}
