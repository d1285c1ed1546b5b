//! Finding every use of a name.

use fixity_syntax::Dialect::Sheerpower;
use fixity_syntax::Language;
use insta::assert_snapshot;

use crate::testing::{marked, open};
use crate::{Edit, Place};

/// The program after renaming the name at the mark to `NEW_NAME`, or why that is refused.
fn renamed(text: &str) -> String {
    let (text, offset) = marked(text);
    let mut analysis = open(Language::Program(Sheerpower), &text, &[]);
    let rename = analysis.rename(Place { file: "main", offset }, "NEW_NAME");
    rename.map_or_else(|refusal| refusal, |it| Edit::apply(&it.edits[0].1, &text))
}

const PROGRAM: &str = "net = 1 \\ net$ = f$('[[net]] is ''net''')
private routine tax_of$ with net, returning tax$
  tax$ = str$(net + main$net)
end routine
tax_of with net net returning tax$ t$
print tax_of$(net = 2); tax_of$net";

#[test]
fn a_global_is_found_through_main_and_in_slots() {
    assert_snapshot!(renamed(&format!("$0{PROGRAM}")), @r"
    NEW_NAME = 1 \ net$ = f$('[[NEW_NAME]] is ''net''')
    private routine tax_of$ with net, returning tax$
      tax$ = str$(net + main$NEW_NAME)
    end routine
    tax_of with net NEW_NAME returning tax$ t$
    print tax_of$(net = 2); tax_of$net
    ");
}

#[test]
fn a_parameter_is_found_in_calls_and_through_its_routine() {
    assert_snapshot!(renamed(&PROGRAM.replace("with net,", "with $0net,")), @r"
    net = 1 \ net$ = f$('[[net]] is ''net''')
    private routine tax_of$ with NEW_NAME, returning tax$
      tax$ = str$(NEW_NAME + main$net)
    end routine
    tax_of with NEW_NAME net returning tax$ t$
    print tax_of$(NEW_NAME = 2); tax_of$NEW_NAME
    ");
}

#[test]
fn a_routine_is_found_with_or_without_its_suffix() {
    assert_snapshot!(renamed(&PROGRAM.replace("routine tax", "routine $0tax")), @r"
    net = 1 \ net$ = f$('[[net]] is ''net''')
    private routine NEW_NAME$ with net, returning tax$
      tax$ = str$(net + main$net)
    end routine
    NEW_NAME with net net returning tax$ t$
    print NEW_NAME$(net = 2); NEW_NAME$net
    ");
}

#[test]
fn members_and_types_are_found() {
    assert_snapshot!(renamed("enum e: $0red\nred = e->red"), @"
    enum e: NEW_NAME
    red = e->NEW_NAME
    ");
    assert_snapshot!(renamed("type real $0cash\ndeclare cash cash"), @"
    type real NEW_NAME
    declare NEW_NAME cash
    ");
}

#[test]
fn some_uses_cannot_all_be_found() {
    assert_snapshot!(renamed("$0n = 1\ndo_it with n"), @"Fixity renames only what is certain, and cannot find every use of `n`: a call gives this name alone, as both the parameter and the variable");
    assert_snapshot!(renamed("$0n = 1\nexecute 'n++'"), @"Fixity renames only what is certain, and cannot find every use of `n`: a macro, a template, a `local` routine or text that is run as code may use it");
    assert_snapshot!(renamed("cluster c: $0id\nprint c->id"), @"Fixity renames only what is certain, and cannot find every use of `id`: `->name`, other clusters and data files can refer to a field too");
}
