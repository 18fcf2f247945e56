//! Evidence for a terminal.

use liel_engine::{Logic, Model};
use unicode_width::UnicodeWidthStr;

use super::diagram::{atom_lines, names};
use super::order::covers;
use super::parts::{Page, Parts};
use super::tree::Tree;
use super::{Finding, MOST_NODES, TooLarge};

/// An indented tree grows downwards, so width never calls for a cut.
const PAGE: Page = Page {
    width: f64::INFINITY,
    line: f64::INFINITY,
    measure: |_| 0.0,
};

impl Finding<'_> {
    pub(crate) fn text(&self) -> Result<String, TooLarge> {
        let mut blocks = vec![self.headline()];
        blocks.extend(self.without_picture());
        if let Some(tree) = self.tree()? {
            blocks.push(tree.title() + ":");
            let parts = Parts::new(&tree, &PAGE);
            for (number, &root) in parts.roots.iter().enumerate() {
                let mut lines = Vec::from_iter((number > 0).then(|| format!("[Ded {number}]")));
                branch(&tree, &parts, root, ("", ""), &mut lines);
                blocks.push(lines.join("\n"));
            }
        }
        if let Some(model) = self.model(MOST_NODES)? {
            let title = self.model_title(model);
            blocks.push(format!("{title}; its root w0 does not force the formula:"));
            blocks.push(self.worlds(model));
        }
        Ok(blocks.join("\n\n") + "\n")
    }

    /// One line for each world.
    fn worlds(&self, model: &Model) -> String {
        let list = |worlds: Vec<usize>| {
            let names: Vec<_> = worlds.iter().map(|world| format!("w{world}")).collect();
            names.join(", ")
        };
        let forced = |w| names(self.terms(), &atom_lines(model, self.terms(), w).concat());
        let mut lines = vec![String::new(); model.worlds() + 1];
        let mut column = |heading: &str, cell: &dyn Fn(usize) -> String| {
            let or_dash = |cell: String| if cell.is_empty() { "-".into() } else { cell };
            let mut cells = vec![heading.to_owned()];
            cells.extend((0..model.worlds()).map(cell).map(or_dash));
            let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(cells) {
                line.extend([cell.as_str(), &" ".repeat(width + 3 - cell.width())]);
            }
        };
        column("world", &|w| list(vec![w]));
        column("forces", &forced);
        column("next above", &|w| list(covers(model, w)));
        if self.query.logic != Logic::Ipc {
            column("E-reaches", &|w| list(model.e(w).collect()));
        }
        let lines: Vec<_> = lines.iter().map(|line| line.trim_end()).collect();
        lines.join("\n")
    }
}

/// Appends the derivation of `at`. `margin` begins its first line and its other lines.
fn branch(tree: &Tree, parts: &Parts, at: usize, margin: (&str, &str), lines: &mut Vec<String>) {
    let inference = &tree.inferences[at];
    lines.push(format!(
        "{}{}   ({})",
        margin.0, inference.text, inference.rule
    ));
    for (place, &premise) in inference.premises.iter().enumerate() {
        let signs = match place + 1 == inference.premises.len() {
            true => ["└─ ", "   "],
            false => ["├─ ", "│  "],
        };
        let [first, rest] = signs.map(|sign| format!("{}{sign}", margin.1));
        let sequent = &tree.inferences[premise].text;
        match parts.numbers[premise] {
            Some(number) => lines.push(format!("{first}{sequent}   [Ded {number}]")),
            None => branch(tree, parts, premise, (&first, &rest), lines),
        }
    }
}
