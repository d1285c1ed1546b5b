//! Following a name through the programs that share a file with this one.
//!
//! The index says which programs those are. Each is analysed, asked and dropped in turn.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fixity_analysis::{Analysis, Place};
use fixity_syntax::TextSize;

use super::index::{Crew, Findings, Program, Spelling};
use crate::files::{self, IncludeCache};

/// Which of the programs that know a name are asked about it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Whom {
    All,
    /// Not one that can only repeat the mentions that others have given.
    WithMoreMentions,
}

/// The other programs in the language of one, and the files that they share.
pub(super) struct Search<'a> {
    crew: Crew<'a>,
    own: &'a mut Analysis,
    findings: Findings,
    /// For each file, the programs that it is part of.
    users: HashMap<Arc<str>, Vec<usize>>,
}

/// What is known so far of where a name stands.
struct Trail {
    spelling: Spelling,
    /// The cursor, and a mention in each file that it leads to. A program knows the name by any of them.
    anchors: HashMap<Arc<str>, Vec<Anchor>>,
    /// How many there are.
    count: usize,
    /// The files in which no program can find another mention.
    exhausted: HashSet<Arc<str>>,
    /// The files of modules that have answered. A module knows more of itself than its importers do.
    answered_for: HashSet<Arc<str>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Anchor {
    /// How many were known before it.
    number: usize,
    offset: TextSize,
}

/// What a program that knows the name adds to the trail.
#[derive(Default)]
struct Leads {
    anchors: Vec<(Arc<str>, TextSize)>,
    exhausted: Vec<Arc<str>>,
    answered_for: Vec<Arc<str>>,
}

impl<'a> Search<'a> {
    /// `None` if the request was cancelled.
    pub(super) fn around(own: &'a mut Analysis, crew: Crew<'a>) -> Option<Search<'a>> {
        crew.survey.catch_up(own);
        let findings = crew.programs_around(own)?;
        let users = users_of(&findings.programs);
        Some(Search { crew, own, findings, users })
    }

    pub(super) fn programs(&self) -> impl Iterator<Item = &Program> {
        self.findings.programs.iter().map(|it| &**it)
    }

    /// The answers of the programs that know the name at `cursor`: this one's, then the others' by
    /// id. `None` if the request was cancelled.
    pub(super) fn ask<T: Send>(
        &mut self,
        cursor: TextSize,
        whom: Whom,
        question: impl Fn(&mut Analysis, Place<'_>) -> T + Sync,
    ) -> Option<Vec<T>> {
        let mut trail = Trail::from(self.own, cursor);
        let (mut own_answer, mut answers) = (None, Vec::new());
        // For each program, how many anchors it has been shown. One that has answered needs no more.
        let mut shown = vec![0; self.findings.programs.len()];
        loop {
            if own_answer.is_none() {
                let is_shared = |id: &str| whom != Whom::All && self.users.contains_key(id);
                if let Some((leads, answer)) = trail.put(&question, self.own, is_shared) {
                    trail.follow(leads);
                    own_answer = Some(answer);
                }
            }
            let next = self.next_to_ask(&trail, &shown, whom);
            if next.is_empty() {
                break;
            }
            let (survey, programs, users) =
                (self.crew.survey, &self.findings.programs, &self.users);
            let is_shared =
                |id: &str| whom != Whom::All && users.get(id).is_some_and(|it| it.len() > 1);
            let outcomes = self.crew.map(&next, |index, includes| {
                let program = &programs[*index];
                let ask = |mut it| trail.put(&question, &mut it, is_shared);
                survey.analyse(&program.files[0], program.language, includes, ask)
            })?;
            next.iter().for_each(|index| shown[*index] = trail.count);
            for (index, outcome) in next.into_iter().zip(outcomes) {
                let id = programs[index].files[0].clone();
                match outcome {
                    Ok(None) => continue,
                    Ok(Some((leads, answer))) => {
                        trail.follow(leads);
                        answers.push((id, answer));
                    }
                    Err(reason) => self.findings.unread.push((id, reason)),
                }
                shown[index] = usize::MAX;
            }
        }
        answers.sort_by(|(a, _), (b, _)| a.cmp(b));
        let answers = own_answer.into_iter().chain(answers.into_iter().map(|(_, it)| it));
        (!self.crew.should_stop()).then(|| answers.collect())
    }

    /// The programs that hold an anchor which they have not been shown.
    fn next_to_ask(&self, trail: &Trail, shown: &[usize], whom: Whom) -> Vec<usize> {
        let mut waiting = BTreeSet::new();
        for (id, anchors) in &trail.anchors {
            let is_news = |index: &usize| anchors.iter().any(|it| it.number >= shown[*index]);
            waiting.extend(self.users.get(id).into_iter().flatten().copied().filter(is_news));
        }
        if whom == Whom::All {
            return waiting.into_iter().collect();
        }
        let with_more_in = |part: fn(&Program) -> &[Arc<str>], known: Option<&HashSet<_>>| {
            let may_have_more = |index: &usize| {
                let program = &self.findings.programs[*index];
                part(program).iter().any(|id| {
                    !trail.exhausted.contains(id)
                        && known.is_none_or(|it| !it.contains(id))
                        && self.crew.survey.may_hold(id, program.language, &trail.spelling)
                })
            };
            Some(waiting.iter().copied().filter(may_have_more).collect::<Vec<_>>())
                .filter(|it| !it.is_empty())
        };
        // The answers of each kind may spare the kinds after it.
        with_more_in(|it| &it.files[..1], None)
            .or_else(|| with_more_in(|it| &it.files[..it.own_files], None))
            .or_else(|| with_more_in(|it| &it.files[it.own_files..], Some(&trail.answered_for)))
            .unwrap_or_default()
    }

    /// What could not be read and may be a program that shares a file with this one, with the reason.
    pub(super) fn unread(&self) -> Option<(PathBuf, String)> {
        let relatives = relatives(self.own, &self.findings.programs, &self.users);
        let ids = self
            .own
            .files()
            .iter()
            .map(|it| &it.id)
            .chain(relatives.iter().flat_map(|it| &it.files));
        // A file cannot include another without naming it.
        let stem =
            |id: &Arc<str>| Some(Path::new(&**id).file_stem()?.to_string_lossy().into_owned());
        let stems: HashSet<_> = ids.collect::<HashSet<_>>().into_iter().filter_map(stem).collect();
        let stems = Vec::from_iter(stems);
        let may_be_related = |(id, _): &&(Arc<str>, String)| {
            self.crew.survey.open_text(id).is_some() || files::may_mention(Path::new(&**id), &stems)
        };
        // An include that was not read may be the link between a program and the others.
        let includes = self.programs().flat_map(|it| &it.unread);
        let unread: BTreeSet<_> = self.findings.unread.iter().chain(includes).collect();
        let unread =
            unread.into_iter().take_while(|_| !self.crew.should_stop()).find(may_be_related);
        let unread = unread.map(|(id, reason)| (PathBuf::from(&**id), reason.clone()));
        unread.or_else(|| self.findings.unlisted.first().cloned())
    }
}

impl Trail {
    fn from(own: &Analysis, cursor: TextSize) -> Trail {
        Trail {
            spelling: Spelling::at(own.source().text(), cursor),
            anchors: [(own.files()[0].id.clone(), vec![Anchor { number: 0, offset: cursor }])]
                .into(),
            count: 1,
            exhausted: HashSet::new(),
            answered_for: HashSet::new(),
        }
    }

    /// Puts the question at the oldest anchor by which the program knows a name, if there is one.
    fn put<T>(
        &self,
        question: impl Fn(&mut Analysis, Place<'_>) -> T,
        program: &mut Analysis,
        is_shared: impl Fn(&str) -> bool,
    ) -> Option<(Leads, T)> {
        let known = program.files().iter().filter_map(|it| self.anchors.get_key_value(&it.id));
        let anchors: BTreeSet<_> =
            known.flat_map(|(id, all)| all.iter().map(move |it| (it, id))).collect();
        let places = anchors.into_iter().map(|(it, id)| Place { file: id, offset: it.offset });
        let (place, references) =
            places.map(|it| (it, program.references(it))).find(|(_, all)| !all.is_empty())?;

        let mut leads = Leads::default();
        for in_file in references.chunk_by(|a, b| a.file.id == b.file.id) {
            // Importers see only the start of a module, so the first mention is the one to share.
            let id = &in_file[0].file.id;
            leads.anchors.push((id.clone(), in_file[0].range.start()));
            if is_shared(id) && !self.exhausted.contains(id) && self.spelling.is_only_in(in_file) {
                leads.exhausted.push(id.clone());
            }
        }
        if program.is_module() {
            leads.answered_for.extend(program.own_files().iter().map(|it| it.id.clone()));
        }
        drop(references);
        Some((leads, question(program, place)))
    }

    fn follow(&mut self, leads: Leads) {
        for (id, offset) in leads.anchors {
            let known = self.anchors.entry(id).or_default();
            if known.iter().all(|it| it.offset != offset) {
                known.push(Anchor { number: self.count, offset });
                self.count += 1;
            }
        }
        self.exhausted.extend(leads.exhausted);
        self.answered_for.extend(leads.answered_for);
    }
}

fn users_of(programs: &[Arc<Program>]) -> HashMap<Arc<str>, Vec<usize>> {
    let mut users = HashMap::<_, Vec<_>>::with_capacity(programs.len());
    for (index, program) in programs.iter().enumerate() {
        program.files.iter().for_each(|id| users.entry(id.clone()).or_default().push(index));
    }
    users
}

/// The programs that share a file with `own`, directly or through each other, the nearest first.
fn relatives<'p>(
    own: &Analysis,
    programs: &'p [Arc<Program>],
    users: &HashMap<Arc<str>, Vec<usize>>,
) -> Vec<&'p Program> {
    let mut shared: Vec<_> = own.files().iter().map(|it| &it.id).collect();
    let (mut seen, mut is_related) =
        (HashSet::<_>::from_iter(shared.clone()), vec![false; programs.len()]);
    let (mut relatives, mut next) = (Vec::new(), 0);
    while let Some(&id) = shared.get(next) {
        for &index in users.get(id).into_iter().flatten() {
            if !std::mem::replace(&mut is_related[index], true) {
                relatives.push(&*programs[index]);
                shared.extend(programs[index].files.iter().filter(|it| seen.insert(it)));
            }
        }
        next += 1;
    }
    relatives
}

/// The nearest programs whose names `own` may use without loading them itself. With a cursor, only
/// those that hold the name there in a file that no nearer one has.
pub(super) fn neighbours(
    own: &Analysis,
    cursor: Option<TextSize>,
    crew: Crew<'_>,
) -> Vec<Analysis> {
    /// They are all held at once.
    const MOST: usize = 100;
    let programs = crew.programs_around(own).unwrap_or_default().programs;
    let name = cursor.map(|it| Spelling::at(own.source().text(), it));
    let mut seen: HashSet<_> = own.files().iter().map(|it| &it.id).collect();
    let mut nearest = relatives(own, &programs, &users_of(&programs));
    nearest.retain(|program| {
        let new = program.files.iter().filter(|id| seen.insert(id));
        let holds = |id: &&Arc<str>| {
            name.as_ref().is_none_or(|it| crew.survey.may_hold(id, program.language, it))
        };
        new.filter(holds).count() > 0
    });
    let mut includes = IncludeCache::default();
    let load =
        |it: &Program| crew.survey.analyse(&it.files[0], it.language, &mut includes, |it| it).ok();
    nearest.into_iter().take(MOST).take_while(|_| !crew.should_stop()).filter_map(load).collect()
}
