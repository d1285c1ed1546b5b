//! Gathering the mentions of the main file: each unit's are recalled if they can be.

use std::sync::Arc;

use fixity_syntax::TextRange;

use super::kept::Uses;
use super::session::Session;
use crate::lower::{self, Detail};
use crate::mentions::{Mentions, UnitMentions, put_in_order};
use crate::model::*;

struct Gathering {
    wanted: Option<TextRange>,
    includes: Vec<Unit>,
    /// Counts what keeps the units around from being kept: a unit that was passed over, or an
    /// include, whose scopes hold positions.
    gaps: usize,
}

impl Session<'_> {
    /// With a range, units that do not touch it may be left out.
    pub(super) fn mentions(&mut self, wanted: Option<TextRange>) -> Mentions {
        let main = lower::main_unit(self.request.files, self.environment.clone());
        let mut gathering = Gathering { wanted, includes: Vec::new(), gaps: 0 };
        Mentions {
            root: self.gather(&main, &mut gathering).into(),
            environment: main.environment,
            includes: gathering.includes,
            elsewhere: Default::default(),
        }
    }

    fn mentions_of(&mut self, unit: &Unit, gathering: &mut Gathering) -> Option<Arc<UnitMentions>> {
        let surroundings = self.surroundings(unit);
        if let Some(kept) = self.results.mentions.get_mut(&unit.tree)
            && kept.holds_in(surroundings)
        {
            self.uses.absorb(kept);
            return Some(kept.value.clone());
        }
        if self.is_cancelled()
            || gathering.wanted.is_some_and(|it| it.intersect(unit.range()).is_none())
        {
            gathering.gaps += 1;
            return None;
        }
        self.results.work += 1;
        let (outer, gaps) = (std::mem::replace(&mut self.uses, Uses::none()), gathering.gaps);
        let mentions = Arc::new(self.gather(unit, gathering));
        let kept = surroundings.keep(std::mem::replace(&mut self.uses, outer), mentions.clone());
        self.uses.absorb(&kept);
        if gathering.gaps == gaps {
            self.results.mentions.insert(unit.tree.clone(), kept);
        }
        Some(mentions)
    }

    fn gather(&mut self, unit: &Unit, gathering: &mut Gathering) -> UnitMentions {
        let (mut mentions, mut inner, mut pending) = (Vec::new(), Vec::new(), vec![unit.clone()]);
        while let Some(part) = pending.pop() {
            let body = self.body(&part, Detail::Renaming, false);
            mentions.extend(
                body.mentions(part.start).filter(|it| unit.range().contains_range(it.range)),
            );
            put_in_order(&mut mentions);
            for it in body.units() {
                let next = mentions.partition_point(|mention| mention.range.end() <= it.start);
                if it.kind == UnitKind::File {
                    gathering.includes.push(it.clone());
                    gathering.gaps += 1;
                } else if mentions
                    .get(next)
                    .is_some_and(|next| next.range.start() < it.range().end())
                {
                    // Such as a long heading, whose routine notes the name in it.
                    pending.push(it.clone());
                } else if unit.range().contains_range(it.range()) {
                    inner.push(it.clone());
                }
            }
        }
        inner.sort_by_key(|it| it.start);
        inner.dedup_by(|later, earlier| later.start < earlier.range().end());
        let with_mentions =
            |it: Unit| self.mentions_of(&it, gathering).map(|mentions| (it, mentions));
        UnitMentions::new(unit, mentions, inner.into_iter().filter_map(with_mentions).collect())
    }
}
