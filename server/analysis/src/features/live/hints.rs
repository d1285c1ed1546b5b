//! The hints at the ends of lines that say what a run did there.
//!
//! ```text
//! { fixity: try Gcd(84, 36) }        ▸ 12
//! while b <> 0 do begin              ▸ 2 times
//!   rest := a mod b;                 ▸ rest 12, 0
//! ```

use std::collections::BTreeMap;

use fixity_syntax::{SyntaxKind, TextRange, ast};

use super::comments::Verb;
use super::history::{History, times};
use super::{End, Run};
use crate::features::value_hints::{ROOM_ON_A_LINE, TOOLTIP_WIDTH};
use crate::grouping::shortened;
use crate::model::{Site, Value};
use crate::run::{Observation, Subject};
use crate::{Analysis, Hint, HintKind, printable};

const MARK: &str = "▸ ";
/// With less, a part says nothing, and is left to the tooltip.
const LEAST_ROOM: usize = 14;

/// One thing that a run did on a line.
#[derive(PartialEq)]
enum Remark {
    /// The values, after a word or a name that says what they are of.
    Values(String, History),
    Words(String),
}

impl Remark {
    fn within(&self, room: usize) -> String {
        match self {
            Remark::Values(name, history) if name.is_empty() => history.within(room),
            Remark::Values(name, history) => {
                let name = shortened(name, (room / 2).max(6));
                format!("{name} {}", history.within(room.saturating_sub(name.chars().count() + 1)))
            }
            Remark::Words(words) => fitted(words, room),
        }
    }
}

/// The start of a sentence says most, so the end is what goes.
fn fitted(text: &str, room: usize) -> String {
    match text.chars().count() <= room {
        true => text.into(),
        false => {
            text.chars().take(room.saturating_sub(1)).collect::<String>().trim_end().to_owned()
                + "…"
        }
    }
}

/// Shares the room out. What one remark leaves, the next may use.
fn label(remarks: &[&Remark], room: usize) -> String {
    let shown = &remarks[..remarks.len().min((room / LEAST_ROOM).max(1))];
    let is_cut = shown.len() < remarks.len();
    let mut parts: Vec<String> = Vec::new();
    for (index, remark) in shown.iter().enumerate() {
        let taken: usize = parts.iter().map(|it| it.chars().count() + 3).sum();
        let later: usize = shown[index + 1..]
            .iter()
            .map(|it| it.within(room / shown.len() - 2).chars().count() + 3)
            .sum();
        parts.push(remark.within(room.saturating_sub(taken + later + 2 * usize::from(is_cut))));
    }
    fitted(&(parts.join(" · ") + if is_cut { " …" } else { "" }), room)
}

impl Analysis {
    /// The hints of runs for whole `lines`, in the room that the `others` leave.
    pub(crate) fn run_hints(&self, lines: TextRange, others: &[Hint]) -> Vec<Hint> {
        let source = self.source();
        let mut by_line: BTreeMap<usize, Vec<(String, Vec<Remark>)>> = BTreeMap::new();
        for run in self.current_runs() {
            let Some(request) = run.request.as_ref().filter(|it| it.verb != Verb::Expect) else {
                continue;
            };
            let mut remarks = match request.verb {
                Verb::Question => BTreeMap::new(),
                _ => self.remarks_of(run, lines),
            };
            if let Some(result) =
                self.result_of(run).filter(|_| lines.contains(request.range.start()))
            {
                remarks.entry(source.line_of(request.range.end())).or_default().push(result);
            }
            remarks.into_iter().for_each(|(line, all)| {
                by_line.entry(line).or_default().push((request.title(), all))
            });
        }
        let hint = |(line, runs): (usize, Vec<(String, Vec<Remark>)>)| {
            let subject = source.margin(line);
            let others = others.iter().filter(|it| source.line_of(it.offset) == line);
            let taken: usize = others.map(|it| it.label.chars().count()).sum();
            let room = ROOM_ON_A_LINE.saturating_sub(taken + MARK.chars().count()).max(LEAST_ROOM);
            let mut remarks: Vec<_> = runs.iter().flat_map(|(_, it)| it).collect();
            remarks.dedup();
            let in_full = |(title, remarks): &(String, Vec<Remark>)| {
                let remarks: Vec<_> = remarks.iter().map(|it| it.within(TOOLTIP_WIDTH)).collect();
                format!("{} {MARK}{}", printable(title), remarks.join(" · "))
            };
            Hint {
                offset: self.end_of_line(subject.start()),
                label: format!("{MARK}{}", label(&remarks, room)),
                kind: HintKind::Run,
                subject,
                edits: Vec::new(),
                tooltip: Some(runs.iter().take(20).map(in_full).collect::<Vec<_>>().join("\n\n")),
            }
        };
        by_line.into_iter().map(hint).collect()
    }

    /// What stands beside the request itself, where there is room for all of it.
    pub(super) fn result_in_full(&self, run: &Run) -> Option<String> {
        Some(self.result_of(run)?.within(2 * TOOLTIP_WIDTH))
    }

    /// What stands beside the request itself.
    fn result_of(&self, run: &Run) -> Option<Remark> {
        let is_question = run.request.as_ref()?.verb == Verb::Question;
        let value = || {
            let (file, code) = run.code.as_ref()?;
            run.history_of(self.semantics(), *file, ast::sole_expression(code)?)
        };
        Some(match &run.end {
            End::Finished => {
                value().map(|it| Remark::Values(String::new(), it)).unwrap_or_else(|| {
                    let printed = run.printed.iter().map(|(_, text)| text.as_str());
                    output(printed)
                        .filter(|_| run.code.is_some())
                        .or_else(|| self.stored_by_request(run))
                        .unwrap_or(Remark::Words("finishes".into()))
                })
            }
            End::NotStarted(_) if is_question => return None,
            end => Remark::Words(printable(&self.in_words(end)).replace('`', "")),
        })
    }

    /// What the request itself put into variables, such as the results of a routine.
    fn stored_by_request(&self, run: &Run) -> Option<Remark> {
        let (file, code) = run.code.as_ref()?;
        let stored = |observation: &Observation| {
            let Subject::Stored(place) = observation.subject else { return None };
            let values = History::of(self.semantics(), observation)?.within(TOOLTIP_WIDTH);
            Some((place.start(), format!("{} {values}", printable(&code.slice(place)))))
        };
        let own = run.observations.values().flatten().filter(|it| it.site.file == *file);
        let in_order: BTreeMap<_, _> = own.filter_map(stored).collect();
        let words: Vec<_> = in_order.into_values().collect();
        (!words.is_empty()).then(|| Remark::Words(words.join(" · ")))
    }

    /// How a run that did not finish ended.
    pub(super) fn in_words(&self, end: &End) -> String {
        let line = |at: &Option<TextRange>| {
            at.map_or(String::new(), |it| {
                format!(" on line {}", self.source().line_of(it.start()) + 1)
            })
        };
        match end {
            End::Finished => "finishes".into(),
            End::NotStarted(reason) => format!("not run: {reason}"),
            End::Failed { message, at } => format!("fails{}: {message}", line(at)),
            End::Stopped { message, at } => format!("stops{}: {message}", line(at)),
        }
    }

    fn remarks_of(&self, run: &Run, lines: TextRange) -> BTreeMap<usize, Vec<Remark>> {
        let source = self.source();
        let is_here = |site: &Site| site.file == 0 && lines.contains(site.range.start());
        let mut observed: Vec<_> = run
            .observations
            .iter()
            .filter(|(site, _)| is_here(site))
            .flat_map(|(_, all)| all)
            .collect();
        observed.sort_by_key(|it| (it.site.range.start(), it.site.range.end()));
        let loops: Vec<_> = observed
            .iter()
            .filter(|it| it.subject == Subject::Loop)
            .map(|it| it.site.range)
            .collect();

        let mut remarks: BTreeMap<usize, Vec<Remark>> = BTreeMap::new();
        for observation in observed {
            let remark = self.remark_on(run, observation, &loops);
            remark.into_iter().for_each(|it| {
                remarks.entry(source.line_of(observation.site.range.start())).or_default().push(it)
            });
        }
        let mut printed: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for (site, text) in run.printed.iter().filter(|(site, _)| is_here(site)) {
            printed.entry(source.line_of(site.range.start())).or_default().push(text);
        }
        for (line, pieces) in printed {
            output(pieces.into_iter())
                .into_iter()
                .for_each(|it| remarks.entry(line).or_default().push(it));
        }
        let ending = match &run.end {
            End::Failed { message, at } => at.map(|at| (at, format!("fails: {message}"))),
            End::Stopped { message, at } => at.map(|at| (at, format!("stops: {message}"))),
            End::Finished | End::NotStarted(_) => None,
        };
        if let Some((at, words)) = ending.filter(|(at, _)| lines.contains(at.start())) {
            remarks
                .entry(source.line_of(at.start()))
                .or_default()
                .insert(0, Remark::Words(printable(&words).replace('`', "")));
        }
        remarks
    }

    fn remark_on(
        &self,
        run: &Run,
        observation: &Observation,
        loops: &[TextRange],
    ) -> Option<Remark> {
        let (source, range) = (self.source(), observation.site.range);
        let history = || History::of(self.semantics(), observation);
        let path = || source.root().path_to(range);
        // The count says all that the head of a loop has to say.
        let is_in_loop_head = || {
            let parts = [SyntaxKind::LoopSetup, SyntaxKind::LoopStep, SyntaxKind::Condition];
            let is_on_first_line =
                |it: &TextRange| source.line_of(it.start()) == source.line_of(range.start());
            loops.iter().any(is_on_first_line)
                && path().windows(2).any(|it| {
                    it[0].kind() == SyntaxKind::Loop
                        && parts.contains(&it[1].kind())
                        && source.line_of(it[0].range().start()) == source.line_of(range.start())
                })
        };
        match observation.subject {
            Subject::Pass => None,
            Subject::Loop => {
                let passes =
                    run.observation(observation.site, Subject::Pass).map_or(0, |it| it.count);
                Some(Remark::Words(if observation.count > 1 {
                    format!("{} in all", times(passes))
                } else {
                    times(passes)
                }))
            }
            _ if is_in_loop_head() => None,
            Subject::Stored(place) => {
                let name = source.slice(place).split_whitespace().collect::<Vec<_>>().join(" ");
                Some(Remark::Values(printable(&name), history()?))
            }
            Subject::Expression => {
                let path = path();
                let holder = path.iter().rfind(|it| !it.kind().is_expression())?;
                holder.expressions().next().filter(|it| it.range() == range)?;
                match holder.kind() {
                    SyntaxKind::Condition | SyntaxKind::Select | SyntaxKind::Switch => {
                        Some(Remark::Values(String::new(), history()?))
                    }
                    SyntaxKind::Jump if observation.values.iter().all(|it| *it != Value::Unset) => {
                        Some(Remark::Values("returns".into(), history()?))
                    }
                    _ => None,
                }
            }
        }
    }
}

/// `prints 1↵2↵3`, unless it is all blank.
fn output<'t>(pieces: impl Iterator<Item = &'t str>) -> Option<Remark> {
    let text: String =
        pieces.flat_map(str::chars).filter(|it| *it != '\r').take(2 * TOOLTIP_WIDTH).collect();
    let text = Some(text.trim()).filter(|it| !it.is_empty())?;
    Some(Remark::Words(format!("prints {}", printable(&text.replace('\n', "↵")))))
}
