//! Each section prints its tables, and reports its figures against the targets.

mod command_line;
mod keystroke;
mod largest;
mod parser;
mod queueing;
mod runs;
mod servers;
mod workspace;

pub(crate) const ALL: [(&str, fn()); 14] = [
    ("keystroke", keystroke::by_request),
    ("rivals", keystroke::beside_peers),
    ("real", keystroke::in_a_real_program),
    ("queue", queueing::behind_slow_requests),
    ("peers", servers::beside_peers),
    ("dialects", servers::every_dialect),
    ("workspace", workspace::references),
    ("largest", largest::every_request),
    ("live", servers::while_running),
    ("hard", servers::hard_edits),
    ("memory", servers::memory_over_time),
    ("parser", parser::beside_tree_sitter),
    ("check", command_line::at_two_sizes),
    ("runs", runs::beside_cpython),
];
