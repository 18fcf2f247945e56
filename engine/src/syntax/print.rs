//! The ASCII printer. It folds `~`, `<->` and `true`, and writes only the parentheses needed.

use std::fmt;

use crate::{Id, Node, Terms};

struct Printed<'a>(&'a Terms, Id);

enum Task {
    Text(&'static str),
    /// A formula, in parentheses if it binds less tightly than this.
    Formula(Id, u8),
}

impl Terms {
    /// The formula `id`, as text that [`parse`](Self::parse) reads back.
    pub fn display(&self, id: Id) -> impl fmt::Display {
        Printed(self, id)
    }

    /// A and B, if `id` is A ↔ B.
    pub fn as_iff(&self, id: Id) -> Option<(Id, Id)> {
        let Node::And(there, back) = self[id] else {
            return None;
        };
        let Node::Imp(a, b) = self[there] else {
            return None;
        };
        (self[back] == Node::Imp(b, a) && (a, b) != (Id::FALSE, Id::FALSE)).then_some((a, b))
    }
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.0;
        let mut tasks = vec![Task::Formula(self.1, 0)];
        while let Some(task) = tasks.pop() {
            let (id, least) = match task {
                Task::Text(text) => {
                    f.write_str(text)?;
                    continue;
                }
                Task::Formula(id, least) => (id, least),
            };
            let (binds, left, sign, right) = match (terms.as_iff(id), terms[id]) {
                (Some((a, b)), _) => (0, Some((a, 1)), " <-> ", Some((b, 1))),
                (_, Node::Imp(Id::FALSE, Id::FALSE)) => (4, None, "true", None),
                (_, Node::Imp(a, Id::FALSE)) => (4, None, "~", Some((a, 4))),
                (_, Node::Imp(a, b)) => (1, Some((a, 2)), " -> ", Some((b, 1))),
                (_, Node::Or(a, b)) => (2, Some((a, 2)), " | ", Some((b, 3))),
                (_, Node::And(a, b)) => (3, Some((a, 3)), " & ", Some((b, 4))),
                (_, Node::K(a)) => (4, None, "K ", Some((a, 4))),
                (_, Node::False) => (4, None, "false", None),
                (_, Node::Var(v)) => {
                    f.write_str(terms.name(v))?;
                    continue;
                }
            };
            if binds < least {
                f.write_str("(")?;
                tasks.push(Task::Text(")"));
            }
            tasks.extend(right.map(|(b, least)| Task::Formula(b, least)));
            tasks.push(Task::Text(sign));
            tasks.extend(left.map(|(a, least)| Task::Formula(a, least)));
        }
        Ok(())
    }
}
