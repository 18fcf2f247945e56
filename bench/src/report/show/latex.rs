//! Derivations in the paper's notation, with its `\infer`, and countermodels in TikZ.

use liel_engine::{Id, IdSet, Notation, Terms};

use super::diagram::{Curve, Diagram};
use super::parts::{Page, Parts};
use super::tree::Tree;
use super::{Finding, LONGEST, MOST_DRAWN, TooLarge};
use crate::report::markup::{LATEX_FIT, latex, latex_file};
use crate::text::logic_title;

/// An A4 page with margins of 25 mm. On a narrower one, `\lielfit` shrinks the widest parts.
const PAGE: Page = Page {
    width: 44.0,
    line: 36.0,
    measure: |text| text.chars().map(width).sum(),
};

/// The height that `\lielfit` allows on that page.
const HEIGHT: f64 = 56.0;

/// What would have to shrink to less than this is refused.
const LEAST_SCALE: f64 = 0.4;

const SEQUENTS: &str = r"\providecommand{\lielseq}[3]{#1\,;\,#2\Longrightarrow #3}
\providecommand{\lieleseq}[3]{#1\,;\,#2\stackrel{\mbox{\tiny E}}{\Longrightarrow}#3}
";

/// About the width in ems that TeX gives to a character of a sequent.
fn width(c: char) -> f64 {
    match c {
        'ᴱ' => 0.0,
        ' ' | ',' | ';' => 0.26,
        '(' | ')' => 0.39,
        '→' | '↔' => 1.04,
        '⇒' => 1.7,
        '∧' | '∨' | '¬' => 0.65,
        'A'..='Z' | 'm' | 'w' | '⊥' | '⊤' => 0.82,
        _ => 0.5,
    }
}

impl Finding<'_> {
    pub(crate) fn latex(&self, standalone: bool) -> Result<String, TooLarge> {
        let terms = self.terms();
        if terms.display(self.formula).to_string().len() > LONGEST {
            return Err(TooLarge::Sequent);
        }
        let mut body = format!(
            "{LATEX_FIT}{SEQUENTS}\\begin{{flushleft}}\n${}$ is {} in {}.\n\\end{{flushleft}}\n",
            math(terms, &[self.formula]),
            self.answer.verdict,
            latex(&logic_title(self.query.logic.name())),
        );
        let heading = |text: &str| format!("\\noindent {}\\par\\nopagebreak\n", latex(text));
        body.extend(self.without_picture().as_deref().map(heading));
        if let Some(tree) = self.drawn_tree()? {
            body += &heading(&(tree.title() + ":"));
            let parts = Parts::new(&tree, &PAGE);
            for (number, &root) in parts.roots.iter().enumerate() {
                let label = match number {
                    0 => String::new(),
                    _ => name(number) + "\\quad\n",
                };
                let part = infer(terms, &tree, &parts, root, "");
                let size = (parts.extents[root].width(), 0.0);
                body += &self.display(&format!("${label}{part}$"), size)?;
            }
        }
        if let Some(model) = self.model(MOST_DRAWN)? {
            let diagram = Diagram::new(model, terms);
            let title = self.model_title(model);
            let caption = [&[&*(title + ".")], &diagram.legend[..]].concat().join(" ");
            body += &format!("\n{}", heading(&caption));
            let (low, high) = diagram.bounds();
            body += &self.display(&tikz(terms, &diagram), (high.0 - low.0, high.1 - low.1))?;
        }
        let packages = match (
            &self.answer.proof,
            &self.answer.refutation,
            &self.answer.model,
        ) {
            (None, None, _) => "graphicx,tikz",
            (.., None) => "graphicx,proof",
            _ => "graphicx,proof,tikz",
        };
        Ok(latex_file(packages, &body, standalone))
    }

    /// Centres a box of about this width and height, and shrinks it to the page.
    fn display(&self, content: &str, (width, height): (f64, f64)) -> Result<String, TooLarge> {
        if self.most_nodes.is_none() && (PAGE.width / width).min(HEIGHT / height) < LEAST_SCALE {
            return Err(TooLarge::Page);
        }
        Ok(format!(
            "\\begin{{center}}\\lielfit{{{content}}}\\end{{center}}\n"
        ))
    }
}

fn math(terms: &Terms, formulas: &[Id]) -> String {
    let formula = |&id: &Id| terms.display_in(id, &Notation::LATEX).to_string();
    formulas.iter().map(formula).collect::<Vec<_>>().join(", ")
}

fn name(number: usize) -> String {
    format!("\\lbrack\\mathrm{{Ded}}_{{{number}}}\\rbrack")
}

fn rule(name: &str) -> String {
    if name.chars().all(|c| c.is_ascii_alphabetic() && c != 'K') {
        let font = if name.ends_with("Glue") { "it" } else { "bf" };
        return format!("(\\math{font}{{{name}}})");
    }
    let signs = [
        ("K", "\\mathbf{K}\\,"),
        ("∧", "{\\land}"),
        ("∨", "{\\lor}"),
        ("→", "{\\to}"),
        ("₁", "_1"),
        ("₂", "_2"),
    ];
    let replace = |name: String, &(sign, tex)| name.replace(sign, tex);
    signs.iter().fold(format!("({name})"), replace)
}

fn infer(terms: &Terms, tree: &Tree, parts: &Parts, at: usize, indent: &str) -> String {
    let inference = &tree.inferences[at];
    let list = |set: &IdSet, empty: &str| match set.is_empty() {
        true => empty.to_owned(),
        false => math(terms, &Vec::from_iter(set.iter())),
    };
    let mut sequent = format!(
        "\\{}{{{}}}{{{}}}{{{}}}",
        if inference.sequent.e {
            "lieleseq"
        } else {
            "lielseq"
        },
        list(&inference.sequent.theta, "\\emptyset"),
        list(&inference.sequent.gamma, "\\emptyset"),
        list(&inference.sequent.delta, "\\bot"),
    );
    if (PAGE.measure)(&inference.text) > PAGE.line {
        let broken = sequent.replace(", ", ",\\allowbreak ");
        sequent = format!("\\parbox[b]{{{}em}}{{\\centering${broken}$}}", PAGE.line);
    }
    let rule = rule(inference.rule);
    if inference.premises.is_empty() {
        return format!("{indent}{sequent}~{rule}");
    }
    let deeper = format!("{indent}  ");
    let premise = |&premise: &usize| match parts.numbers[premise] {
        Some(number) => format!("{deeper}{}", name(number)),
        None => infer(terms, tree, parts, premise, &deeper),
    };
    let premises: Vec<_> = inference.premises.iter().map(premise).collect();
    let premises = premises.join(" &\n");
    format!("{indent}\\infer[{rule}]{{{sequent}}}{{\n{premises}}}")
}

fn tikz(terms: &Terms, diagram: &Diagram) -> String {
    let mut out = String::from(
        "\\begin{tikzpicture}[x=1em, y=1em,\n  \
         world/.style={draw, rounded corners=.5em, align=center, inner sep=0pt},\n  \
         order/.style={semithick}, E/.style={densely dashed, ->, >=stealth}]\n",
    );
    for (world, frame) in diagram.frames.iter().enumerate() {
        let atoms = frame
            .atoms
            .iter()
            .map(|line| format!("\\\\${}$", math(terms, line)));
        let (x, y) = frame.centre;
        out += &format!(
            "  \\node[world, minimum width={:.2}em, minimum height={:.2}em] \
             at ({x:.2},{y:.2}) {{$w_{{{world}}}${}}};\n",
            frame.width,
            frame.height,
            atoms.collect::<String>(),
        );
    }
    let mut draw = |style: &str, curve: &Curve| {
        let [a, b, c, d] = curve.map(|(x, y)| format!("({x:.2},{y:.2})"));
        out += &format!("  \\draw[{style}] {a} .. controls {b} and {c} .. {d};\n");
    };
    diagram.order.iter().for_each(|curve| draw("order", curve));
    diagram.e.iter().for_each(|curve| draw("E", curve));
    // TikZ would count the control points in, and so put the picture off centre.
    let (low, high) = diagram.bounds();
    out += &format!(
        "  \\pgfresetboundingbox\\path ({:.2},{:.2}) rectangle ({:.2},{:.2});\n",
        low.0, low.1, high.0, high.1
    );
    out + "\\end{tikzpicture}"
}
