//! The margins of the lines of code.

use std::collections::HashMap;

use super::habits::{Habits, lined_up_partner};
use super::page::{Freedom, Margin, Page};
use crate::layout::place::{Place, Role};

/// How many lines above are searched for what a line belongs with.
const REACH: usize = 12;

pub(super) fn set(page: &mut Page<'_>, habits: &Habits) {
    nest_unparsed_blocks(page);
    let mut margins = Margins {
        habits,
        ideal: vec![Margin::default(); page.lines.len()],
        continued: HashMap::new(),
    };
    for number in 0..page.lines.len() {
        let line = &page.lines[number];
        let Some((head, place)) = line.code else { continue };
        let margin = match line.freedom {
            Freedom::Outside => {
                habits.reaching(page.pieces[head].column, Margin::default(), page, line)
            }
            _ => margins.of(page, head, place),
        };
        margins.ideal[number] = margin;
        if matches!(place.role, Role::Continuation | Role::Loose) {
            margins.continued.extend(place.anchor.map(|it| (page.piece_at(it), head)));
        }
        // A label stays where it is, and so does a mark that the author put at the edge.
        let first = &page.pieces[line.pieces.start];
        let is_marked = head != line.pieces.start || page.text_of(head).starts_with('%');
        let stays =
            is_marked && (first.column == 0 || (head != line.pieces.start && !first.is_remark()));
        if line.freedom == Freedom::Free && !stays {
            // Code that is lined up with something stays so, whatever comment leads its line.
            let is_lined_up = matches!(place.role, Role::Continuation | Role::Loose)
                || lined_up_partner(page, head, place).is_some();
            let lead = page.pieces[head].column + page.pieces[head].shift - first.column;
            page.lines[number].new_margin = Some(match is_lined_up && lead > 0 {
                true => habits.reaching(margin.width - lead, margin, page, line),
                false => margin,
            });
        }
    }
}

struct Margins<'h> {
    habits: &'h Habits,
    /// Where the code of each line belongs, whether or not it can be put there.
    ideal: Vec<Margin>,
    /// For the first piece of a statement, the first of its latest line.
    continued: HashMap<usize, usize>,
}

impl Margins<'_> {
    fn of(&self, page: &Page<'_>, head: usize, place: Place) -> Margin {
        let habits = self.habits;
        let under = |piece: usize| self.reaching(page, page.new_column(piece), piece, head);
        if let Some(partner) = lined_up_partner(page, head, place) {
            return under(partner);
        }
        let anchor = place.anchor.map(|it| page.piece_at(it));
        let from = match (anchor, place.role) {
            (Some(statement), Role::Continuation | Role::Loose) => {
                return self.of_continuation(page, head, statement, place.role);
            }
            (Some(anchor), _) => {
                habits.hanger(page, place).map_or(self.ideal_of(page, anchor), under)
            }
            (None, _) => habits.reaching(habits.edge, Margin::default(), page, page.line_of(head)),
        };
        if habits.is_within(page, place) { habits.within(from) } else { from }
    }

    /// It keeps to what it was lined up with, or else keeps its distance from the line above.
    fn of_continuation(
        &self,
        page: &Page<'_>,
        head: usize,
        statement: usize,
        role: Role,
    ) -> Margin {
        let (habits, column) = (self.habits, page.pieces[head].column);
        let (start, above) = (page.head_of(statement), self.continued.get(&statement).copied());
        let (from, depth) = (self.ideal_of(page, start), column - page.pieces[start].column);
        let moved_with = |piece: usize| {
            let width = self.ideal_of(page, piece).width + column - page.pieces[piece].column;
            self.reaching(page, width.max(from.width), start, head)
        };
        if depth == 0 && role == Role::Loose {
            return from;
        }
        if let Some(above) = above.filter(|it| page.pieces[*it].column == column) {
            return self.ideal_of(page, above);
        }
        let is_one_step = depth == habits.old_step && page.pieces[start + 1].gap == 0;
        let first_line = (page.pieces[head].line as usize).saturating_sub(REACH);
        let earliest = page.lines[first_line].pieces.start.max(start + 1);
        let is_partner =
            |it: &usize| page.pieces[*it].column == column && !page.pieces[*it].is_remark();
        let partner = (earliest..head).rev().find(is_partner).filter(|_| depth > 0 && !is_one_step);
        match (partner, above) {
            (Some(partner), _) => self.reaching(page, page.new_column(partner), start, head),
            (None, Some(above)) if depth % habits.old_step != 0 || depth <= 0 => moved_with(above),
            _ if depth <= 0 && role == Role::Loose => from,
            _ if depth <= 0 => habits.within(from),
            _ if depth == habits.old_step || depth == 2 * habits.old_step => {
                (0..depth / habits.old_step).fold(from, |margin, _| habits.within(margin))
            }
            (None, above) => moved_with(above.unwrap_or(start)),
        }
    }

    fn ideal_of(&self, page: &Page<'_>, piece: usize) -> Margin {
        self.ideal[page.pieces[piece].line as usize]
    }

    fn reaching(&self, page: &Page<'_>, width: i32, base: usize, head: usize) -> Margin {
        self.habits.reaching(width, self.ideal_of(page, base), page, page.line_of(head))
    }
}

/// The tree has no block for `add` … `end add` and its like, whose end may be left out.
fn nest_unparsed_blocks(page: &mut Page<'_>) {
    const LINES_SEARCHED: usize = 500;
    for number in 0..page.lines.len() {
        let Some((end, place)) = page.lines[number].code else { continue };
        let is_statement = place.role == Role::Within || place.anchor.is_none();
        let word = page.text_of(end).trim_start_matches('%');
        if !(is_statement
            && word.eq_ignore_ascii_case("end")
            && end + 1 < page.lines[number].pieces.end)
        {
            continue;
        }
        let is_sibling = |it: &Place| it.role == place.role && it.anchor == place.anchor;
        let opens = |line: &usize| {
            page.lines[*line].code.is_some_and(|(head, other)| {
                let word = page.text_of(head).trim_start_matches('%');
                is_sibling(&other) && word.eq_ignore_ascii_case(page.text_of(end + 1))
            })
        };
        let Some(opening) = (0..number).rev().take(LINES_SEARCHED).find(opens) else { continue };
        let anchor = page.lines[opening].code.map(|(head, _)| page.pieces[head].range.start());
        for (_, inner) in
            page.lines[opening + 1..number].iter_mut().filter_map(|it| it.code.as_mut())
        {
            if is_sibling(inner) {
                *inner = Place { role: Role::Within, anchor, opener: None, partner: None };
            }
        }
    }
}
