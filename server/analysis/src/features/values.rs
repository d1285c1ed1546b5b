//! The value of an expression, under both readings where they differ.

use fixity_syntax::{Node, TextRange};

use crate::check::{Passed, Record};
use crate::grouping::shortened;
use crate::model::Interval;
use crate::{Analysis, Code, Diagnostic, Reading, Severity};

pub(crate) struct Readings {
    pub(crate) chosen: Record,
    /// Absent when nothing in the file is disputed.
    other: Option<Record>,
}

impl Analysis {
    pub(crate) fn readings(&mut self, range: TextRange) -> Readings {
        self.readings_sparing(range, &|_| false)
    }

    /// Where the readings differ, no routine is spared or offered: one result vouches for only one.
    pub(crate) fn readings_sparing(
        &mut self,
        range: TextRange,
        spares: &(dyn Fn(&Passed) -> bool + Sync),
    ) -> Readings {
        if self.semantics().outside_dialect(self.source()).is_some() {
            return Readings { chosen: Record::default(), other: None };
        }
        let mut chosen = self.check_sparing(range, spares);
        if !chosen.diagnostics.iter().any(|it| it.code == Code::Disputed) {
            return Readings { chosen, other: None };
        }
        if chosen.routines.drain(..).any(|(_, is_spared)| is_spared) {
            chosen = self.check(Some(range));
        }
        Readings {
            chosen,
            other: Some(self.check_under(self.settings.reading.other(), Some(range))),
        }
    }

    pub(crate) fn value_in(&self, record: &Record, expression: Node<'_>) -> Option<String> {
        let operand = &record.of(expression)?.operand;
        Some(self.semantics().show(&operand.ty, operand.value.as_ref()?))
    }

    /// `5..95`, if that says more than the type does. It holds under both readings.
    pub(crate) fn shown_range(&self, expression: Node<'_>, readings: &Readings) -> Option<String> {
        let (rules, finding) = (self.semantics(), readings.chosen.of(expression)?);
        let (mut interval, ty) = (finding.interval?, &finding.operand.ty);
        if let Some(other) = &readings.other {
            interval = interval.hull(other.of(expression)?.interval?);
        }
        let all = rules.ordinals(ty.base()).unwrap_or(Interval::ANY);
        // That a sum leaves out a few of all the integers is not worth saying.
        let size = |it: Interval| it.ends()[1] - it.ends()[0] + 1;
        let is_telling = |it: &Interval| it.is_finite() && 4 * size(*it) <= 3 * size(all);
        let interval = interval.intersect(all).filter(is_telling)?;
        let [low, high] =
            [interval.low, interval.high].map(|it| rules.show(ty, &rules.ordinal(ty, it)));
        Some(format!("{low}..{high}")).filter(|it| *it != rules.type_name(ty))
    }

    /// The record of the other reading, if that gives the expression another value.
    pub(crate) fn dissent<'r>(
        &self,
        readings: &'r Readings,
        expression: Node<'_>,
    ) -> Option<&'r Record> {
        readings.other.as_ref().filter(|other| {
            self.value_in(other, expression) != self.value_in(&readings.chosen, expression)
        })
    }

    /// `13`, or `-4 (manual) or 32764 (implementation)`, each value cut to about `width`.
    pub(crate) fn shown_value(
        &self,
        expression: Node<'_>,
        readings: &Readings,
        width: usize,
    ) -> Option<String> {
        let Some(other) = self.dissent(readings, expression) else {
            return self
                .value_in(&readings.chosen, expression)
                .map(|value| shortened(&value, width));
        };
        let labelled = |record: &Record, reading: Reading| {
            let fails = |it: &Diagnostic| {
                it.severity == Severity::Error && expression.range().contains_range(it.range)
            };
            let missing = if record.diagnostics.iter().any(fails) { "an error" } else { "unknown" };
            format!(
                "{} ({})",
                shortened(self.value_in(record, expression).as_deref().unwrap_or(missing), width),
                reading.name()
            )
        };
        let reading = self.settings.reading;
        Some(format!(
            "{} or {}",
            labelled(&readings.chosen, reading),
            labelled(other, reading.other())
        ))
    }
}
