//! How the author of a text likes it laid out: by what step, and each taste by a vote of its lines.

use std::collections::HashMap;

use super::Style;
use super::page::{Line, Margin, Page};
use crate::SyntaxKind::{Block, Number};
use crate::layout::place::{Place, Role, Taste};

const USUAL_STEP: i32 = 2;
const WIDEST_STEP: i32 = 16;

pub(super) struct Habits {
    /// The width of a level in the text as it is.
    pub(super) old_step: i32,
    pub(super) step: i32,
    uses_tabs: bool,
    tab_width: i32,
    /// Where the file's own statements stand: at the edge, or clear of their line numbers.
    pub(super) edge: i32,
    /// How many lines stand level, and how many within.
    votes: HashMap<Taste, (usize, usize)>,
    /// For each construct that starts inside a line, the piece that its lines hang from, if they do.
    hangers: HashMap<usize, Option<usize>>,
}

/// A line of code, and how far to the right of its anchor's line it stands.
struct Sample<'p> {
    line: &'p Line,
    head: usize,
    place: Place,
    depth: i32,
}

impl Habits {
    pub(super) fn of(page: &Page<'_>, style: Style) -> Habits {
        let is_by_levels = |it: &Sample<'_>| {
            matches!(it.place.role, Role::Level | Role::Within | Role::Taste(_))
                && lined_up_partner(page, it.head, it.place).is_none()
        };
        let samples: Vec<_> =
            page.lines.iter().filter_map(|it| Sample::of(page, it)).filter(is_by_levels).collect();
        let (had_tabs, old_step) = own_step(page, &samples).unwrap_or((false, USUAL_STEP));
        let uses_tabs = style.uses_tabs.unwrap_or(had_tabs);
        let step = match style.indent_size {
            _ if uses_tabs => page.tab_width,
            Some(size) => i32::from(size).clamp(1, WIDEST_STEP),
            None if had_tabs => style.tab_width.map_or(4, i32::from),
            None => old_step,
        };
        let mut habits = Habits {
            old_step,
            step,
            uses_tabs,
            tab_width: page.tab_width,
            edge: edge(page, &samples),
            votes: HashMap::new(),
            hangers: HashMap::new(),
        };
        habits.find_hangers(page, &samples);
        // A text that is hardly indented shows no taste.
        let nested = samples.iter().filter(|it| it.place.role == Role::Within).count();
        if samples.iter().filter(|it| it.depth > 0).count() * 3 > nested {
            habits.count_votes(page, &samples);
        }
        habits
    }

    pub(super) fn is_within(&self, page: &Page<'_>, place: Place) -> bool {
        let opener = opener_above(page, place).filter(|it| self.is_within(page, it.place));
        let role = opener.map_or(place.role, |_| Role::Taste(Taste::UnderIndentedOpener));
        let Role::Taste(taste) = role else { return role.is_usually_within() };
        let (level, within) = self.votes.get(&taste).copied().unwrap_or_default();
        // One stray `end` is a slip, and no style.
        let least = if matches!(taste, Taste::Closer(_) | Taste::Divider(_)) { 2 } else { 1 };
        if level == within { role.is_usually_within() } else { within > level && within >= least }
    }

    pub(super) fn hanger(&self, page: &Page<'_>, place: Place) -> Option<usize> {
        *self.hangers.get(&page.piece_at(place.opener.or(place.anchor)?))?
    }

    /// One level further in.
    pub(super) fn within(&self, margin: Margin) -> Margin {
        let has_spaces = margin.width > margin.tabs * self.tab_width;
        let tabs = margin.tabs + i32::from(self.uses_tabs && !has_spaces);
        Margin { tabs, width: margin.width + self.step }
    }

    /// A margin of this width for `line`, with the tabs of `base` and any more that the line had.
    pub(super) fn reaching(
        &self,
        width: i32,
        base: Margin,
        page: &Page<'_>,
        line: &Line,
    ) -> Margin {
        let width = width.max(0);
        if !self.uses_tabs {
            return Margin { tabs: 0, width };
        }
        let old = page.old_margin(line);
        let spaces = (old.len() - old.trim_end_matches(' ').len()) as i32;
        let tabs = ((width - spaces) / self.tab_width).max(base.tabs);
        Margin { tabs: tabs.min(width / self.tab_width), width }
    }

    /// The closing line decides, and failing that the first.
    fn find_hangers(&mut self, page: &Page<'_>, samples: &[Sample<'_>]) {
        let is_closing = |it: &&Sample<'_>| {
            matches!(it.place.role, Role::Level | Role::Taste(Taste::Closer(_) | Taste::Divider(_)))
        };
        for sample in samples.iter().rev().filter(is_closing).chain(samples) {
            let Some(construct) = sample.place.opener.or(sample.place.anchor) else { continue };
            let column = page.pieces[sample.head].column;
            let hangs_from = |piece: &usize| {
                let beyond = column - page.pieces[*piece].column;
                let is_one_step = sample.depth == self.old_step;
                page.head_of(*piece) != *piece
                    && match sample.place.role {
                        Role::Within => beyond > 0 && !is_one_step,
                        // A closer far to the right is meant to hang, though it may miss by one.
                        _ if beyond == -1 => sample.depth > 2 * self.old_step,
                        _ => beyond == 0 || (beyond > 0 && !is_one_step),
                    }
            };
            let candidates = [sample.place.opener, sample.place.anchor].into_iter().flatten();
            let hanger = candidates.map(|it| page.piece_at(it)).find(hangs_from);
            self.hangers.entry(page.piece_at(construct)).or_insert(hanger);
        }
    }

    fn count_votes(&mut self, page: &Page<'_>, samples: &[Sample<'_>]) {
        for sample in samples {
            let taste = match (sample.place.role, opener_above(page, sample.place)) {
                (_, Some(opener)) if opener.depth > 0 => Taste::UnderIndentedOpener,
                (Role::Taste(taste), _) => taste,
                _ => continue,
            };
            let depth = match self.hanger(page, sample.place) {
                Some(hanger) => page.pieces[sample.head].column - page.pieces[hanger].column,
                None => sample.depth,
            };
            let (level, within) = self.votes.entry(taste).or_default();
            *(if 2 * depth >= self.old_step { within } else { level }) += 1;
        }
    }
}

impl<'p> Sample<'p> {
    fn of(page: &'p Page<'_>, line: &'p Line) -> Option<Sample<'p>> {
        let (head, place) = line.code?;
        let from = |anchor| page.pieces[page.head_of(page.piece_at(anchor))].column;
        Some(Sample {
            line,
            head,
            place,
            depth: page.pieces[head].column - place.anchor.map_or(0, from),
        })
    }
}

/// What the line is lined up with, if that is more than the line above it in a series.
pub(super) fn lined_up_partner(page: &Page<'_>, head: usize, place: Place) -> Option<usize> {
    let partner = page.piece_at(place.partner?);
    let is_series = place.role == Role::Within
        || matches!(place.role, Role::Taste(Taste::Case | Taste::Otherwise));
    let stands_out = !is_series || page.head_of(partner) != partner;
    (partner < head && stands_out && page.pieces[partner].column == page.pieces[head].column)
        .then_some(partner)
}

/// For a statement in a block, the line of the opener if that may be indented.
fn opener_above<'p>(page: &'p Page<'_>, place: Place) -> Option<Sample<'p>> {
    let anchor = page.piece_at(place.anchor.filter(|_| place.role == Role::Within)?);
    Sample::of(page, page.line_of(anchor)).filter(|opener| {
        let Role::Taste(taste) = opener.place.role else { return false };
        opener.head == anchor
            && matches!(
                taste,
                Taste::Opener | Taste::OpenerOfCase | Taste::Part { kind: Block, .. }
            )
    })
}

/// Whether it is a tab, and its width. Of steps that are as common, the narrowest wins.
fn own_step(page: &Page<'_>, samples: &[Sample<'_>]) -> Option<(bool, i32)> {
    let step = |sample: &Sample<'_>| {
        let margin = page.old_margin(sample.line);
        match sample.depth {
            1.. if sample.depth % page.tab_width == 0 && margin.ends_with('\t') => {
                Some((true, page.tab_width))
            }
            1..=WIDEST_STEP => Some((false, sample.depth)),
            _ => None,
        }
    };
    let nested =
        samples.iter().filter(|it| it.place.anchor.is_some() && it.place.role != Role::Level);
    most_common(nested.filter_map(step))
}

fn edge(page: &Page<'_>, samples: &[Sample<'_>]) -> i32 {
    let outermost = || samples.iter().filter(|it| it.place.anchor.is_none());
    let is_numbered = |it: &Sample<'_>| {
        it.head != it.line.pieces.start && page.pieces[it.line.pieces.start].kind == Number
    };
    let usual = most_common(outermost().filter(|it| !is_numbered(it)).map(|it| it.depth));
    usual.filter(|_| outermost().any(is_numbered)).unwrap_or(0)
}

fn most_common<T: Copy + Ord>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable();
    values.chunk_by(T::eq).rev().max_by_key(|same| same.len()).map(|same| same[0])
}
