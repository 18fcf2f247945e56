//! Any text is refused at a place within it, or is a formula that prints and reads back.

#![no_main]

use liel_engine::{Formula, Logic, Notation};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parsed = text.parse::<Formula>();
    let validated = Formula::validate(text, Logic::Iel);
    assert_eq!(validated.as_ref().err(), parsed.as_ref().err());
    let formula = match parsed {
        Ok(formula) => formula,
        Err(error) => return assert!(text.is_char_boundary(error.offset())),
    };
    assert_eq!(Formula::new(formula.terms(), formula.root()), formula);
    assert_eq!(
        Formula::validate(text, Logic::Ipc).is_err(),
        formula.is_modal()
    );
    let print = |notation| {
        formula
            .terms()
            .display_in(formula.root(), notation)
            .to_string()
    };
    assert_eq!(print(&Notation::ASCII).parse().as_ref(), Ok(&formula));
    assert_eq!(print(&Notation::UNICODE).parse().as_ref(), Ok(&formula));
    assert!(print(&Notation::LATEX).is_ascii());
});
