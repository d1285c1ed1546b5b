//! Where comments and directives go, once the code has moved.

use super::gaps::find_columns;
use super::habits::Habits;
use super::page::{Freedom, Margin, Page};
use super::spacing::Wish;
use crate::SyntaxKind::Comment;
use crate::layout::place::{Role, Taste};
use crate::lexer::is_line_break;

pub(super) fn place(page: &mut Page<'_>, habits: &Habits) {
    beside_code(page);
    on_their_own(page, habits);
}

/// One that stood in a column, or well apart, keeps its column unless the code now reaches it.
fn beside_code(page: &mut Page<'_>) {
    const WELL_APART: i32 = 3;
    let trails = |page: &Page<'_>, index: usize| {
        let (piece, line) = (&page.pieces[index], page.line_of(index));
        piece.kind.is_trivia()
            && line.pieces.end == index + 1
            && line.code.is_some()
            && line.freedom == Freedom::Free
            && piece.wish == Wish::Any
    };
    let columns = find_columns(page, |it| trails(page, it).then(|| (page.pieces[it].column, ())));
    let is_padded = |pieces: &Vec<usize>| pieces.iter().any(|&it| page.pieces[it].gap > 1);
    let alone = (0..page.pieces.len()).filter(|&it| {
        trails(page, it)
            && page.pieces[it].gap >= if is_of_several_lines(page, it) { 1 } else { WELL_APART }
    });
    let together = columns.into_iter().map(|it| it.pieces).filter(is_padded);
    let groups: Vec<_> = alone.map(|it| vec![it]).chain(together).collect();
    for group in groups {
        let earliest = |it: usize| page.new_column(it) - page.pieces[it].new_gap + 1;
        let column =
            group.iter().map(|&it| earliest(it)).fold(page.pieces[group[0]].column, i32::max);
        for index in group {
            let more = column - page.new_column(index);
            page.pieces[index].new_gap += more;
            page.pieces[index].shift += more;
        }
    }
}

fn on_their_own(page: &mut Page<'_>, habits: &Habits) {
    let heads: Vec<_> = page.lines.iter().filter_map(|it| Some(it.code?.0)).collect();
    for number in 0..page.lines.len() {
        let line = &page.lines[number];
        if line.code.is_some() || line.pieces.is_empty() || line.freedom != Freedom::Free {
            continue;
        }
        let first = line.pieces.start;
        // The later lines of a comment are part of its text, so the first cannot move without them.
        if page.pieces[first].is_remark() && !is_of_several_lines(page, line.pieces.end - 1) {
            let next = heads.partition_point(|it| *it < first);
            let neighbours = (next.checked_sub(1).map(|it| heads[it]), heads.get(next).copied());
            page.lines[number].new_margin = margin_of(page, habits, first, neighbours);
        }
    }
}

/// It goes with what it was lined up with, or else with the code below it.
fn margin_of(
    page: &Page<'_>,
    habits: &Habits,
    comment: usize,
    (above, below): (Option<usize>, Option<usize>),
) -> Option<Margin> {
    let column = page.pieces[comment].column;
    let under = |piece: usize| {
        let base = page.line_of(piece).new_margin.unwrap_or_default();
        habits.reaching(page.new_column(piece), base, page, page.line_of(comment))
    };
    let is_lined_up = |it: &usize| page.pieces[*it].column == column;
    let continued = comment.checked_sub(1).filter(|it| page.pieces[*it].kind == Comment);
    let closes = |head: usize| {
        let role = page.line_of(head).code.map(|(_, place)| (place.role, place.anchor.is_some()));
        matches!(
            role,
            Some((Role::Level | Role::Taste(Taste::Closer(_) | Taste::Divider(_)), true))
        )
    };
    // In a text with no margins, a comment is lined up with everything.
    let is_flat = column == 0 && above.is_some_and(|it| is_lined_up(&it));
    let opens = |head: usize| below.is_some_and(|it| page.new_column(it) < page.new_column(head));
    let last_inside = above.filter(|it| is_flat && below.is_some_and(closes) && opens(*it));
    let partners = [last_inside, below, continued, above.filter(|_| column > 0)];
    if let Some(partner) = partners.into_iter().flatten().find(is_lined_up) {
        return Some(under(partner));
    }
    // At the edge it is often code that was switched off, and outside all blocks a title.
    let below = below.filter(|_| column > 0 && page.pieces[comment].kind == Comment)?;
    match closes(below) {
        true if column > page.pieces[below].column => Some(habits.within(under(below))),
        _ => (page.new_column(below) > 0).then(|| under(below)),
    }
}

fn is_of_several_lines(page: &Page<'_>, piece: usize) -> bool {
    page.pieces[piece].is_remark() && page.text_of(piece).contains(is_line_break)
}
