//! The blanks between the pieces of a line. Columns that the author lined up stay lined up.

use std::collections::HashMap;

use super::page::{Freedom, Page, Piece};
use super::spacing::Wish;
use crate::SyntaxKind::{Keyword, Number, Operator, Punctuation};

/// How many lines of code may lie between two pieces of one column.
const REACH: usize = 3;

/// Pieces on nearby lines whose starts, or ends, are one above the other.
pub(super) struct Column {
    pub(super) at: i32,
    pub(super) pieces: Vec<usize>,
}

pub(super) fn set(page: &mut Page<'_>) {
    let mut columns = code_columns(page);
    for line in page.lines.iter().filter(|it| it.freedom == Freedom::Free) {
        for piece in page.pieces[line.pieces.clone()].iter_mut().skip(1) {
            piece.new_gap = wanted_gap(piece).unwrap_or(piece.gap);
        }
    }

    // From the left, since a column moves with what stands before it.
    columns.sort_by_key(|it| it.at);
    let mut settled: Vec<_> = page.lines.iter().map(|it| it.pieces.start).collect();
    let mut shift_before = |page: &mut Page<'_>, piece: usize| {
        let settled = &mut settled[page.pieces[piece].line as usize];
        while *settled + 1 < piece {
            *settled += 1;
            let (before, it) = (page.pieces[*settled - 1].shift, &mut page.pieces[*settled]);
            it.shift = before + it.new_gap - it.gap;
        }
        page.pieces[piece - 1].shift
    };
    for column in columns {
        let shifts: Vec<_> = column.pieces.iter().map(|&it| shift_before(page, it)).collect();
        let members = || column.pieces.iter().copied().zip(shifts.iter().copied());
        let needed = |(index, before): (usize, i32)| {
            before + least_gap(&page.pieces[index]) - page.pieces[index].gap
        };
        let shift = members().map(needed).fold(0, i32::max);
        for (index, before) in members() {
            page.pieces[index].new_gap = page.pieces[index].gap + shift - before;
        }
    }

    for line in &page.lines {
        let mut shift = 0;
        for piece in page.pieces[line.pieces.clone()].iter_mut().skip(1) {
            shift += piece.new_gap - piece.gap;
            piece.shift = shift;
        }
    }
}

fn wanted_gap(piece: &Piece) -> Option<i32> {
    match piece.wish {
        Wish::Nothing => Some(0),
        Wish::OneSpace => Some(1),
        Wish::Any | Wish::Untouched => None,
    }
}

fn least_gap(piece: &Piece) -> i32 {
    wanted_gap(piece).unwrap_or(piece.gap.min(1))
}

/// Those that somebody padded a line to make. Numbers may be lined up by their ends.
fn code_columns(page: &Page<'_>) -> Vec<Column> {
    let can_move = |index: usize| {
        let piece = &page.pieces[index];
        let is_glued = piece.wish == Wish::Any && piece.gap == 0;
        // A declaration's colon may touch its name on one line, and be padded on the next.
        !piece.is_remark()
            && piece.wish != Wish::Untouched
            && (!is_glued || page.text_of(index) == ":")
    };
    let is_padded = |column: &Column| {
        column.pieces.iter().any(|&it| page.pieces[it].gap > least_gap(&page.pieces[it]))
    };
    // An operator lines up with its like, and an operand with one that follows the same.
    let likeness = |index: usize| {
        let is_fixed = |it: usize| matches!(page.pieces[it].kind, Operator | Punctuation | Keyword);
        let follows_symbol = matches!(page.pieces[index - 1].kind, Operator | Punctuation)
            && !matches!(page.text_of(index - 1), ")" | "]" | "^");
        match () {
            _ if follows_symbol => (true, page.text_of(index - 1)),
            _ if is_fixed(index) && page.text_of(index).ends_with('=') => (false, "="),
            _ if is_fixed(index) => (false, page.text_of(index)),
            _ => (false, ""),
        }
    };
    let mut columns =
        find_columns(page, |it| can_move(it).then(|| (page.pieces[it].column, likeness(it))));
    columns.retain(is_padded);

    let mut is_taken = vec![false; page.pieces.len()];
    columns.iter().flat_map(|it| &it.pieces).for_each(|&it| is_taken[it] = true);
    let by_end = find_columns(page, |index| {
        let is_signed = matches!(page.text_of(index), "-" | "+") && page.pieces[index].gap > 0;
        let number = page.pieces.get(index + usize::from(is_signed))?;
        let is_number = number.kind == Number && (!is_signed || number.gap == 0);
        (is_number && can_move(index) && !is_taken[index])
            .then(|| (number.column + u32::from(number.range.len()) as i32, ()))
    });
    // By the rightmost start, which is still left of whatever follows the numbers.
    columns.extend(by_end.into_iter().filter(is_padded).map(|it| Column { at: it.at - 1, ..it }));
    columns
}

/// `key` gives the place of a piece that may be in a column, and what the others must share with it.
pub(super) fn find_columns<K: Eq + std::hash::Hash>(
    page: &Page<'_>,
    key: impl Fn(usize) -> Option<(i32, K)>,
) -> Vec<Column> {
    let mut open: HashMap<(i32, K), (usize, Vec<usize>)> = HashMap::new();
    let mut columns = Vec::new();
    let mut close = |at, pieces: Vec<usize>| {
        columns.extend((pieces.len() > 1).then_some(Column { at, pieces }));
    };
    let lines = page.lines.iter().filter(|it| it.code.is_some() && it.freedom == Freedom::Free);
    for (number, line) in lines.enumerate() {
        for (index, key) in line.pieces.clone().skip(1).filter_map(|it| Some((it, key(it)?))) {
            let at = key.0;
            let (last, pieces) = open.entry(key).or_default();
            if number - *last > REACH + 1 {
                close(at, std::mem::take(pieces));
            }
            *last = number;
            pieces.push(index);
        }
    }
    open.into_iter().for_each(|((at, _), (_, pieces))| close(at, pieces));
    columns.sort_by_key(|it| it.pieces[0]);
    columns
}
